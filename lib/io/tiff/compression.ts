import { unsupported } from '../../support/errors.js';
import { DEFLATE_RATIO } from '../byte-reader.js';

export const COMPRESSION = { none: 1, jpeg: 7, deflate: 8 };

export interface Compression {
  /** `pixels` is a codec that knows about them, as fax and JPEG do, and gives 8-bit grey or RGB. */
  kind: 'none' | 'bytes' | 'zstd' | 'pixels';
  /** The most bytes that one stored byte can stand for. */
  ratio: number;
  hasPredictor?: boolean;
  isLossy?: boolean;
}

const DEFLATE: Compression = { kind: 'bytes', ratio: DEFLATE_RATIO, hasPredictor: true };
// Four bytes repeat one byte 128 Ki times.
const ZSTD: Compression = { kind: 'zstd', ratio: 1 << 15, hasPredictor: true };
// One bit repeats a row of any length.
const FAX: Compression = { kind: 'pixels', ratio: Infinity };

const READ: Record<number, Compression | undefined> = {
  [COMPRESSION.none]: { kind: 'none', ratio: 1 },
  2: FAX,
  3: FAX,
  4: FAX,
  // LZW
  5: { kind: 'bytes', ratio: 4096, hasPredictor: true },
  [COMPRESSION.jpeg]: { kind: 'pixels', ratio: 4096, isLossy: true },
  [COMPRESSION.deflate]: DEFLATE,
  // PackBits
  32773: { kind: 'bytes', ratio: 64 },
  32946: DEFLATE,
  34926: ZSTD,
  50000: ZSTD,
  // WebP
  50001: { kind: 'pixels', ratio: Infinity, isLossy: true },
};
const NOT_READ: Record<string, number[]> = {
  'old-style JPEG': [6],
  'JPEG 2000': [33003, 33004, 33005, 34712],
  JBIG: [9, 10, 34661],
  LERC: [34887],
  LZMA: [34925],
  PNG: [34933],
  'JPEG XR': [22610, 34934],
  'JPEG XL': [50002, 52546],
};

export const CONVERSION = 'Convert it with GDAL: gdal_translate -co COMPRESS=DEFLATE FILE out.tif';

export function compressionOf(code: number): Compression {
  const compression = READ[code];
  if (compression) return compression;
  const name = Object.keys(NOT_READ).find((known) => NOT_READ[known].includes(code)) ?? `number ${code}`;
  throw unsupported(`its TIFF compression, ${name}, is not read. ${CONVERSION}`);
}
