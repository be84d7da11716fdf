import type { Point } from '../label/component.js';
import { checkInteger, checkNumber } from '../support/checks.js';
import { wrongValue } from '../support/errors.js';
import {
  ascendingPairs,
  type BirthsAndDeaths,
  type Columns,
  checkColumns,
  checkList,
  isList,
} from './pairs.js';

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
  if (row >= 0) throw wrongValue(`death[${row}]`, `at least its birth, ${low[row]}`, high[row]);
  return [low, high];
}

function sortRows(columns: Columns, compare: (a: number, b: number) => number): Columns {
  const rows = Uint32Array.from(columns[0].keys()).sort(compare);
  return columns.map((column) => column.map((_, place) => column[rows[place]])) as Columns;
}

/**
 * A persistence landscape (Bubenik, 2015). Each pair is a tent of height `min(t - birth, death - t)`, and the curve
 * at depth k follows the (k + 1)-th highest tent.
 */
export class Landscape {
  // At any t, the tents that are still rising rank by birth, and those already falling by death.
  readonly #earliestBirthFirst: Columns;
  readonly #latestDeathFirst: Columns;
  readonly #highest: Float64Array;

  /** From `persistence` or `trajectories`. Pairs are put in ascending order, and an infinite one is closed. */
  constructor(diagram: BirthsAndDeaths);
  /** No birth may exceed its death. */
  constructor(birth: ArrayLike<number>, death: ArrayLike<number>);
  constructor(first: unknown, second?: unknown) {
    const pairs =
      isList(first) || second !== undefined ? checkIntervals(first, second) : ascendingPairs(first);
    const [birth, death] = pairs;
    this.#earliestBirthFirst = sortRows(pairs, (a, b) => birth[a] - birth[b]);
    this.#latestDeathFirst = sortRows(pairs, (a, b) => death[b] - death[a]);
    this.#highest = new Float64Array(birth.length);
  }

  /** The height at `t` of the curve at each depth, in the order asked. */
  evaluate(t: number, depths: ArrayLike<number>): number[] {
    return this.#heights(checkNumber('t', t), checkDepths(depths));
  }

  /** Measures the curve at each depth, from even samples between the least birth and the greatest death. */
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
    const start = this.#earliestBirthFirst[0][0] ?? 0;
    const end = this.#latestDeathFirst[1][0] ?? 0;
    const step = (end - start) / (samples - 1);
    return Array.from({ length: samples }, (_, sample) =>
      sample === samples - 1 ? end : start + sample * step,
    );
  }

  #heights(t: number, depths: number[]): number[] {
    const found = this.#rankTents(
      t,
      depths.reduce((most, depth) => Math.max(most, depth + 1), 0),
    );
    return depths.map((depth) => (depth < found ? this.#highest[depth] : 0));
  }

  /** Merges the rising and the falling tents into #highest, until it has enough or only zeros are left. */
  #rankTents(t: number, wanted: number): number {
    const [risingBirth, risingDeath] = this.#earliestBirthFirst;
    const [fallingBirth, fallingDeath] = this.#latestDeathFirst;
    const count = risingBirth.length;
    let rising = 0;
    let falling = 0;
    for (let found = 0; found < Math.min(wanted, count); found++) {
      while (rising < count && t - risingBirth[rising] > Math.max(0, risingDeath[rising] - t)) rising++;
      while (
        falling < count &&
        fallingDeath[falling] > t &&
        t - fallingBirth[falling] <= fallingDeath[falling] - t
      ) {
        falling++;
      }
      const up = rising < count ? t - risingBirth[rising] : 0;
      const down = falling < count ? fallingDeath[falling] - t : 0;
      if (up <= 0 && down <= 0) return found;
      this.#highest[found] = Math.max(up, down);
      if (up >= down) rising++;
      else falling++;
    }
    return Math.min(wanted, count);
  }
}
