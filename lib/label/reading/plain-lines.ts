// The easy case, and that of most sprite sheets: between two blank rows, no box is over another. Those boxes are one
// line, however they lie.
import { allocate } from '../../image/pixel-array.js';
import { forEachIndex, forEachItem, type Steps } from '../../support/steps.js';
import type { Boxes } from './boxes.js';

export interface PlainLines {
  /** For each box, the top row of its line, or -1 if that is not plain. */
  tops: Int32Array;
  /** How many boxes share a plain line with another. */
  inCompany: number;
}

/** For each row, the first one of the stretch that boxes chain it to. */
function* stretchesOf({ top, bottom, rows }: Boxes): Steps<Uint32Array> {
  // At first, how far down the boxes that start in each row go.
  const firstRows = allocate(Uint32Array, rows);
  yield* forEachItem(top, (row, box) => {
    firstRows[row] = Math.max(firstRows[row], bottom[box]);
  });
  let [first, end] = [0, 0];
  yield* forEachItem(firstRows, (reach, row) => {
    if (row >= end) first = row;
    end = Math.max(end, reach);
    firstRows[row] = first;
  });
  return firstRows;
}

export function* findPlainLines(boxes: Boxes): Steps<PlainLines> {
  const { left, right, top, rows } = boxes;
  const firstRows = yield* stretchesOf(boxes);
  // These are indexed by the first row of a stretch.
  const counts = allocate(Uint32Array, rows);
  const rightmostBoxes = allocate(Uint32Array, rows);
  const isStacked = allocate(Uint8Array, rows);
  const widthOf = (box: number): number => right[box] - left[box];
  yield* forEachIndex(0, top.length, (box) => {
    const stretch = firstRows[top[box]];
    const before = rightmostBoxes[stretch];
    const isFirst = counts[stretch]++ === 0;
    const shared = Math.min(right[box], right[before]) - left[box];
    if (!isFirst && 2 * shared > Math.min(widthOf(box), widthOf(before))) isStacked[stretch] = 1;
    if (isFirst || right[box] > right[before]) rightmostBoxes[stretch] = box;
  });
  const lines = { tops: allocate(Int32Array, top.length), inCompany: 0 };
  yield* forEachItem(top, (row, box) => {
    const stretch = firstRows[row];
    lines.tops[box] = isStacked[stretch] ? -1 : stretch;
    if (!isStacked[stretch] && counts[stretch] > 1) lines.inCompany++;
  });
  return lines;
}
