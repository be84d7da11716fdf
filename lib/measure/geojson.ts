import { checkFinite, checkOptions, checkTuple } from '../support/checks.js';
import { wrongValue } from '../support/errors.js';
import type { Polygon, Ring, Vertex } from './geometry.js';

export interface GeoJsonOptions {
  /** `[a, b, c, d, e, f]` takes (x, y) to (a·x + b·y + c, d·x + e·y + f), as a raster's affine transform does. */
  transform?: readonly number[];
}

export interface GeoJsonFeature {
  type: 'Feature';
  properties: { label: number; value?: number | number[] };
  geometry:
    | { type: 'Polygon'; coordinates: Vertex[][] }
    | { type: 'MultiPolygon'; coordinates: Vertex[][][] };
}

export interface GeoJsonFeatureCollection {
  type: 'FeatureCollection';
  features: GeoJsonFeature[];
}

interface Outlined {
  label: number;
  value?: number | number[];
  polygons: Polygon[];
}

/** Checks the options once, and returns what makes each component's feature. */
export function featureMaker(options: unknown): (outline: Outlined) => GeoJsonFeature {
  const { transform = [1, 0, 0, 0, 1, 0] } = checkOptions(options, ['transform']);
  const [a, b, c, d, e, f] = checkTuple('transform', transform, [6], checkFinite);
  if (a * e === b * d) throw wrongValue('transform', 'invertible', transform);

  // RFC 7946 wants closed rings, the outer ones anticlockwise where y points up. A mirroring would undo that.
  const place = (ring: Ring): Vertex[] => {
    const placed = [...ring, ring[0]].map(([x, y]): Vertex => [a * x + b * y + c, d * x + e * y + f]);
    return a * e < b * d ? placed.reverse() : placed;
  };
  return ({ label, value, polygons }) => {
    const coordinates = polygons.map((polygon) => polygon.map(place));
    return {
      type: 'Feature',
      properties: value === undefined ? { label } : { label, value },
      geometry:
        coordinates.length === 1
          ? { type: 'Polygon', coordinates: coordinates[0] }
          : { type: 'MultiPolygon', coordinates },
    };
  };
}
