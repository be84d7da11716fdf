import type { Shape } from '../image/image.js';

export type Cell = number | number[] | undefined;

/** A column of the table and of CSV. JSON has the rows themselves. */
export type Column<Row> = [name: string, cellOf: (row: Row) => Cell];

/** What is printed about one file. */
export interface Report<Row extends object> {
  file: string;
  shape: Shape;
  /** What a row is. Its plural is the rows' key in JSON. */
  noun: 'component' | 'pair' | 'point';
  /** Left out where it is known only at the end. */
  count?: number;
  columns: Column<Row>[];
  /** The rows, a few thousand at a time, so that they never all exist at once. */
  pieces: Iterable<Row[]> | AsyncIterable<Row[]>;
  geometryOf?: (row: Row) => object;
}

/** Turns reports into pieces of text. It may remember what it has written for earlier files. */
export interface Format {
  write<Row extends object>(report: Report<Row>): AsyncIterable<string>;
  /** What follows the last file. */
  end?(): string;
}

const ROWS_AT_ONCE = 2048;

export function* inPieces<Row>(count: number, rowAt: (index: number) => Row): Generator<Row[]> {
  for (let first = 0; first < count; first += ROWS_AT_ONCE) {
    yield Array.from({ length: Math.min(ROWS_AT_ONCE, count - first) }, (_, offset) => rowAt(first + offset));
  }
}
