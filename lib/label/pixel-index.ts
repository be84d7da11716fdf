// Scanning a component's box costs far more than its pixels if it is thin or scattered, and the boxes of many such
// components cover the image many times over. So once the scans have wasted as much as one pass over the image, that
// pass is made, and lists the pixels of them all.
import { pixelCount } from '../image/image.js';
import { allocate } from '../image/pixel-array.js';
import type { LabelImage } from './backend.js';
import type { Bounds } from './bounds.js';
import { scanPixels } from './cut-out.js';
import type { Stats } from './stats.js';

// A component is sparse if its box has more than this many pixels for each of its own.
const SPARSE_RATIO = 8;

/** The pixels of label n are those from `starts[n]` up to `starts[n + 1]`. */
interface Lists {
  starts: Uint32Array;
  pixels: Uint32Array;
  /** Where each label's pixels really ended, which differs if the labels have been edited. */
  ends: Uint32Array;
}

function isSparse({ area, minX, minY, minZ, maxX, maxY, maxZ }: Stats, label: number): boolean {
  const depth = minZ && maxZ ? maxZ[label] - minZ[label] + 1 : 1;
  return (
    (maxX[label] - minX[label] + 1) * (maxY[label] - minY[label] + 1) * depth > SPARSE_RATIO * area[label]
  );
}

/** A component's `bounds` are its owner's to change. */
function holdsAll(box: Bounds, { minX, minY, minZ, maxX, maxY, maxZ }: Stats, label: number): boolean {
  const { left, top, front = 0, width, height, depth = 1 } = box;
  const spans = (first: number, length: number, min = 0, max = 0): boolean =>
    first <= min && max < first + length;
  return (
    spans(left, width, minX[label], maxX[label]) &&
    spans(top, height, minY[label], maxY[label]) &&
    spans(front, depth, minZ?.[label], maxZ?.[label])
  );
}

function listSparsePixels(labels: Uint32Array, stats: Stats): Lists {
  const rows = stats.area.length;
  const starts = allocate(Uint32Array, rows + 1);
  for (let label = 1; label < rows; label++) {
    starts[label + 1] = starts[label] + (isSparse(stats, label) ? stats.area[label] : 0);
  }
  const pixels = allocate(Uint32Array, starts[rows]);
  const ends = allocate(Uint32Array, rows + 1);
  ends.set(starts);
  for (let pixel = 0; pixel < labels.length; pixel++) {
    const label = labels[pixel];
    if (label === 0 || label >= rows) continue;
    const place = ends[label]++;
    if (place < starts[label + 1]) pixels[place] = pixel;
  }
  return { starts, pixels, ends };
}

/** Undefined if the labels have been edited since they were counted or listed. */
function readList(
  { starts, pixels, ends }: Lists,
  labels: Uint32Array,
  label: number,
): Uint32Array | undefined {
  if (ends[label] !== starts[label + 1]) return undefined;
  const list = allocate(Uint32Array, ends[label] - starts[label]);
  list.set(pixels.subarray(starts[label], ends[label]));
  for (let place = 0; place < list.length; place++) if (labels[list[place]] !== label) return undefined;
  return list;
}

/** Finds the pixels of one labeling's components. */
export class PixelIndex {
  readonly #table: { readonly stats: Stats };
  #wastedPixels = 0;
  #lists: Lists | undefined;

  constructor(table: { readonly stats: Stats }) {
    this.#table = table;
  }

  pixelsOf(labels: LabelImage, label: number, box: Bounds): Uint32Array {
    const { stats } = this.#table;
    const area = stats.area[label] ?? 0;
    if (isSparse(stats, label) && holdsAll(box, stats, label)) {
      if (this.#wastedPixels >= labels.data.length) this.#lists ??= listSparsePixels(labels.data, stats);
      const listed = this.#lists && readList(this.#lists, labels.data, label);
      if (listed) return listed;
      this.#wastedPixels += pixelCount(box) - area;
    }
    return scanPixels(labels, label, box, area);
  }
}
