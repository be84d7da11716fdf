// From strips and tiles to rows of stored samples.
//
// sharp's libtiff does the decompressing. Given a whole file, sharp clips signed samples, drops palette indices
// and holds every page at once. So it is given a few blocks at a time, as a small TIFF that calls them plain bytes.
import type { PixelArray } from '../../image/pixel-array.js';
import { damaged } from '../errors.js';
import { allocateLike, decodeSamples, swapBytes, unpackBits } from '../samples.js';
import { decoding, openSharp } from '../sharp.js';
import { bytesOf, type Source } from '../source.js';
import { type Directory, encodeHeader, encodePage, HEADER_BYTES, PHOTOMETRIC } from './directory.js';
import type { Page } from './page.js';

const BAND_BYTES = 1 << 22;
const [HORIZONTAL, FLOATING_POINT] = [2, 3];

function wrapperTags({ tags, isRendered, blockWidth, blockHeight, rowBytes }: Page, rows: number): Directory {
  const shared = {
    height: Uint32Array.of(rows),
    rowsPerStrip: Uint32Array.of(blockHeight),
    compression: tags.compression && Uint16Array.from(tags.compression),
    fillOrder: tags.fillOrder && Uint16Array.from(tags.fillOrder),
  };
  if (!isRendered) {
    const photometric = Uint16Array.of(PHOTOMETRIC.blackIsZero);
    return { ...shared, width: Uint32Array.of(rowBytes), bits: Uint16Array.of(8), photometric };
  }
  const wrapper: Directory = { ...shared, width: Uint32Array.of(blockWidth) };
  for (const tag of [
    'bits',
    'channels',
    'photometric',
    'extraSamples',
    'subsampling',
    'predictor',
    'group3Options',
    'group4Options',
  ] as const) {
    wrapper[tag] = tags[tag] && Uint16Array.from(tags[tag]);
  }
  wrapper.photometric ??= Uint16Array.of(PHOTOMETRIC.whiteIsZero);
  return { ...wrapper, jpegTables: tags.jpegTables && Uint8Array.from(tags.jpegTables) };
}

/** Decompresses blocks as if they lay one below another, making `rows` rows in all. */
async function decompress(source: Source, page: Page, blocks: number[], rows: number): Promise<Uint8Array> {
  const strips: Uint8Array[] = [];
  // Blocks may share their bytes, but could otherwise make a small file fill any amount of memory.
  if (blocks.reduce((sum, block) => sum + page.sizes[block], 0) > source.size + BAND_BYTES) {
    throw damaged('its TIFF blocks overlap');
  }
  for (const block of blocks) strips.push(await source.read(page.offsets[block], page.sizes[block]));
  const file = Buffer.concat([
    encodeHeader(),
    ...encodePage(wrapperTags(page, rows), strips, HEADER_BYTES, true),
  ]);
  const picture = await openSharp(file, { unlimited: true });
  picture.toColourspace(page.isRendered && page.channels > 1 ? 'srgb' : 'b-w');
  const bytes = await decoding('TIFF', picture.raw().toBuffer());
  if (bytes.length !== rows * page.rowBytes) throw damaged('its TIFF blocks do not match their tags');
  return bytes;
}

/** Each item holds its difference from the one `step` before it in its row. Typed arrays wrap as TIFF does. */
function accumulate(items: PixelArray, rowLength: number, step: number): void {
  for (let row = 0; row < items.length; row += rowLength) {
    for (let at = row + step; at < row + rowLength; at++) items[at] += items[at - step];
  }
}

function undoHorizontal(stored: Uint8Array, { bits, rowBytes, isBigEndian }: Page, step: number): Uint8Array {
  const bytes = bytesOf(new Uint8Array(stored));
  const size = bits / 8;
  if (isBigEndian) swapBytes(bytes, size);
  if (size < 8) {
    accumulate(decodeSamples(bytes, `uint${bits as 8 | 16 | 32}`), rowBytes / size, step);
    return bytes;
  }
  const items = new BigUint64Array(bytes.buffer);
  for (let at = 0; at < items.length; at++) if (at % (rowBytes / size) >= step) items[at] += items[at - step];
  return bytes;
}

// Each row holds the highest byte of every sample, then the next highest, and so on.
function undoFloatingPoint(stored: Uint8Array, { bits, rowBytes }: Page, step: number): Uint8Array {
  accumulate(stored, rowBytes, step);
  const bytes = new Uint8Array(stored.length);
  const size = bits / 8;
  for (let row = 0, from = 0; row < bytes.length; row += rowBytes) {
    for (let byte = size - 1; byte >= 0; byte--) {
      for (let to = row + byte; to < row + rowBytes; to += size) bytes[to] = stored[from++];
    }
  }
  return bytes;
}

function toSamples(bytes: Uint8Array, page: Page): PixelArray {
  const { bits, type, predictor } = page;
  const step = page.channels / page.planes;
  if (bits % 8 !== 0) return unpackBits(bytes, bits, page.blockWidth * step);
  if (predictor === HORIZONTAL) return decodeSamples(undoHorizontal(bytes, page, step), type);
  if (predictor === FLOATING_POINT) return decodeSamples(undoFloatingPoint(bytes, page, step), type);
  return decodeSamples(bytes, type, page.isBigEndian);
}

/** One plane of the rows from `top`, block after block. */
async function readPlane(
  source: Source,
  page: Page,
  plane: number,
  top: number,
  rows: number,
): Promise<PixelArray> {
  const { blockHeight, rowBytes } = page;
  const across = Math.ceil(page.width / page.blockWidth);
  const first = (plane * Math.ceil(page.height / blockHeight) + Math.floor(top / blockHeight)) * across;
  const blocks = Array.from({ length: Math.ceil(rows / blockHeight) * across }, (_, index) => first + index);
  if (!page.isPlain) {
    return toSamples(
      await decompress(source, page, blocks, page.isTiled ? blocks.length * blockHeight : rows),
      page,
    );
  }
  const pieces: Buffer[] = [];
  const skipped = (top % blockHeight) * rowBytes;
  for (const [index, block] of blocks.entries()) {
    const length =
      (page.isTiled ? blockHeight : Math.min(blockHeight, rows - index * blockHeight)) * rowBytes;
    if (skipped + length > page.sizes[block]) throw damaged('one of its TIFF blocks is too short');
    pieces.push(await source.read(page.offsets[block] + skipped, length));
  }
  return toSamples(pieces.length === 1 ? pieces[0] : Buffer.concat(pieces), page);
}

function placePlane(band: PixelArray, blocks: PixelArray, page: Page, plane: number, rows: number): void {
  const { width, channels, planes, blockWidth, blockHeight } = page;
  const step = channels / planes;
  const across = Math.ceil(width / blockWidth);
  for (let y = 0; y < rows; y++) {
    for (let column = 0; column < across; column++) {
      const row = (Math.floor(y / blockHeight) * across + column) * blockHeight + (y % blockHeight);
      const from = row * blockWidth * step;
      const length = Math.min(blockWidth, width - column * blockWidth) * step;
      const to = (y * width + column * blockWidth) * channels + plane;
      if (planes === 1) band.set(blocks.subarray(from, from + length), to);
      else for (let x = 0; x < length; x++) band[to + x * channels] = blocks[from + x];
    }
  }
}

/** The size of the fewest rows that can be decoded at once. */
export function leastBandBytes({
  width,
  blockWidth,
  blockHeight,
  rowBytes,
  planes,
  isPlain,
  isTiled,
}: Page): number {
  return Math.ceil(width / blockWidth) * rowBytes * planes * (isPlain && !isTiled ? 1 : blockHeight);
}

/** A page's interleaved samples, a band of whole rows at a time. */
export async function* readBands(source: Source, page: Page): AsyncGenerator<PixelArray> {
  const { width, height, channels, planes, blockHeight, isTiled } = page;
  const unit = page.isPlain && !isTiled ? 1 : blockHeight;
  const wanted = unit * Math.ceil(BAND_BYTES / leastBandBytes(page));
  for (let top = 0, rows = 0; top < height; top += rows) {
    // A band is either whole blocks or a part of one.
    const most =
      wanted < blockHeight
        ? Math.min(wanted, blockHeight - (top % blockHeight))
        : wanted - (wanted % blockHeight);
    rows = Math.min(most, height - top);
    const first = await readPlane(source, page, 0, top, rows);
    if (planes === 1 && !isTiled) {
      yield first;
      continue;
    }
    const band = allocateLike(first, rows * width * channels);
    for (let plane = 0; plane < planes; plane++) {
      placePlane(
        band,
        plane === 0 ? first : await readPlane(source, page, plane, top, rows),
        page,
        plane,
        rows,
      );
    }
    yield band;
  }
}
