// The working files hold a table as rows of doubles: the area, the least and greatest x, y and z, the centroid, and
// then any values. A part of a component has the same fields, but counts from its block's corner, and has the sums
// of its coordinates in place of a centroid.
import type { Triple } from '../io/zarr/volume.js';

export const AREA = 0;
export const MIN = 1;
export const MAX = 4;
export const CENTROID = 7;
export const SUM = CENTROID;
export const VALUE = 10;

/** Turns a part that is a whole component into its row, in place. */
export function finishPart(rows: Float64Array, at: number, origin: Triple): void {
  const area = rows[at + AREA];
  for (let axis = 0; axis < 3; axis++) {
    const shift = origin[2 - axis];
    const ownSum = rows[at + SUM + axis];
    const sum = ownSum + area * shift;
    rows[at + MIN + axis] += shift;
    rows[at + MAX + axis] += shift;
    rows[at + CENTROID + axis] = Number.isSafeInteger(sum)
      ? sum / area
      : centroidOf(BigInt(ownSum) + BigInt(area) * BigInt(shift), area);
  }
}

/** Rounds as the core does. */
export function centroidOf(sum: bigint, area: number): number {
  if (sum <= 2n ** 53n) return Number(sum) / area;
  return Number(sum / BigInt(area)) + Number(sum % BigInt(area)) / area;
}
