import type { Point } from '../label/bounds.js';
import { checkInteger, checkNumber } from '../support/checks.js';
import { allocating, wrongValue } from '../support/errors.js';
import {
  ascendingPairs,
  type BirthsAndDeaths,
  type Columns,
  checkColumns,
  checkList,
  isList,
  withDiagramHint,
} from './pairs.js';
import { Tents } from './tents.js';

/** The curve at one depth, as the line through its samples. */
export interface LandscapeStats {
  depth: number;
  /** Under the curve. */
  area: number;
  /** The curve's length, flat stretches included. */
  perimeter: number;
  /** Of the region under the curve. */
  centroid: Point;
}

const MAX_SAMPLES = 1_000_000;

function checkSamples(samples: unknown): number {
  return checkInteger('samples', samples, 2, MAX_SAMPLES);
}

export function checkDepths(depths: unknown): number[] {
  return Array.from(checkList('depths', depths), (depth, index) => checkInteger(`depths[${index}]`, depth));
}

function checkIntervals(birth: unknown, death: unknown): Columns {
  const [low, high] = checkColumns({ birth, death });
  const row = low.findIndex((start, index) => start > high[index]);
  if (row >= 0)
    throw withDiagramHint(wrongValue(`death[${row}]`, `at least its birth, ${low[row]}`, high[row]));
  return [low, high];
}

/**
 * A persistence landscape (Bubenik, 2015). Each pair is a tent of height `min(t - birth, death - t)`, and the curve
 * at depth k follows the (k + 1)-th highest tent.
 * @example
 * new Landscape([0, 1], [4, 3]).evaluate(2, [0, 1]); // [2, 1]
 */
export class Landscape {
  readonly #tents: Tents;

  /** From `persistence` or `trajectories`. Pairs are put in ascending order, and an infinite one is closed. */
  constructor(diagram: BirthsAndDeaths);
  /**
   * From columns of your own, which are copied.
   * @throws `ERR_ISLETS_LENGTH_MISMATCH` if the columns differ in length.
   * @throws `ERR_ISLETS_INVALID_VALUE` if a birth exceeds its death, or a value is not finite.
   */
  constructor(birth: ArrayLike<number>, death: ArrayLike<number>);
  constructor(first: unknown, second?: unknown) {
    const intervals =
      isList(first) || second !== undefined ? checkIntervals(first, second) : ascendingPairs(first);
    this.#tents = allocating(() => new Tents(intervals));
  }

  /**
   * The height at `t` of the curve at each depth, in the order asked.
   * @throws `ERR_ISLETS_INVALID_VALUE` if a depth is negative or fractional.
   */
  evaluate(t: number, depths: ArrayLike<number>): number[] {
    return this.#heights(checkNumber('t', t), checkDepths(depths));
  }

  /**
   * Measures the curve at each depth, from even samples between the least birth and the greatest death. Default: 100
   * samples.
   * @throws `ERR_ISLETS_INVALID_VALUE` if a depth is negative or fractional, or `samples` is not from 2 to 1,000,000.
   */
  stats(depths: ArrayLike<number>, samples = 100): LandscapeStats[] {
    const wanted = checkDepths(depths);
    const sums = wanted.map(() => ({ area: 0, perimeter: 0, momentX: 0, momentY: 0 }));
    const places = this.samplePlaces(checkSamples(samples));
    let before = this.#heights(places[0], wanted);
    for (let sample = 1; sample < places.length; sample++) {
      const [t0, t1] = [places[sample - 1], places[sample]];
      const after = this.#heights(t1, wanted);
      for (const [curve, sum] of sums.entries()) {
        const [y0, y1] = [before[curve], after[curve]];
        sum.area += ((t1 - t0) * (y0 + y1)) / 2;
        sum.perimeter += Math.hypot(t1 - t0, y1 - y0);
        sum.momentX += ((t1 - t0) * (t0 * (2 * y0 + y1) + t1 * (y0 + 2 * y1))) / 6;
        sum.momentY += ((t1 - t0) * (y0 * y0 + y0 * y1 + y1 * y1)) / 6;
      }
      before = after;
    }
    const middle = (places[0] + places[places.length - 1]) / 2;
    return sums.map(({ area, perimeter, momentX, momentY }, curve) => ({
      depth: wanted[curve],
      area,
      perimeter,
      centroid: area === 0 ? { x: middle, y: 0 } : { x: momentX / area, y: momentY / area },
    }));
  }

  /** @internal Even values of t from the least birth to the greatest death. */
  samplePlaces(samples: number): number[] {
    const [start, end] = this.#tents.range;
    const step = (end - start) / (samples - 1);
    return Array.from({ length: samples }, (_, sample) =>
      sample === samples - 1 ? end : start + sample * step,
    );
  }

  #heights(t: number, depths: number[]): number[] {
    const wanted = depths.reduce((most, depth) => Math.max(most, depth + 1), 0);
    const highest = this.#tents.highestAt(t, wanted);
    return depths.map((depth) => highest[depth] ?? 0);
  }
}
