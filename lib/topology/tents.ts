import type { Columns } from './pairs.js';

/** The left sides of tents. Those that are still rising at some t rank by where they start. */
class Slopes {
  readonly #start: Float64Array;
  readonly #end: Float64Array;
  // A tree: the leaves are the tents' middles, and node n has the greater of nodes 2n and 2n + 1.
  readonly #middles: Float64Array;
  readonly #firstLeaf: number;
  readonly #includesTip: boolean;

  constructor([start, end]: Columns, includesTip: boolean) {
    const rows = new Uint32Array(start.length).map((_, row) => row).sort((a, b) => start[a] - start[b]);
    this.#start = new Float64Array(rows.length);
    this.#end = new Float64Array(rows.length);
    this.#firstLeaf = 2 ** (32 - Math.clz32(rows.length));
    this.#includesTip = includesTip;
    const middles = new Float64Array(2 * this.#firstLeaf).fill(Infinity);
    for (let place = 0; place < rows.length; place++) {
      this.#start[place] = start[rows[place]];
      this.#end[place] = end[rows[place]];
      middles[this.#firstLeaf + place] = this.#start[place] / 2 + this.#end[place] / 2;
    }
    for (let node = this.#firstLeaf - 1; node > 0; node--) {
      middles[node] = Math.max(middles[2 * node], middles[2 * node + 1]);
    }
    this.#middles = middles;
  }

  get earliestStart(): number | undefined {
    return this.#start[0];
  }

  /** The first place from `from` on whose tent has yet to fall at t. Past the last tent if there is none. */
  nextRising(from: number, t: number): number {
    let place = this.#nextWithMiddleFrom(from, t);
    while (this.#hasJustTurned(place, t)) place = this.#nextWithMiddleFrom(place + 1, t);
    return place;
  }

  heightAt(place: number, t: number): number {
    return place < this.#start.length ? t - this.#start[place] : 0;
  }

  // At least one spare leaf is infinite, so the search always ends.
  #nextWithMiddleFrom(from: number, t: number): number {
    const middles = this.#middles;
    let node = this.#firstLeaf + from;
    while (middles[node] < t) node = node % 2 === 0 ? node + 1 : (node + 1) / 2;
    while (node < this.#firstLeaf) node = middles[2 * node] < t ? 2 * node + 1 : 2 * node;
    return node - this.#firstLeaf;
  }

  // A middle is rounded, so a t that equals it may lie on either side of the tip.
  #hasJustTurned(place: number, t: number): boolean {
    if (place >= this.#start.length || this.#middles[this.#firstLeaf + place] !== t) return false;
    const up = t - this.#start[place];
    const down = this.#end[place] - t;
    return this.#includesTip ? up > down : up >= down;
  }
}

/** Finds the highest of the tents `min(t - birth, death - t)` at any t, without looking at the others. */
export class Tents {
  readonly #rising: Slopes;
  // Mirrored, so that they rise too.
  readonly #falling: Slopes;
  readonly #highest: Float64Array;

  constructor([birth, death]: Columns) {
    this.#rising = new Slopes([birth, death], true);
    this.#falling = new Slopes([death.map((end) => -end), birth.map((end) => -end)], false);
    this.#highest = new Float64Array(birth.length);
  }

  /** The least birth and the greatest death. */
  get range(): [number, number] {
    return [this.#rising.earliestStart ?? 0, 0 - (this.#falling.earliestStart ?? 0)];
  }

  /** Up to `wanted` heights above 0, the highest first. The next call overwrites them. */
  highestAt(t: number, wanted: number): Float64Array {
    let rising = this.#rising.nextRising(0, t);
    let falling = this.#falling.nextRising(0, -t);
    let found = 0;
    while (found < wanted) {
      const up = this.#rising.heightAt(rising, t);
      const down = this.#falling.heightAt(falling, -t);
      if (up <= 0 && down <= 0) break;
      this.#highest[found++] = Math.max(up, down);
      if (up >= down) rising = this.#rising.nextRising(rising + 1, t);
      else falling = this.#falling.nextRising(falling + 1, -t);
    }
    return this.#highest.subarray(0, found);
  }
}
