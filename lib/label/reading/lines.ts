// Groups level boxes into lines, be they letters, words or sprites.
//
//    ' .        marks: a row of their own at first, which then joins the line that it overlaps
//   █▄█▄▄ █▄    the most crowded rows come first: one box claims its rows, and those centred there join it
//       ▀  ,
//
// 1. From the most crowded rows down, a box whose middle is unclaimed starts a band.
// 2. A band joins an earlier one that it overlaps, if it holds only marks, or if its boxes stand beside the other's
//    and not over or under them.
// 3. A box that spans several lines goes to the first.
import { allocate } from '../../image/pixel-array.js';
import { forEachIndex, forEachItem, type Steps } from '../../support/steps.js';
import { sortedByKey } from '../sort.js';
import type { Boxes } from './boxes.js';

// Marks, such as dots and accents, are at most this share of their line's mean height.
const MARK_HEIGHT = 0.45;
// Bands stand side by side if at most this share of the narrower one's width is over or under the other's boxes,
const MOST_STACKED = 0.25;
// and they overlap by this share of the lower height: more than descenders and ascenders do.
const LEAST_OVERLAP = 0.25;
// Scattered boxes would chain into one line without a limit, which is a multiple of the tallest.
const THICKEST_LINE = 2.5;

class Band {
  /** The band that stands for its line. */
  line: Band = this;
  /** The nearest bands above and below that were started before it, with the width that it has over or under each. */
  readonly neighbours: { band: Band; stacked: number }[] = [];
  top = Infinity;
  bottom = 0;
  tallest = 0;
  count = 0;
  sumOfWidths = 0;
  sumOfHeights = 0;
  /** How far its boxes have come in the sweeps to the right and to the left. */
  rightmost = 0;
  leftmost = Infinity;

  /** `first` and `end` are the rows of the box that started it. */
  constructor(
    readonly rank: number,
    readonly first: number,
    readonly end: number,
  ) {}

  get middle(): number {
    return (this.first + this.end) >>> 1;
  }

  get meanHeight(): number {
    return this.sumOfHeights / this.count;
  }

  cover(top: number, bottom: number, tallest: number): void {
    this.top = Math.min(this.top, top);
    this.bottom = Math.max(this.bottom, bottom);
    this.tallest = Math.max(this.tallest, tallest);
  }
}

/** By how crowded the middle half of their rows is. Specks count for little, and come late. */
function* mostCrowdedFirst({ top, bottom, rows, typicalHeight }: Boxes): Steps<Uint32Array> {
  const weightOf = (box: number): number => Math.min(bottom[box] - top[box], Math.ceil(typicalHeight / 2));
  const margin = (box: number): number => (bottom[box] - top[box]) >>> 2;
  // First the changes from row to row, and then the weight in all the rows above each.
  const weights = allocate(Float64Array, rows + 1);
  const order = allocate(Uint32Array, top.length);
  yield* forEachIndex(0, top.length, (box) => {
    order[box] = box;
    weights[top[box] + margin(box)] += weightOf(box);
    weights[bottom[box] - margin(box)] -= weightOf(box);
  });
  let [inRow, above] = [0, 0];
  yield* forEachItem(weights, (change, row) => {
    weights[row] = above;
    inRow += change;
    above += inRow;
  });
  // Positive floats are in the order of their bits.
  const crowding = new Float32Array(1);
  const bits = new Uint32Array(crowding.buffer);
  return yield* sortedByKey(order, (box) => {
    const first = top[box] + margin(box);
    const end = bottom[box] - margin(box);
    crowding[0] = (weightOf(box) * (weights[end] - weights[first])) / (end - first);
    return ~bits[0];
  });
}

/** Returns the bands in the order in which they were started, and gives each box the rank of its own. */
function* claimRows(boxes: Boxes, rankOfBox: Uint32Array): Steps<Band[]> {
  const bands: Band[] = [];
  // A rank plus 1, or 0 while unclaimed.
  const owners = allocate(Uint32Array, boxes.rows);
  const bandFor = (top: number, bottom: number): Band => {
    let first = (top + bottom) >>> 1;
    if (owners[first] !== 0) return bands[owners[first] - 1];
    let end = first;
    while (first > top && owners[first - 1] === 0) first--;
    while (end < bottom && owners[end] === 0) end++;
    if (first > top && end < bottom) {
      // A picture or a frame must not claim the gap between two lines, where their marks lie.
      const [above, below] = [bands[owners[first - 1] - 1], bands[owners[end] - 1]];
      if (top <= above.middle && below.middle < bottom) return above;
    }
    bands.push(new Band(bands.length, top, bottom));
    owners.fill(bands.length, first, end);
    return bands[bands.length - 1];
  };
  yield* forEachItem(yield* mostCrowdedFirst(boxes), (box) => {
    const height = boxes.bottom[box] - boxes.top[box];
    const band = bandFor(boxes.top[box], boxes.bottom[box]);
    band.cover(boxes.top[box], boxes.bottom[box], height);
    band.count++;
    band.sumOfWidths += boxes.right[box] - boxes.left[box];
    band.sumOfHeights += height;
    rankOfBox[box] = band.rank;
  });
  return bands;
}

function* findNeighbours(bands: Band[], downwards: Uint32Array): Steps {
  const open: Band[] = [];
  yield* forEachItem(downwards, (rank) => {
    const band = bands[rank];
    while (open.length > 0 && open[open.length - 1].rank > rank)
      open.pop()?.neighbours.push({ band, stacked: 0 });
    if (open.length > 0) band.neighbours.push({ band: open[open.length - 1], stacked: 0 });
    open.push(band);
  });
}

/** A sweep to the right meets the neighbours' boxes that start before a box, and one to the left meets the others. */
function* measureStacking({ left, right }: Boxes, bands: Band[], rankOfBox: Uint32Array): Steps {
  yield* forEachItem(rankOfBox, (rank, box) => {
    for (const neighbour of bands[rank].neighbours) {
      neighbour.stacked += Math.max(0, Math.min(right[box], neighbour.band.rightmost) - left[box]);
    }
    bands[rank].rightmost = Math.max(bands[rank].rightmost, right[box]);
  });
  yield* forEachIndex(1, rankOfBox.length + 1, (fromEnd) => {
    const box = rankOfBox.length - fromEnd;
    const band = bands[rankOfBox[box]];
    for (const neighbour of band.neighbours) {
      neighbour.stacked += Math.max(0, right[box] - neighbour.band.leftmost);
    }
    band.leftmost = left[box];
  });
}

function mayJoin(band: Band, line: Band, stacked: number): boolean {
  const overlap = Math.min(band.bottom, line.bottom) - Math.max(band.top, line.top);
  const thickness = Math.max(band.bottom, line.bottom) - Math.min(band.top, line.top);
  if (overlap <= 0 || thickness > THICKEST_LINE * Math.max(band.tallest, line.tallest)) return false;
  if (band.meanHeight <= MARK_HEIGHT * line.meanHeight && band.sumOfWidths < line.sumOfWidths) return true;
  const narrower = Math.min(band.sumOfWidths, line.sumOfWidths);
  return (
    stacked <= MOST_STACKED * narrower &&
    overlap >= LEAST_OVERLAP * Math.min(band.meanHeight, line.meanHeight)
  );
}

function joinNearestLine(band: Band): void {
  let nearest = Infinity;
  for (const {
    band: { line },
    stacked,
  } of band.neighbours) {
    const distance = Math.max(line.first - band.middle, band.middle - line.end);
    if (distance >= nearest || !mayJoin(band, line, stacked)) continue;
    nearest = distance;
    band.line = line;
  }
  band.line.cover(band.top, band.bottom, band.tallest);
}

/** For each box, a number that rises from line to line: the middle row of its own. */
export function* findLines(boxes: Boxes): Steps<Uint32Array> {
  const lineOfBox = allocate(Uint32Array, boxes.top.length);
  const bands = yield* claimRows(boxes, lineOfBox);
  const ranks = allocate(Uint32Array, bands.length);
  yield* forEachItem(bands, ({ rank }) => {
    ranks[rank] = rank;
  });
  yield* findNeighbours(bands, yield* sortedByKey(ranks, (rank) => bands[rank].middle));
  yield* measureStacking(boxes, bands, lineOfBox);
  yield* forEachItem(bands, joinNearestLine);

  // For each row, the first line of more than specks that lies there or lower.
  const nextLine = allocate(Uint32Array, boxes.rows + 1).fill(boxes.rows);
  yield* forEachItem(bands, (band) => {
    if (band.line === band && band.meanHeight > MARK_HEIGHT * boxes.typicalHeight)
      nextLine[band.middle] = band.middle;
  });
  yield* forEachIndex(1, boxes.rows + 1, (fromEnd) => {
    const row = boxes.rows - fromEnd;
    nextLine[row] = Math.min(nextLine[row], nextLine[row + 1]);
  });
  yield* forEachItem(lineOfBox, (rank, box) => {
    lineOfBox[box] = Math.min(bands[rank].line.middle, nextLine[boxes.top[box]]);
  });
  return lineOfBox;
}
