// From the decompressed bytes of some rows of a block to their samples.
import type { PixelArray } from '../../image/pixel-array.js';
import { decodeSamples, swapBytes, unpackBits } from '../samples.js';
import { bytesOf } from '../source.js';
import type { Page } from './page.js';

const [HORIZONTAL, FLOATING_POINT] = [2, 3];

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

/** May change `bytes`. */
export function toSamples(bytes: Uint8Array, page: Page): PixelArray {
  const { bits, type, predictor } = page;
  const step = page.channels / page.planes;
  if (bits % 8 !== 0) return unpackBits(bytes, bits, page.blockWidth * step);
  if (predictor === HORIZONTAL) return decodeSamples(undoHorizontal(bytes, page, step), type);
  if (predictor === FLOATING_POINT) return decodeSamples(undoFloatingPoint(bytes, page, step), type);
  return decodeSamples(bytes, type, page.isBigEndian);
}
