import { MAX_CHANNELS } from '../../image/image.js';
import { unsupported } from '../../support/errors.js';
import { cutShort, damaged } from '../errors.js';
import { type StoredType, storedType } from '../samples.js';
import { type Directory, PHOTOMETRIC, type Tag, type Values } from './directory.js';

/** A checked directory. Its pixels are in blocks, which are either tiles or strips as wide as the page. */
export interface Page {
  tags: Directory;
  isBigEndian: boolean;
  width: number;
  height: number;
  /** These four describe the samples once they are decompressed. */
  channels: number;
  bits: number;
  type: StoredType;
  photometric: number;
  /** More than 1 if each channel has blocks of its own. */
  planes: number;
  isTiled: boolean;
  blockWidth: number;
  blockHeight: number;
  /** Of one row of one block. */
  rowBytes: number;
  offsets: Values;
  sizes: Values;
  /** Any row can be read straight from the file. */
  isPlain: boolean;
  /** Its compression knows about pixels, as fax and JPEG do, and gives 8-bit grey or RGB. */
  isRendered: boolean;
  predictor: number;
}

/** The longest row that sharp decompresses. */
export const MAX_COMPRESSED_ROW_BYTES = 99_999_999;

const UNCOMPRESSED = 1;
const PACKBITS = 32773;
// The others are LZW, and Deflate under its two codes.
const BYTE_COMPRESSIONS = [UNCOMPRESSED, PACKBITS, 5, 8, 32946];
// Three kinds of fax, JPEG and WebP.
const PIXEL_COMPRESSIONS = [2, 3, 4, 7, 50001];
const KINDS = ['uint', 'int', 'float', 'uint'] as const;
const COLOUR_CHANNELS: Record<number, number | undefined> = {
  [PHOTOMETRIC.whiteIsZero]: 1,
  [PHOTOMETRIC.blackIsZero]: 1,
  [PHOTOMETRIC.palette]: 1,
  [PHOTOMETRIC.rgb]: 3,
  [PHOTOMETRIC.yCbCr]: 3,
  [PHOTOMETRIC.lab]: 3,
  [PHOTOMETRIC.cmyk]: 4,
};
// Tiles may overhang a small page, but not by so much that decoding them is a bomb.
const TILE_PIXELS_ALWAYS_ALLOWED = 1 << 24;

type Samples = Pick<Page, 'channels' | 'bits' | 'type' | 'photometric' | 'planes' | 'isRendered'>;

function checkSamples(tags: Directory, compression: number): Samples {
  const [channels = 1] = tags.channels ?? [];
  const [bits = 1] = tags.bits ?? [];
  const [photometric = PHOTOMETRIC.blackIsZero] = tags.photometric ?? [];
  const kind = KINDS[(tags.sampleFormat?.[0] ?? 1) - 1];
  const planes = tags.planar?.[0] === 2 ? channels : 1;
  const colours = COLOUR_CHANNELS[photometric];
  if (!colours) throw unsupported(`its TIFF colour model (${photometric}) is not supported`);
  if (channels < colours) throw damaged(`it has ${channels} channels, too few for its colour model`);
  const isInk = photometric === PHOTOMETRIC.cmyk;
  if (channels > MAX_CHANNELS + Number(isInk))
    throw unsupported(`it has ${channels} channels, and an image has at most 4`);
  const isPacked = kind === 'uint' && bits >= 1 && bits < 16;
  const type = isPacked ? (bits > 8 ? 'uint16' : 'uint8') : kind && storedType(kind, bits);
  if (!type || tags.bits?.some((other) => other !== bits) || (isInk && (kind !== 'uint' || bits < 8))) {
    throw unsupported(`its ${bits}-bit TIFF samples are of an unsupported kind`);
  }
  const isRendered = PIXEL_COMPRESSIONS.includes(compression) || photometric === PHOTOMETRIC.lab;
  const isSubsampled = tags.subsampling?.some((step) => step !== 1) ?? true;
  if (photometric === PHOTOMETRIC.yCbCr && !isRendered && (isSubsampled || bits !== 8 || kind !== 'uint')) {
    throw unsupported('its kind of YCbCr is supported only with JPEG compression. Save it as RGB');
  }
  if (!isRendered) return { channels, bits, type, photometric, planes, isRendered };
  if (bits > 8 || planes > 1 || photometric === PHOTOMETRIC.palette) {
    throw unsupported(
      'its TIFF compression or colour model is supported only for interleaved samples of up to 8 bits',
    );
  }
  const shown = channels - Number(isInk);
  return {
    channels: shown,
    bits: 8,
    type: 'uint8',
    photometric: PHOTOMETRIC.blackIsZero,
    planes,
    isRendered,
  };
}

export function checkPage(tags: Directory, isBigEndian: boolean, fileSize: number): Page {
  const positive = (tag: Tag, fallback = 0): number => {
    const value = tags[tag]?.[0] ?? fallback;
    if (value < 1) throw damaged(`a TIFF page has no valid ${tag}`);
    return value;
  };
  const [width, height] = [positive('width'), positive('height')];
  const compression = positive('compression', UNCOMPRESSED);
  if (![...BYTE_COMPRESSIONS, ...PIXEL_COMPRESSIONS].includes(compression)) {
    throw unsupported(`its TIFF compression (${compression}) is not supported. Save it with Deflate or LZW`);
  }
  if (positive('tileDepth', 1) > 1)
    throw unsupported('it keeps a volume in one page. Save a page for each slice');
  const samples = checkSamples(tags, compression);
  const isTiled = tags.tileWidth !== undefined;
  const blockWidth = isTiled ? positive('tileWidth') : width;
  const blockHeight = isTiled ? positive('tileHeight') : Math.min(tags.rowsPerStrip?.[0] || height, height);
  const across = Math.ceil(width / blockWidth);
  if (across * blockWidth * blockHeight > Math.max(4 * width * height, TILE_PIXELS_ALWAYS_ALLOWED)) {
    throw damaged(`its tiles of ${blockWidth} × ${blockHeight} are far larger than the image`);
  }
  const offsets = tags.tileOffsets ?? tags.stripOffsets;
  const sizes = tags.tileSizes ?? tags.stripSizes;
  const count = across * Math.ceil(height / blockHeight) * samples.planes;
  if (!offsets || !sizes || Math.min(offsets.length, sizes.length) < count) {
    throw damaged('a TIFF page does not list all of its strips or tiles');
  }
  for (let block = 0; block < count; block++) if (offsets[block] + sizes[block] > fileSize) throw cutShort();

  const hasPredictor = !samples.isRendered && compression !== UNCOMPRESSED && compression !== PACKBITS;
  const predictor = hasPredictor ? positive('predictor', 1) : 1;
  if (predictor > 3 || (predictor > 1 && samples.bits % 8 !== 0)) {
    throw unsupported(`its TIFF predictor (${predictor}) is not supported`);
  }
  const rowBytes = Math.ceil((blockWidth * (samples.channels / samples.planes) * samples.bits) / 8);
  const isPlain = compression === UNCOMPRESSED && !samples.isRendered && tags.fillOrder?.[0] !== 2;
  if (!isPlain && rowBytes > MAX_COMPRESSED_ROW_BYTES) {
    throw unsupported('its compressed rows reach 100 MB each. Save it in tiles, or without compression');
  }
  return {
    ...samples,
    tags,
    isBigEndian,
    width,
    height,
    isTiled,
    blockWidth,
    blockHeight,
    rowBytes,
    offsets,
    sizes,
    isPlain,
    predictor,
  };
}
