import { allocate } from '../image/pixel-array.js';

/** The most that can be added at once. */
export const LARGEST_ADDEND = 2 ** 52;

/** Sums of whole numbers that stay exact past 2⁵³, as the coordinates of a very long image need. */
export class ExactSums {
  readonly #sums: Float64Array;
  readonly #carried = new Map<number, bigint>();

  constructor(length: number) {
    this.#sums = allocate(Float64Array, length);
  }

  add(index: number, amount: number): void {
    const sum = this.#sums[index] + amount;
    this.#sums[index] = sum < LARGEST_ADDEND ? sum : this.#carry(index, sum);
  }

  /** Each sum over its count, rounded as native/core/label/totals.h does. */
  means(counts: Uint32Array): Float64Array {
    const means = this.#sums.map((sum, index) => sum / counts[index]);
    for (const [index, carried] of this.#carried) {
      const sum = carried + BigInt(this.#sums[index]);
      const count = counts[index];
      means[index] =
        sum <= 2n ** 53n
          ? Number(sum) / count
          : Number(sum / BigInt(count)) + Number(sum % BigInt(count)) / count;
    }
    return means;
  }

  #carry(index: number, sum: number): 0 {
    this.#carried.set(index, (this.#carried.get(index) ?? 0n) + BigInt(sum));
    return 0;
  }
}
