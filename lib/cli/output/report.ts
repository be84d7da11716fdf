import type { Image } from '../../image/image.js';

export type Cell = number | number[] | undefined;

/** A column of the table and of CSV. JSON has the rows themselves. */
export type Column<Row> = [name: string, cellOf: (row: Row) => Cell];

/** What is printed about one file. */
export interface Report<Row extends object> {
  file: string;
  shape: Omit<Image, 'data'>;
  /** What a row is. Its plural is the rows' key in JSON. */
  noun: 'component' | 'pair' | 'point';
  /** Left out where it is known only at the end. */
  count?: number;
  /** More of JSON's fields. */
  fields?: object;
  columns: Column<Row>[];
  /** The columns that nobody asked for, which a CSV under another file's header does without. */
  spareColumns?: string[];
  /** The rows, a few thousand at a time, so that they never all exist at once. */
  pieces: Iterable<Row[]> | AsyncIterable<Row[]>;
  /** The JSON of a row's outline or mask, in pieces, since one alone can be larger than a string. */
  regionOf?: (row: Row) => Iterable<string>;
  /** The coordinate system of the outlines, as GeoJSON names it. */
  crs?: object;
  svg?: Iterable<string>;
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

const CHARACTERS_AT_ONCE = 1 << 16;

/** Gathers short texts into pieces that are worth a write. */
export function* gathered(texts: Iterable<string>): Generator<string> {
  let piece = '';
  for (const text of texts) {
    piece += text;
    if (piece.length < CHARACTERS_AT_ONCE) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
