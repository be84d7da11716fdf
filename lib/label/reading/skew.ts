// The slope of a page's lines, from projection profiles. The boxes are projected along each slope onto the left edge.
// The sum of the squared profile counts the rows that each two boxes share, and so is greatest along the lines.
import type { Steps } from '../../support/steps.js';
import type { Stats } from '../stats.js';

/** About 7°. */
const STEEPEST = 1 / 8;
const MOST_SLOPES_EACH_WAY = 200;
const MOST_SAMPLES = 2048;
const MOST_BINS = 4096;
const BINS_PER_HEIGHT = 8;
// Any two boxes line up along some slope. It takes more than that to be believed, and some gain over level lines.
const LEAST_BOXES_PER_LINE = 2.5;
const LEAST_GAIN = 1.03;
// Scattered boxes gain more than that by chance. Lines that fill this share of the width are no chance, nor is this gain.
const FULL_LINE = 0.25;
const CLEAR_GAIN = 1.25;
// The search counts only this much of each box, so that the profile has valleys even where lines are set close.
const CORE = 0.7;
const GOLDEN_RATIO = 0.618033988749895;

export interface Skew {
  /** How far the lines fall for each pixel to the right. */
  slope: number;
  /** False if it may be chance. */
  isClear: boolean;
}

/** A box by its centre and size. */
interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

function boxOf({ minX, minY, maxX, maxY }: Stats, label: number): Box {
  const [width, height] = [maxX[label] - minX[label] + 1, maxY[label] - minY[label] + 1];
  return { x: minX[label] + width / 2, y: minY[label] + height / 2, width, height };
}

/** One from each of some equal stretches, at a place that varies, so as not to fall in step with a grid. */
function sampleOf(labels: Uint32Array, stats: Stats): Box[] {
  const length = Math.min(labels.length, MOST_SAMPLES);
  return Array.from({ length }, (_, stretch) => {
    const place = ((stretch + ((stretch * GOLDEN_RATIO) % 1)) * labels.length) / length;
    return boxOf(stats, labels[Math.floor(place)]);
  });
}

function rangeOf(values: number[]): [least: number, span: number] {
  const least = Math.min(...values);
  return [least, Math.max(...values) - least];
}

/** Undefined if the lines are level, or there are none. `typicalHeight` is that of a box. */
export function* estimateSkew(
  labels: Uint32Array,
  stats: Stats,
  typicalHeight: number,
): Steps<Skew | undefined> {
  const boxes = sampleOf(labels, stats);
  const [left, spanX] = rangeOf(boxes.map(({ x }) => x));
  const [top, spanY] = rangeOf(boxes.flatMap(({ y, height }) => [y - height / 2, y + height / 2]));
  const mostDrift = Math.min(STEEPEST * spanX, spanY);
  const binSize = Math.max(typicalHeight / BINS_PER_HEIGHT, (spanY + 2 * mostDrift) / MOST_BINS);
  const changes = new Int32Array(Math.ceil((spanY + 2 * mostDrift) / binSize) + 3);

  /** How many boxes a box shares its rows with, on average and itself included. */
  const crowding = (slope: number, share: number): number => {
    changes.fill(0);
    for (const { x, y, height } of boxes) {
      const first = Math.round((y - (share * height) / 2 - top + mostDrift - slope * (x - left)) / binSize);
      changes[first]++;
      changes[first + Math.max(1, Math.round((share * height) / binSize))]--;
    }
    let [depth, sum, squares] = [0, 0, 0];
    for (let bin = 0; bin < changes.length; bin++) {
      depth += changes[bin];
      sum += depth;
      squares += depth * depth;
    }
    return squares / sum;
  };

  const slopesEachWay = Math.min(MOST_SLOPES_EACH_WAY, Math.floor(mostDrift / binSize));
  // Where boxes differ in height, a range of slopes is as good. The first to be found is the gentlest.
  let best = { slope: 0, crowding: crowding(0, CORE) };
  for (let step = 1; step <= slopesEachWay; step++) {
    const steepness = (step / slopesEachWay) * (mostDrift / spanX);
    for (const slope of [steepness, -steepness]) {
      const found = crowding(slope, CORE);
      if (found > best.crowding) best = { slope, crowding: found };
    }
    yield;
  }
  const found = crowding(best.slope, 1);
  const gain = found / crowding(0, 1);
  if (found < LEAST_BOXES_PER_LINE || gain < LEAST_GAIN) return undefined;
  const meanWidth = boxes.reduce((sum, { width }) => sum + width, 0) / boxes.length;
  return { slope: best.slope, isClear: found * meanWidth >= FULL_LINE * spanX || gain >= CLEAR_GAIN };
}
