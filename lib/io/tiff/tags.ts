// The tags of TIFF 6.0, GeoTIFF and GDAL that are read or written. A directory of them describes one page.
import { bytesOf } from '../source.js';

export const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  orientation: 274,
  channels: 277,
  rowsPerStrip: 278,
  stripSizes: 279,
  xResolution: 282,
  yResolution: 283,
  planar: 284,
  group3Options: 292,
  group4Options: 293,
  resolutionUnit: 296,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileSizes: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  lumaWeights: 529,
  subsampling: 530,
  blackAndWhite: 532,
  tileDepth: 32997,
  pixelScale: 33550,
  tiePoints: 33922,
  transformation: 34264,
  geoKeys: 34735,
  geoNumbers: 34736,
  geoText: 34737,
  gdalMetadata: 42112,
  nodata: 42113,
};

export type Tag = keyof typeof TAGS;
export type Values = Uint8Array | Uint16Array | Uint32Array | Float64Array;
/** A fraction is two numbers. */
export type Directory = Partial<Record<Tag, Values>>;

export const TYPES = { byte: 1, text: 2, short: 3, long: 4, fraction: 5, opaque: 7, double: 12, long8: 16 };
export const TEXT_TAGS: Tag[] = ['description', 'geoText', 'gdalMetadata', 'nodata'];
export const FRACTION_TAGS: Tag[] = ['xResolution', 'yResolution', 'lumaWeights', 'blackAndWhite'];
/** These alone may hold negative numbers and parts of one. */
export const DOUBLE_TAGS: Tag[] = ['pixelScale', 'tiePoints', 'transformation', 'geoNumbers'];

export const PHOTOMETRIC = {
  whiteIsZero: 0,
  blackIsZero: 1,
  rgb: 2,
  palette: 3,
  mask: 4,
  cmyk: 5,
  yCbCr: 6,
  lab: 8,
};
export const SUBFILE = { thumbnail: 1, mask: 4 };
export const ALPHA = { associated: 1, unassociated: 2 };

/** Text should be ASCII. Where it is not, it is UTF-8 or, from older writers, Latin-1. */
export function textOf(values: Values | undefined): string {
  if (!values) return '';
  const bytes = bytesOf(values);
  const end = bytes.includes(0) ? bytes.indexOf(0) : bytes.length;
  const text = bytes.toString('utf8', 0, end);
  return text.includes('\ufffd') ? bytes.toString('latin1', 0, end) : text;
}

export function textTag(text: string): Uint8Array {
  return Buffer.from(`${text}\0`);
}

export function fractionsOf(values: Values | undefined): number[] {
  const parts = values ?? [];
  return Array.from({ length: parts.length >> 1 }, (_, index) => parts[2 * index] / parts[2 * index + 1]);
}
