// Which labels each of a Labeling's selections keeps, in their new order.
import type { Shape } from '../image/image.js';
import { allocate, type PixelArray } from '../image/pixel-array.js';
import {
  checkBoolean,
  checkFunction,
  checkInteger,
  checkNumber,
  checkOptions,
  type ThreadOptions,
  threadsIn,
} from '../support/checks.js';
import { unsupported, withCode, wrongType, wrongValue } from '../support/errors.js';
import { forEachIndex, forEachItem, type Steps } from '../support/steps.js';
import type { Backend } from './backend.js';
import { type Component, touchesBorder } from './component.js';
import { inReadingOrder } from './reading/order.js';
import { sortedByKey, sortedWith } from './sort.js';
import type { Stats } from './stats.js';

/** Exactly one way to say what is small. */
export type RemoveSmallOptions = ThreadOptions &
  (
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
      }
  );

export interface KeepLargestOptions extends ThreadOptions {
  /** Keeps the largest of each `value`, such as each class of a class map. Default: false. */
  perValue?: boolean;
}

/** Negative if `a` comes first, positive if `b` does, and 0 to keep their order. */
export type Comparator = (a: Component, b: Component) => number;

/** What a selection reads of a `Labeling`. */
interface Table extends Shape {
  count: number;
  stats: Stats;
  values?: PixelArray;
  get(label: number): Component;
}

/** A selection whose arguments have been checked. */
export interface Selection {
  choose(table: Table, backend: Backend): Steps<Uint32Array>;
  threads: unknown;
  /** It may take long even among few components. */
  isSlow?: boolean;
}

const SMALLNESS = ['minArea', 'fractionOfPixels', 'fractionOfLargest'] as const;

export function checkValues({ values }: Pick<Table, 'values'>, purpose: string): PixelArray {
  if (values !== undefined) return values;
  throw unsupported(
    `Expected components with values for ${purpose}, but these have none. Use label with join: 'equal', or fromLabels`,
  );
}

function* labelsWhere(count: number, keep: (label: number) => unknown): Steps<Uint32Array> {
  const kept = allocate(Uint32Array, count);
  let length = 0;
  yield* forEachIndex(1, count + 1, (label) => {
    if (keep(label)) kept[length++] = label;
  });
  return kept.subarray(0, length);
}

function allLabels(count: number): Steps<Uint32Array> {
  return labelsWhere(count, () => true);
}

function largestFirst(labels: Uint32Array, area: Uint32Array): Steps<Uint32Array> {
  return sortedByKey(labels, (label) => ~area[label]);
}

export function passing(predicate: (component: Component) => unknown, options: unknown): Selection {
  checkFunction('predicate', predicate);
  const passes = (component: Component): unknown => {
    const verdict = predicate(component);
    // A promise is truthy, so it would keep everything.
    if (verdict instanceof Promise) throw wrongType("the predicate's result", 'known at once', verdict);
    return verdict;
  };
  return {
    choose: (table) => labelsWhere(table.count, (label) => passes(table.get(label))),
    threads: threadsIn(options),
    isSlow: true,
  };
}

export function offBorder(options: unknown): Selection {
  return {
    choose: ({ count, stats, width, height, depth }) => {
      const shape = { width, height, depth };
      return labelsWhere(count, (label) => !touchesBorder(stats, label, shape));
    },
    threads: threadsIn(options),
  };
}

function* leastAreaBeyondShare(area: Uint32Array, share: number): Steps<number> {
  // Distinct areas are few, since they add up to no more than the image.
  const pixelsBySize = new Map<number, number>();
  let foreground = 0;
  yield* forEachItem(area.subarray(1), (size) => {
    pixelsBySize.set(size, (pixelsBySize.get(size) ?? 0) + size);
    foreground += size;
  });
  let removed = 0;
  for (const [size, pixels] of [...pixelsBySize].sort(([a], [b]) => a - b)) {
    removed += pixels;
    if (removed / foreground > share) return size;
  }
  return Infinity;
}

export function notSmall(options: unknown): Selection {
  const given = checkOptions(options, [...SMALLNESS, 'threads']);
  const names = SMALLNESS.filter((name) => given[name] !== undefined);
  if (names.length !== 1) {
    const message = `Expected exactly one of ${SMALLNESS.join(', ')}, but received ${names.join(' and ') || 'none'}`;
    throw withCode(new TypeError(message), 'ERR_ISLETS_INVALID_TYPE');
  }
  const [name] = names;
  const limit = checkNumber(name, given[name], 0, name === 'minArea' ? Infinity : 1);
  function* choose({ count, stats: { area } }: Table): Steps<Uint32Array> {
    if (name === 'fractionOfLargest') {
      let most = 0;
      yield* forEachItem(area.subarray(1), (size) => {
        most = Math.max(most, size);
      });
      return yield* labelsWhere(count, (label) => area[label] / most >= limit);
    }
    const least = name === 'minArea' ? limit : yield* leastAreaBeyondShare(area, limit);
    return yield* labelsWhere(count, (label) => area[label] >= least);
  }
  return { choose, threads: given.threads };
}

/** In no given order. Only those whose areas have as many bits as the k-th largest, or more, need sorting. */
function* largestOfAll({ count, stats: { area } }: Table, k: number): Steps<Uint32Array> {
  const byLeadingZeros = new Uint32Array(33);
  yield* forEachIndex(1, count + 1, (label) => byLeadingZeros[Math.clz32(area[label])]++);
  let zeros = 0;
  for (let found = 0; found < k && zeros < 32; ) found += byLeadingZeros[++zeros];
  const candidates = yield* labelsWhere(count, (label) => Math.clz32(area[label]) <= zeros);
  return (yield* largestFirst(candidates, area)).subarray(0, k);
}

/** In no given order. Sorting by each byte of the values brings equal ones together, whatever their type. */
function* largestOfEachValue(table: Table, k: number): Steps<Uint32Array> {
  const values = checkValues(table, 'perValue');
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const size = bytes.length / (table.count + 1);
  let labels = yield* largestFirst(yield* allLabels(table.count), table.stats.area);
  for (let byte = 0; byte < size; byte++)
    labels = yield* sortedByKey(labels, (label) => bytes[label * size + byte]);

  const haveOneValue = (a: number, b: number): boolean => {
    for (let byte = 0; byte < size; byte++)
      if (bytes[a * size + byte] !== bytes[b * size + byte]) return false;
    return true;
  };
  let [length, rank, previous] = [0, 0, 0];
  yield* forEachItem(labels, (label) => {
    if (!haveOneValue(previous, label)) rank = 0;
    if (rank++ < k) labels[length++] = label;
    previous = label;
  });
  return labels.subarray(0, length);
}

export function largest(k: number, options: unknown): Selection {
  checkInteger('k', k);
  const { perValue = false, threads } = checkOptions(options, ['perValue', 'threads']);
  const find = checkBoolean('perValue', perValue) ? largestOfEachValue : largestOfAll;
  return {
    *choose(table) {
      return yield* sortedByKey(yield* find(table, k), (label) => label);
    },
    threads,
  };
}

export function bySize(options: unknown): Selection {
  return {
    *choose({ count, stats }) {
      return yield* largestFirst(yield* allLabels(count), stats.area);
    },
    threads: threadsIn(options),
  };
}

export function inOrder(order: 'reading' | Comparator, options: unknown): Selection {
  if (order !== 'reading' && typeof order !== 'function') {
    throw (typeof order === 'string' ? wrongValue : wrongType)('order', '"reading" or a comparator', order);
  }
  function* choose(table: Table, backend: Backend): Steps<Uint32Array> {
    const labels = yield* allLabels(table.count);
    if (order === 'reading') return yield* inReadingOrder(labels, table.stats, table);
    backend.checkRoomFor?.(table.count);
    const components: Component[] = [];
    yield* forEachItem(labels, (label) => components.push(table.get(label)));
    return yield* sortedWith(labels, (a, b) =>
      checkNumber("the comparator's result", order(components[a - 1], components[b - 1])),
    );
  }
  return { choose, threads: threadsIn(options), isSlow: true };
}
