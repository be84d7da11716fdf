import { STDIN } from '../../input/paths.js';
import { FileError } from '../../terminal/errors.js';
import { printable } from '../../terminal/text.js';
import type { Cell, Format, Report } from '../report.js';
import { TextBuffer } from './text-buffer.js';

// Spreadsheets skip blanks before a formula, and some take its full-width signs too.
const FORMULA_START = /^[\s\p{Cc}=+\-@＝＋－＠]/u;

/** A path that starts like a formula gets `./`, which makes it text and still names the file. */
export function fileCell(name: string, isForTerminal: boolean): string {
  const file = isForTerminal ? printable(name) : name;
  const text = file !== STDIN && FORMULA_START.test(file) ? `./${file}` : file;
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Empty where JSON has null. A list is in brackets, so that it never starts with a minus. */
export function numberCell(cell: Cell): string {
  if (Array.isArray(cell)) return `[${cell.join(' ')}]`;
  return Number.isFinite(cell) ? String(cell) : '';
}

/** One table for all files, under the first one's header. */
export class CsvFormat implements Format {
  readonly #isForTerminal: boolean;
  readonly #text = new TextBuffer();
  #header: string[] | undefined;

  constructor(isForTerminal: boolean) {
    this.#isForTerminal = isForTerminal;
  }

  async *write<Row extends object>({
    file,
    columns,
    spareColumns = [],
    pieces,
  }: Report<Row>): AsyncGenerator<string> {
    const byName = new Map(columns);
    if (!this.#header) {
      this.#header = [...byName.keys()];
      yield `file,${this.#header.join(',')}\n`;
    }
    const header = this.#header;
    const extra = [...byName.keys()].filter((name) => !header.includes(name) && !spareColumns.includes(name));
    if (extra.length > 0) {
      throw new FileError(
        `The CSV has no ${extra.join(', ')}. Give 2D images and volumes separately, or use --json`,
      );
    }
    const cells = header.map((name) => byName.get(name));
    const start = Buffer.from(fileCell(file, this.#isForTerminal));
    for await (const rows of pieces) yield this.#linesOf(rows, start, cells);
  }

  #linesOf<Row>(rows: Row[], start: Uint8Array, cells: (((row: Row) => Cell) | undefined)[]): string {
    const text = this.#text;
    for (const row of rows) {
      text.addBytes(start);
      for (const cellOf of cells) {
        const cell = cellOf?.(row);
        text.addAscii(',');
        if (typeof cell === 'number' && cell >>> 0 === cell) text.addUint32(cell);
        else text.addAscii(numberCell(cell));
      }
      text.addAscii('\n');
    }
    return text.take();
  }
}
