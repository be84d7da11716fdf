import { allocate, isPixelArray } from '../image/pixel-array.js';
import { checkFinite, checkObject } from '../support/checks.js';
import { allocating, type Coded, rangeError, wrongType, wrongValue } from '../support/errors.js';

/** The result of `persistence` or `trajectories`, or columns of your own. */
export interface BirthsAndDeaths {
  birth: ArrayLike<number>;
  death: ArrayLike<number>;
  /** Stands in for an infinite death. */
  extreme?: number;
}

export type Columns = [Float64Array, Float64Array];

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || isPixelArray(value);
}

export function checkList(name: string, value: unknown): ArrayLike<unknown> {
  if (!isList(value)) throw wrongType(name, 'an array of numbers', value);
  return value;
}

/** For what goes wrong when the columns of a `persistence` result are passed one by one. */
export function withDiagramHint({ code, message }: Coded<RangeError>): Coded<RangeError> {
  return rangeError(code, `${message}. Pass a result of persistence whole, as the only argument`);
}

/** Copies a list of finite numbers. */
function checkColumn(
  name: string,
  value: unknown,
  close?: (name: string, infinity: number) => number,
): Float64Array {
  const items = checkList(name, value);
  const column = allocate(Float64Array, items.length);
  for (let row = 0; row < column.length; row++) {
    let item = items[row];
    if (close && (item === Infinity || item === -Infinity)) item = close(`${name}[${row}]`, item);
    column[row] = Number.isFinite(item) ? (item as number) : checkFinite(`${name}[${row}]`, item);
  }
  return column;
}

export function checkColumns(given: Record<string, unknown>, forInfinityInSecond?: number): Columns {
  const [firstName, secondName] = Object.keys(given);
  const first = checkColumn(firstName, given[firstName]);
  const second = checkColumn(secondName, given[secondName], (name, infinity) => {
    if (forInfinityInSecond === undefined) throw withDiagramHint(wrongValue(name, 'finite', infinity));
    return forInfinityInSecond;
  });
  if (first.length !== second.length) {
    const message = `Expected ${firstName} and ${secondName} to have one length, but they have ${first.length} and ${second.length}`;
    throw rangeError('ERR_ISLETS_LENGTH_MISMATCH', message);
  }
  return [first, second];
}

/** Births and deaths, all finite. */
export function closedPairs(diagram: unknown): Columns {
  const { birth, death, extreme } = checkObject('diagram', diagram, 'an object with birth and death');
  return checkColumns({ birth, death }, extreme === undefined ? undefined : checkFinite('extreme', extreme));
}

/** The lower and the higher end of each pair. */
export function ascendingPairs(diagram: unknown): Columns {
  const [birth, death] = closedPairs(diagram);
  return allocating(() => [
    birth.map((end, row) => Math.min(end, death[row])),
    birth.map((end, row) => Math.max(end, death[row])),
  ]);
}
