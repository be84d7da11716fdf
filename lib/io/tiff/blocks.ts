// From strips and tiles to rows of stored samples.
import { ARRAY_CLASSES, allocate, type PixelArray } from '../../image/pixel-array.js';
import { damaged } from '../errors.js';
import { heldAs, SAMPLES_PER_TURN } from '../samples.js';
import type { Source } from '../source.js';
import { decompress } from './decompress.js';
import type { Page } from './page.js';
import { toSamples } from './predictors.js';

/** Some rows of one block. */
interface Piece {
  left: number;
  top: number;
  rows: number;
  offset: number;
  length: number;
  /** Decompressed. A block that a sparse file leaves out has none. */
  bytes?: Uint8Array;
}

const BAND_BYTES = 1 << 22;
const MOST_BLOCKS_IN_BAND = 1 << 10;
// Reading through a gap this short costs less than another call.
const SHORT_GAP = 1 << 12;

function isInRows({ isPlain, isTiled }: Page): boolean {
  return isPlain && !isTiled;
}

/** The size of the fewest rows that can be decoded at once. */
export function leastBandBytes(page: Page): number {
  const { width, blockWidth, blockHeight, rowBytes, planes } = page;
  return Math.ceil(width / blockWidth) * rowBytes * planes * (isInRows(page) ? 1 : blockHeight);
}

function piecesOf(page: Page, plane: number, top: number, bottom: number): Piece[] {
  const { width, height, blockWidth, blockHeight, rowBytes, isTiled, isPlain, compression } = page;
  const pieces: Piece[] = [];
  const across = Math.ceil(width / blockWidth);
  let block = (plane * Math.ceil(height / blockHeight) + Math.floor(top / blockHeight)) * across;
  for (let y = top; y < bottom; y += blockHeight - (y % blockHeight)) {
    const skipped = y % blockHeight;
    const rows = isTiled && !isPlain ? blockHeight : Math.min(blockHeight - skipped, bottom - y);
    for (let left = 0; left < width; left += blockWidth, block++) {
      const [offset, size] = [page.offsets[block], page.sizes[block]];
      const isLeftOut = offset === 0 && size === 0;
      const stored = page.isRendered ? (rows * blockWidth) / 8 : (skipped + rows) * rowBytes;
      if (!isLeftOut && (size === 0 || stored > size * compression.ratio))
        throw damaged('one of its TIFF blocks is too short');
      const length = isPlain && !isLeftOut ? rows * rowBytes : size;
      pieces.push({ left, top: y, rows, offset: offset + skipped * rowBytes, length });
    }
  }
  return pieces;
}

/** Pieces that follow one another in the file are read together. */
async function readPieces(source: Source, pieces: Piece[]): Promise<Uint8Array[]> {
  // Blocks may share their bytes, but could otherwise make a small file fill any amount of memory.
  if (pieces.reduce((sum, { length }) => sum + length, 0) > source.size + BAND_BYTES)
    throw damaged('its TIFF blocks overlap');
  const read: Uint8Array[] = [];
  while (read.length < pieces.length) {
    const start = pieces[read.length].offset;
    let [end, next] = [start, read.length];
    for (
      ;
      next < pieces.length && pieces[next].offset >= end && pieces[next].offset <= end + SHORT_GAP;
      next++
    )
      end = pieces[next].offset + pieces[next].length;
    const bytes = await source.read(start, end - start);
    for (const { offset, length } of pieces.slice(read.length, next))
      read.push(bytes.subarray(offset - start, offset - start + length));
  }
  return read;
}

async function readPlane(
  source: Source,
  page: Page,
  plane: number,
  top: number,
  bottom: number,
): Promise<Piece[]> {
  const pieces = piecesOf(page, plane, top, bottom);
  const present = pieces.filter(({ length }) => length > 0);
  const stored = await readPieces(source, present);
  const blocks = present.map(({ rows }, index) => ({ rows, bytes: stored[index] }));
  const decoded = page.isPlain ? stored : await decompress(page, blocks);
  for (const [index, piece] of present.entries()) piece.bytes = decoded[index];
  return pieces;
}

/** Interleaves the rows from `top` to `bottom` of each plane's pieces. */
function assemble(page: Page, planes: Piece[][], top: number, bottom: number, filler: number): PixelArray {
  const { width, blockWidth, rowBytes } = page;
  const step = page.channels / page.planes;
  const channels = step * planes.length;
  const samples = allocate(ARRAY_CLASSES[heldAs(page.type)], (bottom - top) * width * channels);
  if (planes.some((pieces) => pieces.some(({ bytes }) => !bytes))) samples.fill(filler);
  for (const [plane, pieces] of planes.entries()) {
    for (const piece of pieces) {
      const [first, end] = [Math.max(top, piece.top), Math.min(bottom, piece.top + piece.rows)];
      if (!piece.bytes || first >= end) continue;
      const rows = toSamples(
        piece.bytes.subarray((first - piece.top) * rowBytes, (end - piece.top) * rowBytes),
        page,
      );
      const length = Math.min(blockWidth, width - piece.left) * step;
      for (let y = first, from = 0; y < end; y++, from += blockWidth * step) {
        const to = ((y - top) * width + piece.left) * channels + plane;
        if (planes.length === 1) samples.set(rows.subarray(from, from + length), to);
        else for (let x = 0; x < length; x++) samples[to + x * channels] = rows[from + x];
      }
    }
  }
  return samples;
}

/**
 * A page's interleaved samples, or those of one plane, a few milliseconds' worth of whole rows at a time. `filler`
 * stands for those that a sparse file leaves out.
 */
export async function* readRows(
  source: Source,
  page: Page,
  filler: number,
  only?: number,
): AsyncGenerator<PixelArray> {
  const { width, height, channels, blockWidth, blockHeight } = page;
  const wanted = only === undefined ? Array.from({ length: page.planes }, (_, plane) => plane) : [only];
  const bandRows = Math.min(
    (isInRows(page) ? 1 : blockHeight) * Math.ceil(BAND_BYTES / leastBandBytes(page)),
    blockHeight * Math.ceil((MOST_BLOCKS_IN_BAND * blockWidth) / width),
  );
  const rowsPerTurn = Math.ceil(SAMPLES_PER_TURN / (width * channels));
  for (let top = 0; top < height; top += bandRows) {
    const bottom = Math.min(top + bandRows, height);
    const planes: Piece[][] = [];
    for (const plane of wanted) planes.push(await readPlane(source, page, plane, top, bottom));
    for (let y = top; y < bottom; y += rowsPerTurn)
      yield assemble(page, planes, y, Math.min(y + rowsPerTurn, bottom), filler);
  }
}
