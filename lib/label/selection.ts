// Which labels each of a Labeling's selections keeps, in their new order.
import { checkNumber, checkOptions } from '../support/checks.js';
import { withCode } from '../support/errors.js';

/** Exactly one way to say what is small. */
export type RemoveSmallOptions =
  | {
      /** Removes the components with fewer pixels than this. */
      minArea: number;
    }
  | {
      /** Removes the smallest components, equal sizes together, up to this share of the foreground's pixels. */
      fractionOfPixels: number;
    }
  | {
      /** Removes the components whose area, divided by the largest one's, is less than this. */
      fractionOfLargest: number;
    };

const SMALLNESS = ['minArea', 'fractionOfPixels', 'fractionOfLargest'] as const;

export function labelsWhere(count: number, keep: (label: number) => unknown): Uint32Array {
  const kept = new Uint32Array(count);
  let length = 0;
  for (let label = 1; label <= count; label++) if (keep(label)) kept[length++] = label;
  return kept.subarray(0, length);
}

/** Largest first; equals keep their order. Distinct areas are few, so only they are sorted. */
export function labelsBySize(area: Uint32Array): Uint32Array {
  const places = new Map<number, number>();
  let place = 0;
  for (const [size, count] of countSizes(area).reverse()) {
    places.set(size, place);
    place += count;
  }
  const sorted = new Uint32Array(place);
  for (let label = 1; label < area.length; label++) {
    const next = places.get(area[label]) as number;
    sorted[next] = label;
    places.set(area[label], next + 1);
  }
  return sorted;
}

/** Each distinct area, ascending, with the number of components that have it. */
function countSizes(area: Uint32Array): [size: number, count: number][] {
  const counts = new Map<number, number>();
  for (const size of area.subarray(1)) counts.set(size, (counts.get(size) ?? 0) + 1);
  return [...counts].sort(([a], [b]) => a - b);
}

function leastAreaBeyondShare(area: Uint32Array, share: number): number {
  const sizes = countSizes(area);
  const foreground = sizes.reduce((sum, [size, count]) => sum + size * count, 0);
  let removed = 0;
  for (const [size, count] of sizes) {
    removed += size * count;
    if (removed / foreground > share) return size;
  }
  return Infinity;
}

export function labelsNotSmall(area: Uint32Array, options: RemoveSmallOptions): Uint32Array {
  const given = checkOptions(options, SMALLNESS);
  const names = SMALLNESS.filter((name) => given[name] !== undefined);
  if (names.length !== 1) {
    const message = `Expected exactly one of ${SMALLNESS.join(', ')}, but received ${names.join(' and ') || 'none'}`;
    throw withCode(new TypeError(message), 'ERR_ISLETS_INVALID_TYPE');
  }
  const [name] = names;
  const limit = checkNumber(name, given[name], 0, name === 'minArea' ? Infinity : 1);
  if (name === 'fractionOfLargest') {
    const largest = area.subarray(1).reduce((most, size) => Math.max(most, size), 0);
    return labelsWhere(area.length - 1, (label) => area[label] / largest >= limit);
  }
  const least = name === 'minArea' ? limit : leastAreaBeyondShare(area, limit);
  return labelsWhere(area.length - 1, (label) => area[label] >= least);
}
