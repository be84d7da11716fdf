import { callNative } from '../host/job.js';
import { allocate } from '../image/pixel-array.js';
import type { Point } from '../label/bounds.js';
import { checkNumber } from '../support/checks.js';
import { wrongValue } from '../support/errors.js';
import { ascendingPairs, type BirthsAndDeaths, checkColumns, checkList, isList } from './pairs.js';
import * as jobs from './topology.jobs.js';

/** What is left after peeling to a fraction. */
export interface PeelStats {
  /** The fraction that was asked for. */
  depth: number;
  area: number;
  perimeter: number;
  centroid: Point;
}

// The outermost layers, as far as they have been worked out: see native/core/topology/convex_layers.h.
interface ConvexLayers {
  corners: Uint32Array;
  ends: Uint32Array;
}

const LOOK_AHEAD = 2;

function checkFraction(name: string, value: unknown): number {
  const fraction = checkNumber(name, value);
  if (fraction <= 0 || fraction >= 1) throw wrongValue(name, 'above 0 and below 1', value);
  return fraction;
}

export function checkFractions(fractions: unknown): number[] {
  return Array.from(checkList('fractions', fractions), (item, index) =>
    checkFraction(`fractions[${index}]`, item),
  );
}

function sumOverEdges(corners: Point[], measure: (from: Point, to: Point) => number): number {
  return corners.reduce((sum, from, index) => sum + measure(from, corners[(index + 1) % corners.length]), 0);
}

/**
 * Strips a cloud of points of its outliers, one convex hull at a time.
 * @example
 * const { hull, centroid } = new ConvexPeel(persistence(image)).peelTo(0.5);
 */
export class ConvexPeel {
  readonly #x: Float64Array;
  readonly #y: Float64Array;
  #layers: ConvexLayers = { corners: new Uint32Array(), ends: new Uint32Array() };
  #peels = 0;

  /** From `persistence` or `trajectories`: x is a pair's lower end and y its higher. An infinite pair is closed. */
  constructor(diagram: BirthsAndDeaths);
  /**
   * From the coordinates of the points, which are copied.
   * @throws `ERR_ISLETS_LENGTH_MISMATCH` if the columns differ in length.
   * @throws `ERR_ISLETS_INVALID_VALUE` if a coordinate is not finite.
   */
  constructor(x: ArrayLike<number>, y: ArrayLike<number>);
  constructor(first: unknown, second?: unknown) {
    [this.#x, this.#y] =
      isList(first) || second !== undefined ? checkColumns({ x: first, y: second }) : ascendingPairs(first);
  }

  /** How many points remain, repeats included. */
  get count(): number {
    return this.#x.length - this.#taken;
  }

  /** The true corners, counter-clockwise with y up, from the least y and then the least x. */
  get hull(): Point[] {
    this.#workOut(this.#taken + 1);
    const { corners, ends } = this.#layers;
    return Array.from(corners.subarray(this.#taken, ends[this.#peels]), (point) => ({
      x: this.#x[point] + 0,
      y: this.#y[point] + 0,
    }));
  }

  /** Of the hull. */
  get area(): number {
    const { hull } = this;
    // Measured from a corner, so that a small hull far from the origin keeps its digits.
    const [origin] = hull;
    const cross = (a: Point, b: Point): number =>
      Math.max(0, (a.x - origin.x) * (b.y - origin.y) - (a.y - origin.y) * (b.x - origin.x));
    return sumOverEdges(hull, cross) / 2;
  }

  /** Of the closed hull: for points in a line, twice its length. */
  get perimeter(): number {
    return sumOverEdges(this.hull, (a, b) => Math.hypot(b.x - a.x, b.y - a.y));
  }

  /** The mean of all remaining points. NaN if there are none. */
  get centroid(): Point {
    const isTaken = allocate(Uint8Array, this.#x.length);
    for (const point of this.#layers.corners.subarray(0, this.#taken)) isTaken[point] = 1;
    const mean = (values: Float64Array): number =>
      values.reduce((sum, value, point) => (isTaken[point] ? sum : sum + value), 0) / this.count;
    return { x: mean(this.#x), y: mean(this.#y) };
  }

  /** Removes one copy of each corner. Repeats, and points along an edge, stay. */
  peel(): this {
    this.#workOut(this.#taken + 1);
    if (this.count > 0) this.#peels++;
    return this;
  }

  /**
   * Peels until at most this fraction of all the points remains.
   * @throws `ERR_ISLETS_INVALID_VALUE` unless `fraction` is above 0 and below 1.
   */
  peelTo(fraction: number): this {
    const total = this.#x.length;
    this.#workOut(Math.ceil(total * (1 - checkFraction('fraction', fraction))) + 1);
    while (this.count / total > fraction) this.peel();
    return this;
  }

  /** Puts every point back. */
  reset(): this {
    this.#peels = 0;
    return this;
  }

  /**
   * Resets, then peels to each of some decreasing fractions and measures what is left. Stays at the last.
   * @throws `ERR_ISLETS_INVALID_VALUE` unless the fractions strictly decrease, and are above 0 and below 1.
   */
  stats(fractions: ArrayLike<number>): PeelStats[] {
    const depths = checkFractions(fractions);
    if (depths.some((depth, index) => depth >= depths[index - 1])) {
      throw wrongValue('fractions', 'strictly decreasing', depths);
    }
    this.reset();
    return depths.map((depth) => {
      const { area, perimeter, centroid } = this.peelTo(depth);
      return { depth, area, perimeter, centroid };
    });
  }

  get #taken(): number {
    return this.#layers.ends[this.#peels - 1] ?? 0;
  }

  /** Makes the known layers hold at least this many points. Each native call starts afresh, so it looks ahead. */
  #workOut(points: number): void {
    const total = this.#x.length;
    const known = this.#layers.corners.length;
    if (known >= Math.min(points, total)) return;
    const wanted = Math.min(total, Math.ceil(LOOK_AHEAD * Math.max(points, total / 32)));
    this.#layers = callNative(jobs.convexLayers({ x: this.#x, y: this.#y, wanted }));
  }
}
