import { unsupported } from '../../support/errors.js';
import { damaged } from '../errors.js';
import { type StoredType, storedType } from '../samples.js';
import { COMPRESSION, CONVERSION, type Compression, compressionOf } from './compression.js';
import { type Directory, PHOTOMETRIC, type Tag, type Values } from './tags.js';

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
  compression: Compression;
  /** Any row can be read straight from the file. */
  isPlain: boolean;
  /** sharp turns its blocks into 8-bit grey or RGB. */
  isRendered: boolean;
  predictor: number;
}

/** The longest row that sharp decompresses. */
export const MAX_COMPRESSED_ROW_BYTES = 99_999_999;

const MAX_BANDS = 65535;
const KINDS = ['uint', 'int', 'float', 'uint'] as const;
/** How many of a pixel's samples make its colour. The rest are extra. */
export const COLOUR_CHANNELS: Record<number, number | undefined> = {
  [PHOTOMETRIC.whiteIsZero]: 1,
  [PHOTOMETRIC.blackIsZero]: 1,
  [PHOTOMETRIC.palette]: 1,
  [PHOTOMETRIC.mask]: 1,
  [PHOTOMETRIC.rgb]: 3,
  [PHOTOMETRIC.yCbCr]: 3,
  [PHOTOMETRIC.lab]: 3,
  [PHOTOMETRIC.cmyk]: 4,
};
// Tiles may overhang a small page, but not by so much that decoding them is a bomb.
const TILE_PIXELS_ALWAYS_ALLOWED = 1 << 24;

type Samples = Pick<Page, 'channels' | 'bits' | 'type' | 'photometric' | 'planes' | 'isRendered'>;

function checkSamples(tags: Directory, compression: Compression): Samples {
  const [channels = 1] = tags.channels ?? [];
  const [bits = 1] = tags.bits ?? [];
  const [photometric = PHOTOMETRIC.blackIsZero] = tags.photometric ?? [];
  const kind = KINDS[(tags.sampleFormat?.[0] ?? 1) - 1];
  const planes = tags.planar?.[0] === 2 ? channels : 1;
  const colours = COLOUR_CHANNELS[photometric];
  if (!colours) throw unsupported(`its TIFF colour model (${photometric}) is not supported`);
  if (channels < colours || channels > MAX_BANDS)
    throw damaged(`it has ${channels} channels, which its colour model cannot have`);
  const isInk = photometric === PHOTOMETRIC.cmyk;
  const isPacked = kind === 'uint' && bits >= 1 && bits < 16;
  const type = isPacked ? (bits > 8 ? 'uint16' : 'uint8') : kind && storedType(kind, bits);
  if (!type || tags.bits?.some((other) => other !== bits) || (isInk && (kind !== 'uint' || bits < 8))) {
    throw unsupported(`its ${bits}-bit TIFF samples are of an unsupported kind`);
  }
  const isRendered = compression.kind === 'pixels' || photometric === PHOTOMETRIC.lab;
  const isSubsampled = tags.subsampling?.some((step) => step !== 1) ?? true;
  if (photometric === PHOTOMETRIC.yCbCr && !isRendered && (isSubsampled || bits !== 8 || kind !== 'uint')) {
    throw unsupported('its kind of YCbCr is supported only with JPEG compression. Save it as RGB');
  }
  if (!isRendered) return { channels, bits, type, photometric, planes, isRendered };
  // sharp gives one, three or four channels, and a plane is a grey picture.
  const hasPlainColours = photometric === PHOTOMETRIC.blackIsZero || photometric === PHOTOMETRIC.rgb;
  const isWhole = hasPlainColours
    ? planes > 1 || [1, 3, 4].includes(channels)
    : planes === 1 && channels === colours;
  if (bits > 8 || !isWhole || photometric === PHOTOMETRIC.palette)
    throw unsupported(`its TIFF compression or colour model is not read with such samples. ${CONVERSION}`);
  return {
    channels: channels - Number(isInk),
    bits: 8,
    type: 'uint8',
    photometric: colours === 1 ? PHOTOMETRIC.blackIsZero : PHOTOMETRIC.rgb,
    planes,
    isRendered,
  };
}

export function checkPage(tags: Directory, isBigEndian: boolean): Page {
  const positive = (tag: Tag, fallback = 0): number => {
    const value = tags[tag]?.[0] ?? fallback;
    if (value < 1) throw damaged(`a TIFF page has no valid ${tag}`);
    return value;
  };
  const [width, height] = [positive('width'), positive('height')];
  const compression = compressionOf(positive('compression', COMPRESSION.none));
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

  const hasPredictor = !samples.isRendered && compression.hasPredictor;
  const predictor = hasPredictor ? positive('predictor', 1) : 1;
  if (predictor > 3 || (predictor > 1 && samples.bits % 8 !== 0)) {
    throw unsupported(`its TIFF predictor (${predictor}) is not supported`);
  }
  const rowBytes = Math.ceil((blockWidth * (samples.channels / samples.planes) * samples.bits) / 8);
  const isPlain = compression.kind === 'none' && !samples.isRendered && tags.fillOrder?.[0] !== 2;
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
    compression,
    isPlain,
    predictor,
  };
}
