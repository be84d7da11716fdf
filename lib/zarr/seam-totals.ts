import { allocate } from '../image/pixel-array.js';
import type { Triple } from '../io/zarr/volume.js';
import { AREA, CENTROID, centroidOf, MAX, MIN, SUM } from './rows.js';

// A sum of coordinates can pass 2⁵³, so it is kept as two digits in this base. A part has at most 2²⁶ voxels and a
// coordinate is below 2³², so no product passes 2⁵³.
const BASE = 2 ** 24;

/** Areas, bounds and exact sums of the components that span blocks, added up part by part. */
export class SeamTotals {
  readonly areas: Float64Array;
  readonly #bounds: Uint32Array;
  readonly #highSums: Float64Array;
  readonly #lowSums: Uint32Array;

  constructor(size: number) {
    this.areas = allocate(Float64Array, size);
    this.#bounds = allocate(Uint32Array, 6 * size);
    this.#highSums = allocate(Float64Array, 3 * size);
    this.#lowSums = allocate(Uint32Array, 3 * size);
  }

  add(component: number, parts: Float64Array, at: number, origin: Triple): void {
    const area = parts[at + AREA];
    const isFirst = this.areas[component] === 0;
    this.areas[component] += area;
    for (let axis = 0; axis < 3; axis++) {
      const shift = origin[2 - axis];
      const slot = 3 * component + axis;
      const least = parts[at + MIN + axis] + shift;
      this.#bounds[2 * slot] = isFirst ? least : Math.min(this.#bounds[2 * slot], least);
      this.#bounds[2 * slot + 1] = Math.max(this.#bounds[2 * slot + 1], parts[at + MAX + axis] + shift);
      const low = this.#lowSums[slot] + parts[at + SUM + axis] + area * (shift % BASE);
      this.#highSums[slot] += area * Math.floor(shift / BASE) + Math.floor(low / BASE);
      this.#lowSums[slot] = low % BASE;
    }
  }

  /** Fills a row, but for its values. */
  write(component: number, rows: Float64Array, at: number): void {
    const area = this.areas[component];
    rows[at + AREA] = area;
    for (let axis = 0; axis < 3; axis++) {
      const slot = 3 * component + axis;
      const [high, low] = [this.#highSums[slot], this.#lowSums[slot]];
      const sum = high * BASE + low;
      rows[at + MIN + axis] = this.#bounds[2 * slot];
      rows[at + MAX + axis] = this.#bounds[2 * slot + 1];
      rows[at + CENTROID + axis] = Number.isSafeInteger(sum)
        ? sum / area
        : centroidOf(BigInt(high) * BigInt(BASE) + BigInt(low), area);
    }
  }
}
