import { isFlat, type Shape } from '../../image/image.js';
import { allocate } from '../../image/pixel-array.js';
import { forEachItem, type Steps } from '../../support/steps.js';
import { sortedByKey } from '../sort.js';
import type { Stats } from '../stats.js';
import { levelled, typicalHeightOf } from './boxes.js';
import { findLines } from './lines.js';
import { findPlainLines } from './plain-lines.js';
import { estimateSkew } from './skew.js';

// With this share of the boxes side by side between blank rows, a reading is believed before any other.
const PLAIN_SHARE = 0.7;

/** For each of the labels, which are in order of left edges, a number that rises from line to line. */
function* linesOf(labels: Uint32Array, stats: Stats, maySlope: boolean): Steps<ArrayLike<number>> {
  const typicalHeight = yield* typicalHeightOf(labels, stats);
  let boxes = yield* levelled(labels, stats, 0, typicalHeight);
  let plain = yield* findPlainLines(boxes);
  const isInDoubt = maySlope && plain.inCompany < labels.length;
  const skew = isInDoubt ? yield* estimateSkew(labels, stats, typicalHeight) : undefined;
  if (skew) {
    const slanted = yield* levelled(labels, stats, skew.slope, typicalHeight);
    const plainAtSlant = yield* findPlainLines(slanted);
    const enough = PLAIN_SHARE * labels.length;
    const isPlainer = plainAtSlant.inCompany > Math.max(enough, plain.inCompany);
    if (isPlainer || (skew.isClear && plain.inCompany < enough)) [boxes, plain] = [slanted, plainAtSlant];
  }
  const lines = yield* findLines(boxes);
  yield* forEachItem(plain.tops, (top, box) => {
    if (top >= 0) lines[box] = top;
  });
  return lines;
}

/** Reorders the labels of one page. `lineOf` is working memory, with an entry for each label. */
function* readPage(page: Uint32Array, stats: Stats, maySlope: boolean, lineOf: Uint32Array): Steps {
  if (page.length < 2) return;
  const downwards = yield* sortedByKey(page, (label) => stats.minY[label]);
  const labels = yield* sortedByKey(downwards, (label) => stats.minX[label]);
  const lines = yield* linesOf(labels, stats, maySlope);
  yield* forEachItem(labels, (label, box) => {
    lineOf[label] = lines[box];
  });
  page.set(yield* sortedByKey(labels, (label) => lineOf[label]));
}

/** By lines, and then from left to right. A volume is read in layers: components that all share a slice. */
export function* inReadingOrder(labels: Uint32Array, stats: Stats, shape: Shape): Steps<Uint32Array> {
  const { minZ, maxZ } = stats;
  const lineOf = allocate(Uint32Array, stats.area.length);
  if (isFlat(shape) || !minZ || !maxZ) {
    yield* readPage(labels, stats, true, lineOf);
    return labels;
  }
  const backwards = yield* sortedByKey(labels, (label) => minZ[label]);
  const layerStarts: number[] = [];
  let lastShared = -1;
  yield* forEachItem(backwards, (label, place) => {
    const startsLayer = minZ[label] > lastShared;
    if (startsLayer) layerStarts.push(place);
    lastShared = startsLayer ? maxZ[label] : Math.min(lastShared, maxZ[label]);
  });
  for (const [layer, start] of layerStarts.entries()) {
    yield* readPage(backwards.subarray(start, layerStarts[layer + 1]), stats, false, lineOf);
    yield;
  }
  return backwards;
}
