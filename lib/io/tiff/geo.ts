// Where a GeoTIFF lies on the map, and GDAL's value for missing pixels.
import type { CheckedImage } from '../../image/image.js';
import { ARRAY_CLASSES, type SampleType } from '../../image/pixel-array.js';
import type { Place } from '../../image/place.js';
import { type GeoKeys, geoKeyTags, KEYS, readGeoKeys } from './geo-keys.js';
import { type Directory, textOf, textTag } from './tags.js';

const [PROJECTED, GEOGRAPHIC, USER_DEFINED] = [1, 2, 32767];
const [PIXEL_IS_AREA, PIXEL_IS_POINT] = [1, 2];
const LINEAR_UNITS: Record<number, string> = { 9001: 'm', 9002: 'ft', 9003: 'us-ft', 9036: 'km' };
const ANGULAR_UNITS: Record<number, string> = {
  9101: 'radian',
  9102: 'degree',
  9105: 'grad',
  9122: 'degree',
};
// A file need not state the unit of an EPSG system. These are in metres: Europe's equal-area grid, Mercator, the polar
// and British grids, and the UTM zones of ETRS89, NAD83 and WGS 84.
const IN_METRES = /^(3035|3395|3857|3031|3413|27700|258[23]\d|269[01]\d|2692[0-3]|32[67][0-6]\d)$/;
// A system without an EPSG code is spelled as its keys, in JSON, so that it can be written again.
const SPELLED_OUT = 'GeoKeys1:';
const LARGEST_FLOAT32 = 3.4028234663852886e38;

export function isGeoTiff({
  geoKeys,
  pixelScale,
  tiePoints,
  transformation,
  nodata,
  gdalMetadata,
}: Directory): boolean {
  return [geoKeys, pixelScale, tiePoints, transformation, nodata, gdalMetadata].some(Boolean);
}

/** Undefined also for NaN, which is missing anyway, and for a value that no sample can have. */
export function nodataOf(tags: Directory, type: SampleType): number | undefined {
  const value = Number.parseFloat(textOf(tags.nodata).replace(/inf.*/i, 'Infinity').replace(',', '.'));
  if (Number.isNaN(value)) return undefined;
  // The end of the range is often written with too few digits.
  if (type === 'float32' && Math.abs(Math.abs(value) / LARGEST_FLOAT32 - 1) < 1e-5)
    return Math.sign(value) * LARGEST_FLOAT32;
  const held = new ARRAY_CLASSES[type](1).fill(value)[0];
  return held === value || type === 'float32' ? held : undefined;
}

function transformOf({ pixelScale, tiePoints, transformation }: Directory): number[] | undefined {
  if (pixelScale && tiePoints) {
    const [column, row, , x, y] = tiePoints;
    // Like GDAL, this takes a negative height for a writer's mistake.
    const [width, height] = [pixelScale[0], Math.abs(pixelScale[1])];
    return [x - column * width, width, 0, y + row * height, 0, -height];
  }
  return transformation && [3, 0, 1, 7, 4, 5].map((index) => transformation[index]);
}

/** The same grid, counted from the point (x, y) of the old one. */
export function movedTo([left, a, b, top, c, d]: number[], x: number, y: number): number[] {
  return [left + x * a + y * b, a, b, top + x * c + y * d, c, d];
}

/** The lengths of a pixel's sides. Rounding undoes the error of a turned grid. */
export function spacingOf([, a, b, , c, d]: number[]): number[] {
  const length = (x: number, y: number) =>
    x && y ? Number(Math.hypot(x, y).toPrecision(14)) : Math.abs(x + y);
  return [length(a, c), length(b, d)];
}

function isGeographic(keys: GeoKeys): boolean {
  if (keys[KEYS.model] !== undefined) return keys[KEYS.model] === GEOGRAPHIC;
  return keys[KEYS.geographic] !== undefined && keys[KEYS.projected] === undefined;
}

function crsOf({ [KEYS.rasterType]: _, ...keys }: GeoKeys): string | undefined {
  const code = keys[isGeographic(keys) ? KEYS.geographic : KEYS.projected];
  if (typeof code === 'number' && code > 0 && code < USER_DEFINED) return `EPSG:${code}`;
  return Object.keys(keys).length > 0 ? SPELLED_OUT + JSON.stringify(keys) : undefined;
}

function unitOf(keys: GeoKeys): string | undefined {
  if (isGeographic(keys)) return ANGULAR_UNITS[Number(keys[KEYS.angularUnit] ?? 9102)];
  const code = keys[KEYS.linearUnit];
  if (code !== undefined) return LINEAR_UNITS[Number(code)];
  return IN_METRES.test(String(keys[KEYS.projected])) ? 'm' : undefined;
}

export function placeOf(tags: Directory): Place {
  const corner = transformOf(tags);
  if (!corner?.every(Number.isFinite) || corner[1] * corner[5] === corner[2] * corner[4]) return {};
  const keys = readGeoKeys(tags);
  const transform = keys[KEYS.rasterType] === PIXEL_IS_POINT ? movedTo(corner, -0.5, -0.5) : corner;
  return { transform, crs: crsOf(keys), unit: unitOf(keys) };
}

function keysOf({ crs = '', unit, spacing }: CheckedImage, transform: number[]): GeoKeys | undefined {
  if (crs.startsWith(SPELLED_OUT)) {
    try {
      return JSON.parse(crs.slice(SPELLED_OUT.length));
    } catch {
      return undefined;
    }
  }
  const code = Number(/^EPSG:(\d+)$/i.exec(crs)?.[1]);
  if (!(code < USER_DEFINED)) return undefined;
  // `unit` is that of the map only while `spacing` is.
  const isMapUnit = spacingOf(transform).every((side, axis) => side === (spacing?.[axis] ?? side));
  const codeIn = (units: Record<number, string>) => {
    const found = isMapUnit && Object.entries(units).find(([, name]) => name === unit);
    return found ? Number(found[0]) : undefined;
  };
  const [linear, angular] = [codeIn(LINEAR_UNITS), codeIn(ANGULAR_UNITS)];
  // Most geographic systems have codes from 4000 to 4999.
  return angular || (!linear && Math.floor(code / 1000) === 4)
    ? { [KEYS.model]: GEOGRAPHIC, [KEYS.geographic]: code, [KEYS.angularUnit]: angular }
    : { [KEYS.model]: PROJECTED, [KEYS.projected]: code, [KEYS.linearUnit]: linear };
}

export function geoTags(image: CheckedImage): Directory {
  const { transform, nodata } = image;
  const tags = {
    nodata: nodata === undefined ? undefined : textTag(String(nodata).replace('Infinity', 'inf')),
  };
  if (!transform) return tags;
  const [left, a, b, top, c, d] = transform;
  const keys = keysOf(image, transform);
  const named = { ...tags, ...(keys && geoKeyTags({ ...keys, [KEYS.rasterType]: PIXEL_IS_AREA })) };
  return b === 0 && c === 0 && a > 0 && d < 0
    ? { ...named, pixelScale: Float64Array.of(a, -d, 0), tiePoints: Float64Array.of(0, 0, 0, left, top, 0) }
    : { ...named, transformation: Float64Array.of(a, b, 0, left, c, d, 0, top, 0, 0, 0, 0, 0, 0, 0, 1) };
}
