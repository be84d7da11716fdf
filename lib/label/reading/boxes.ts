import { allocate } from '../../image/pixel-array.js';
import { forEachItem, type Steps } from '../../support/steps.js';
import type { Stats } from '../stats.js';

/** Columns of boxes, in ascending order of `left`. The ends are exclusive, and the least `top` is 0. */
export interface Boxes {
  left: Uint32Array;
  right: Uint32Array;
  top: Uint32Array;
  bottom: Uint32Array;
  /** The greatest `bottom`. */
  rows: number;
  typicalHeight: number;
}

/** The median height, by width, so that a crowd of specks does not decide it. */
export function* typicalHeightOf(labels: Uint32Array, { minX, minY, maxX, maxY }: Stats): Steps<number> {
  const widthsByHeight = new Map<number, number>();
  let total = 0;
  yield* forEachItem(labels, (label) => {
    const height = maxY[label] - minY[label] + 1;
    // A rule is wide, but says nothing of the text.
    const width = Math.min(maxX[label] - minX[label] + 1, 4 * height);
    widthsByHeight.set(height, (widthsByHeight.get(height) ?? 0) + width);
    total += width;
  });
  let lower = 0;
  for (const [height, width] of [...widthsByHeight].sort(([a], [b]) => a - b)) {
    lower += width;
    if (lower >= total / 2) return height;
  }
  return 1;
}

/** The boxes as they would lie if the page were level. */
export function* levelled(
  labels: Uint32Array,
  stats: Stats,
  slope: number,
  typicalHeight: number,
): Steps<Boxes> {
  const { minX, minY, maxX, maxY } = stats;
  const [left, right, top, bottom] = Array.from({ length: 4 }, () => allocate(Uint32Array, labels.length));
  const heightOf = (label: number): number => {
    const height = maxY[label] - minY[label] + 1;
    // A slope makes a wide box taller.
    return Math.max(1, Math.round(height - Math.abs(slope) * (maxX[label] - minX[label])));
  };
  const topOf = (label: number): number =>
    Math.round((minY[label] + maxY[label] + 1 - slope * (minX[label] + maxX[label]) - heightOf(label)) / 2);
  let [highest, rows] = [Infinity, 0];
  yield* forEachItem(labels, (label) => {
    highest = Math.min(highest, topOf(label));
  });
  yield* forEachItem(labels, (label, box) => {
    left[box] = minX[label];
    right[box] = maxX[label] + 1;
    top[box] = topOf(label) - highest;
    bottom[box] = top[box] + heightOf(label);
    rows = Math.max(rows, bottom[box]);
  });
  return { left, right, top, bottom, rows, typicalHeight };
}
