// Each check returns its value, narrowed, or throws a coded error that names it.
import { describe, withCode, wrongType, wrongValue } from './errors.js';

export function checkObject(name: string, value: unknown, expected = 'an object'): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value) || ArrayBuffer.isView(value)) {
    throw wrongType(name, expected, value);
  }
  return value as Record<string, unknown>;
}

/** Reads each known option once, and refuses the others. */
export function checkOptions<Key extends string>(
  options: unknown,
  known: readonly Key[],
  name = 'options',
): Partial<Record<Key, unknown>> {
  const values: Partial<Record<Key, unknown>> = {};
  if (options === undefined) return values;
  const given = checkObject(name, options);
  for (const key in given) {
    if (!known.includes(key as Key)) {
      const allowed = known.length > 0 ? `only ${known.join(', ')}` : 'nothing more';
      const message = `Expected ${name} to have ${allowed}, but received ${describe(key)}`;
      throw withCode(new TypeError(message), 'ERR_ISLETS_UNKNOWN_OPTION');
    }
    values[key as Key] = given[key];
  }
  return values;
}

/** For a function that serves as the callback of an array's `map`, which passes an index in the options' place. */
export function withoutIndex<Options>(options: Options | number): Options | undefined {
  return typeof options === 'number' ? undefined : options;
}

/** For a method that has no options. `extra` holds what came after its last argument. */
export function checkNoMore(method: string, extra: readonly unknown[]): void {
  const given = extra.find((value) => value !== undefined);
  const isCallback = typeof extra[0] === 'number' && typeof extra[1] === 'object';
  if (given === undefined || isCallback) return;
  const message = `Expected no further argument to ${method}, but received ${describe(given)}`;
  throw withCode(new TypeError(message), 'ERR_ISLETS_UNKNOWN_OPTION');
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value !== 'boolean') throw wrongType(name, 'true or false', value);
  return value;
}

function describeRange(noun: string, least: number, most: number): string {
  const hasMost = most < Number.MAX_SAFE_INTEGER;
  if (least === -Infinity) return hasMost ? `${noun} of at most ${most}` : noun;
  return hasMost ? `${noun} from ${least} to ${most}` : `${noun} of at least ${least}`;
}

/** Bounds are inclusive. NaN never passes. */
export function checkNumber(name: string, value: unknown, least = -Infinity, most = Infinity): number {
  if (typeof value === 'number' && value >= least && value <= most) return value;
  throw (typeof value === 'number' ? wrongValue : wrongType)(
    name,
    describeRange('a number', least, most),
    value,
  );
}

export function checkFinite(name: string, value: unknown, least = -Infinity, most = Infinity): number {
  const number = checkNumber(name, value, least, most);
  if (!Number.isFinite(number)) throw wrongValue(name, 'finite', value);
  return number;
}

export function checkPositive(name: string, value: unknown): number {
  const number = checkFinite(name, value);
  if (number <= 0) throw wrongValue(name, 'above 0', value);
  return number;
}

export function checkInteger(
  name: string,
  value: unknown,
  least = 0,
  most = Number.MAX_SAFE_INTEGER,
): number {
  // Adding 0 turns -0 into 0.
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most)
    return value + 0;
  const expected = describeRange('a whole number', least, most);
  throw (typeof value === 'number' ? wrongValue : wrongType)(name, expected, value);
}

export function checkOneOf<const Choice>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  const isRightType = choices.some((choice) => typeof choice === typeof value);
  throw (isRightType ? wrongValue : wrongType)(name, `one of ${choices.map(describe).join(', ')}`, value);
}

export function checkFunction<Callback>(name: string, value: Callback): Callback {
  if (typeof value !== 'function') throw wrongType(name, 'a function', value);
  return value;
}

/** Copies an array or typed array that has one of the given lengths, checking each item. */
export function checkTuple(
  name: string,
  value: unknown,
  lengths: readonly number[],
  checkItem: (name: string, item: unknown) => number,
): number[] {
  const expected = `an array of ${lengths.join(' or ')} numbers`;
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) throw wrongType(name, expected, value);
  const items = value as ArrayLike<unknown>;
  const { length } = items;
  if (!lengths.includes(length)) throw wrongValue(name, expected, value);
  return Array.from({ length }, (_, index) => checkItem(`${name}[${index}]`, items[index]));
}

export const MAX_THREADS = 1024;

/** Returns 0 for "as many as pay off". */
export function checkThreads(threads: unknown): number {
  return threads === undefined ? 0 : Math.min(checkInteger('threads', threads, 1), MAX_THREADS);
}

/** Of options that may hold nothing else. */
export function threadsIn(options: unknown): unknown {
  return checkOptions(options, ['threads']).threads;
}

export interface ThreadOptions {
  /** How many threads share the work. Default: as many as pay off. The result never depends on it. */
  threads?: number;
}
