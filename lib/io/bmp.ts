// Windows and OS/2 bitmaps: palettes, run lengths and bit fields, stored from the top or from the bottom.
import { setImmediate } from 'node:timers/promises';
import type { Shape } from '../image/image.js';
import { allocate, type PixelArray } from '../image/pixel-array.js';
import { unsupported } from '../support/errors.js';
import { cutShort, damaged } from './errors.js';
import { checkExpansion, checkPixelLimit, type Raster } from './raster.js';
import { applyPalette, type Palette, paletteOf, SAMPLES_PER_TURN, unpackBits } from './samples.js';
import type { DecodeSettings } from './settings.js';

const FILE_HEADER_BYTES = 14;
const OS2_HEADER_BYTES = 12;
const MASKS_OFFSET = 54;
// Runs give up to 128. The rest allows for pixels that are skipped.
const MOST_PIXELS_PER_BYTE = 4096;
const [PLAIN, RUNS_8, RUNS_4, BIT_FIELDS, ALPHA_BIT_FIELDS] = [0, 1, 2, 3, 6];
const DEPTHS: Record<number, number[] | undefined> = {
  [PLAIN]: [1, 2, 4, 8, 16, 24, 32],
  [RUNS_8]: [8],
  [RUNS_4]: [4],
  [BIT_FIELDS]: [16, 32],
  [ALPHA_BIT_FIELDS]: [16, 32],
};

interface Header extends Shape {
  size: number;
  isTopDown: boolean;
  bits: number;
  compression: number;
  colours: number;
  pixelOffset: number;
}

function cut(bytes: Buffer, offset: number, length: number): Buffer {
  if (offset + length > bytes.length) throw cutShort();
  return bytes.subarray(offset, offset + length);
}

function readHeader(bytes: Buffer): Header {
  const size = cut(bytes, FILE_HEADER_BYTES, 4).readUInt32LE();
  const isOs2 = size === OS2_HEADER_BYTES;
  if (!isOs2 && size < 40) throw damaged(`its BMP header claims to be ${size} bytes long`);
  const info = cut(bytes, FILE_HEADER_BYTES, size);
  const height = isOs2 ? info.readUInt16LE(6) : info.readInt32LE(8);
  return {
    size,
    width: isOs2 ? info.readUInt16LE(4) : info.readInt32LE(4),
    height: Math.abs(height),
    isTopDown: height < 0,
    bits: info.readUInt16LE(isOs2 ? 10 : 14),
    compression: isOs2 ? PLAIN : info.readUInt32LE(16),
    colours: isOs2 ? 0 : info.readUInt32LE(32),
    pixelOffset: bytes.readUInt32LE(10),
  };
}

function readPalette(bytes: Buffer, { size, bits, colours, pixelOffset }: Header): Palette {
  const first = FILE_HEADER_BYTES + size;
  const step = size === OS2_HEADER_BYTES ? 3 : 4;
  const count = Math.min(colours || Infinity, 2 ** bits, Math.floor((pixelOffset - first) / step));
  if (count < 1) throw damaged('its BMP palette is missing');
  const stored = cut(bytes, first, count * step);
  return paletteOf(
    Uint8Array.from({ length: count * 3 }, (_, at) => stored[Math.floor(at / 3) * step + 2 - (at % 3)]),
  );
}

/** Gives a function from y to that row's bytes. The last row's padding may be missing. */
function storedRows(
  bytes: Buffer,
  { width, height, bits, isTopDown, pixelOffset }: Header,
): (y: number) => Buffer {
  const length = Math.ceil((width * bits) / 8);
  const stride = Math.ceil(length / 4) * 4;
  const rows = cut(bytes, pixelOffset, stride * (height - 1) + length);
  return (y) => cut(rows, (isTopDown ? y : height - 1 - y) * stride, length);
}

/** Cuts the image into bands of a few milliseconds' work, each a list of the y of its rows. */
function* bandsOf({ width, height }: Header): Generator<number[]> {
  const rows = Math.ceil(SAMPLES_PER_TURN / width);
  for (let top = 0; top < height; top += rows)
    yield Array.from({ length: Math.min(rows, height - top) }, (_, row) => top + row);
}

function* readIndices(bytes: Buffer, header: Header): Generator<PixelArray> {
  const row = storedRows(bytes, header);
  for (const band of bandsOf(header))
    yield unpackBits(Buffer.concat(band.map(row)), header.bits, header.width);
}

async function* readRuns(
  bytes: Buffer,
  { width, height, bits, isTopDown, pixelOffset }: Header,
): AsyncGenerator<PixelArray> {
  checkExpansion({ width, height }, bytes.length, MOST_PIXELS_PER_BYTE);
  const indices = allocate(Uint8Array, width * height);
  let [at, x, y] = [pixelOffset, 0, 0];
  const next = (): number => {
    if (at >= bytes.length) throw cutShort();
    return bytes[at++];
  };
  // Some writers encode the padding of a row too, which is dropped.
  const put = (byte: number, step: number): void => {
    const index = bits === 8 ? byte : step % 2 === 0 ? byte >> 4 : byte & 15;
    if (x < width) indices[(isTopDown ? y : height - 1 - y) * width + x] = index;
    x++;
  };
  for (let work = 0; y < height; ) {
    const count = next();
    const value = next();
    work += 1 + (count || value);
    if (work > SAMPLES_PER_TURN) work = await setImmediate(0);
    if (count > 0) for (let step = 0; step < count; step++) put(value, step);
    else if (value === 0) [x, y] = [0, y + 1];
    else if (value === 1) break;
    else if (value === 2) [x, y] = [x + next(), y + next()];
    else {
      const literal = cut(bytes, at, 2 * Math.ceil((value * bits) / 16));
      for (let step = 0; step < value; step++) put(literal[(step * bits) >> 3], step);
      at += literal.length;
    }
  }
  for (let first = 0; first < indices.length; first += SAMPLES_PER_TURN)
    yield indices.subarray(first, first + SAMPLES_PER_TURN);
}

function readMasks(bytes: Buffer, { size, bits, compression }: Header): number[] {
  if (compression === PLAIN) return bits === 16 ? [0x7c00, 0x3e0, 0x1f] : [0xff0000, 0xff00, 0xff];
  const length = size >= 56 || compression === ALPHA_BIT_FIELDS ? 4 : 3;
  const masks = Array.from({ length }, (_, channel) =>
    cut(bytes, MASKS_OFFSET + 4 * channel, 4).readUInt32LE(),
  );
  return masks[3] === 0 ? masks.slice(0, 3) : masks;
}

function openColours(bytes: Buffer, header: Header): Raster {
  const { width, height } = header;
  const row = storedRows(bytes, header);
  const masks = readMasks(bytes, header);
  const shifts = masks.map((mask) => 31 - Math.clz32(mask & -mask));
  const peaks = masks.map((mask, channel) => mask >>> shifts[channel] || 1);
  const channels = masks.length;
  const isDeep = peaks.some((peak) => peak > 255);
  const scales = peaks.map((peak) => (isDeep ? 65535 : 255) / peak);
  const size = header.bits / 8;

  const convert = (band: number[]): PixelArray => {
    const length = width * band.length * channels;
    const data = isDeep ? allocate(Uint16Array, length) : allocate(Uint8Array, length);
    let to = 0;
    for (const stored of band.map(row)) {
      for (let x = 0; x < width; x++) {
        const pixel = stored.readUIntLE(x * size, size);
        for (let channel = 0; channel < channels; channel++) {
          data[to++] = ((pixel & masks[channel]) >>> shifts[channel]) * scales[channel] + 0.5;
        }
      }
    }
    return data;
  };
  async function* samples(): AsyncGenerator<PixelArray> {
    for (const band of bandsOf(header)) yield convert(band);
  }
  return { width, height, channels, type: isDeep ? 'uint16' : 'uint8', samples: samples() };
}

export function openBmp(bytes: Buffer, settings: DecodeSettings): Raster {
  const header = readHeader(bytes);
  const { width, height, bits, compression } = header;
  if (width < 1 || height < 1) throw damaged(`its BMP header gives the size ${width} × ${height}`);
  checkPixelLimit(header, settings);
  if (!DEPTHS[compression]?.includes(bits)) {
    throw unsupported(`it is a ${bits}-bit BMP with compression ${compression}. Convert it to PNG`);
  }
  if (bits > 8) return openColours(bytes, header);
  const palette = readPalette(bytes, header);
  const hasPalette = !settings.paletteIndices;

  async function* samples(): AsyncGenerator<PixelArray> {
    for await (const indices of (compression === PLAIN ? readIndices : readRuns)(bytes, header))
      yield hasPalette ? applyPalette(indices, palette) : indices;
  }
  const channels = hasPalette ? palette.channels : 1;
  return { width, height, channels, type: 'uint8', hasPalette, samples: samples() };
}
