// The resolution tags hold pixels a unit, as fractions of 32-bit numbers.
import type { Directory } from './tags.js';

const LARGEST = 2 ** 32 - 1;
const NO_UNIT = 1;

/** A pixel's width and height. */
export function sidesOf({ xResolution, yResolution }: Directory): number[] {
  return [xResolution, yResolution].map((fraction) => (fraction ? fraction[1] / fraction[0] : 1));
}

/** The last convergent of the continued fraction that fits. */
function resolutionOf(side: number): Uint32Array {
  let [before, best] = [
    [0, 1],
    [1, 0],
  ];
  for (let rest = side; best[0] / best[1] !== side; rest = 1 / (rest % 1)) {
    const next = best.map((part, index) => Math.floor(rest) * part + before[index]);
    if (!next.every((part) => part <= LARGEST)) break;
    [before, best] = [best, next];
  }
  const [units, pixels] = best;
  return Uint32Array.of(units === 0 ? LARGEST : pixels || 1, pixels === 0 ? LARGEST : units || 1);
}

/** The description names the unit. */
export function resolutionTags([x, y]: number[]): Directory {
  return {
    xResolution: resolutionOf(x),
    yResolution: resolutionOf(y),
    resolutionUnit: Uint16Array.of(NO_UNIT),
  };
}
