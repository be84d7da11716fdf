import type { Place } from '../image/place.js';
import { checkBoolean, checkFinite, checkOptions, checkTuple } from '../support/checks.js';
import { unsupported, wrongType, wrongValue } from '../support/errors.js';
import { CHARACTERS_PER_PIECE, type FlatOutlines } from './flat-outlines.js';
import type { Polygon, Ring, Vertex } from './geometry.js';

export interface GeoJsonOptions {
  /**
   * `[a, b, c, d, e, f]` takes (x, y) to (a·x + b·y + c, d·x + e·y + f), as a raster's affine transform does. Default:
   * the identity.
   */
  transform?: readonly number[];
  /** Takes the labeling's own `transform` instead, and names its `crs` in a collection. Default: false. */
  mapCoordinates?: boolean;
}

/** One component, as in RFC 7946. Its rings end with their first vertex. */
export interface GeoJsonFeature {
  type: 'Feature';
  properties: { label: number; value?: number | number[] };
  geometry:
    | { type: 'Polygon'; coordinates: Vertex[][] }
    | { type: 'MultiPolygon'; coordinates: Vertex[][][] };
}

/** A feature for each component, in order of label. */
export interface GeoJsonFeatureCollection {
  type: 'FeatureCollection';
  /** The coordinate system, as the GeoJSON of 2008 names it, which GDAL and QGIS read. */
  crs?: { type: 'name'; properties: { name: string } };
  features: GeoJsonFeature[];
}

interface Outlined {
  label: number;
  value?: number | number[];
  polygons: Polygon[];
}

/** Where the vertices go. */
export interface Placement {
  /** In the order of the `transform` option. */
  matrix: readonly number[];
  /** RFC 7946 wants outer rings anticlockwise where y points up, so a mirroring must walk them backwards. */
  isMirrored: boolean;
  crs?: string;
}

const IN_PIXELS: Placement = { matrix: [1, 0, 0, 0, 1, 0], isMirrored: false };

function placementOf(name: string, matrix: number[], crs?: string): Placement {
  const [a, b, , d, e] = matrix;
  if (a * e === b * d) throw wrongValue(name, 'invertible', matrix);
  return { matrix, isMirrored: a * e < b * d, crs };
}

export function checkPlacement(options: unknown, place: Place): Placement {
  const { transform, mapCoordinates = false } = checkOptions(options, ['transform', 'mapCoordinates']);
  if (!checkBoolean('mapCoordinates', mapCoordinates)) {
    if (transform === undefined) return IN_PIXELS;
    return placementOf('transform', checkTuple('transform', transform, [6], checkFinite));
  }
  if (transform !== undefined) throw wrongType('transform', 'left out with mapCoordinates', transform);
  if (!place.transform) {
    throw unsupported(
      'Expected a labeling with a transform, as a GeoTIFF gives, for mapCoordinates, but it has none',
    );
  }
  const [c, a, b, f, d, e] = place.transform;
  return placementOf("the labeling's transform", [a, b, c, d, e, f], place.crs);
}

/** Undefined unless `crs` is a code, such as 'EPSG:32633'. */
export function crsMember(crs: string | undefined): GeoJsonFeatureCollection['crs'] {
  const [, authority, code] = /^([A-Z]+):(\w+)$/.exec(crs?.toUpperCase() ?? '') ?? [];
  if (code === undefined) return undefined;
  // EPSG's own WGS 84 has the latitude first. OGC's has the longitude first, as rasters do.
  const name = authority === 'EPSG' && code === '4326' ? 'OGC:1.3:CRS84' : `${authority}::${code}`;
  return { type: 'name', properties: { name: `urn:ogc:def:crs:${name}` } };
}

export function collectionHead(placement: Placement): Omit<GeoJsonFeatureCollection, 'features'> {
  const crs = crsMember(placement.crs);
  return { type: 'FeatureCollection', ...(crs && { crs }) };
}

export function featureOf({ label, value, polygons }: Outlined, placement: Placement): GeoJsonFeature {
  const [a, b, c, d, e, f] = placement.matrix;
  const place = (ring: Ring): Vertex[] => {
    const placed = [...ring, ring[0]].map(([x, y]): Vertex => [a * x + b * y + c, d * x + e * y + f]);
    return placement.isMirrored ? placed.reverse() : placed;
  };
  const coordinates = polygons.map((polygon) => polygon.map(place));
  return {
    type: 'Feature',
    properties: value === undefined ? { label } : { label, value },
    geometry:
      coordinates.length === 1
        ? { type: 'Polygon', coordinates: coordinates[0] }
        : { type: 'MultiPolygon', coordinates },
  };
}

/** The JSON of the geometry that `featureOf` gives, with no object made for a vertex. */
export function* geometryText(flat: FlatOutlines, label: number, placement: Placement): Generator<string> {
  const { points, ringStarts, polygonStarts, outlineStarts } = flat;
  const [a, b, c, d, e, f] = placement.matrix;
  const vertexText = (point: number): string => {
    const x = points[2 * point];
    const y = points[2 * point + 1];
    return `[${a * x + b * y + c},${d * x + e * y + f}]`;
  };
  const firstPolygon = outlineStarts[label - 1];
  const isSingle = outlineStarts[label] === firstPolygon + 1;
  let text = isSingle ? '{"type":"Polygon","coordinates":' : '{"type":"MultiPolygon","coordinates":[';
  for (let polygon = firstPolygon; polygon < outlineStarts[label]; polygon++) {
    text += polygon > firstPolygon ? ',[' : '[';
    for (let ring = polygonStarts[polygon]; ring < polygonStarts[polygon + 1]; ring++) {
      const first = ringStarts[ring];
      const end = ringStarts[ring + 1];
      const start = vertexText(first);
      text += ring > polygonStarts[polygon] ? `,[${start},` : `[${start},`;
      for (let step = 1; step < end - first; step++) {
        text += `${vertexText(placement.isMirrored ? end - step : first + step)},`;
        if (text.length < CHARACTERS_PER_PIECE) continue;
        yield text;
        text = '';
      }
      text += `${start}]`;
    }
    text += ']';
  }
  yield text + (isSingle ? '}' : ']}');
}
