import { FileError } from '../errors.js';
import { STDIN } from '../paths.js';
import type { Cell, Format, Report } from '../report.js';
import { printable } from '../text.js';

// Spreadsheets skip blanks before a formula, and some take its full-width signs too.
const FORMULA_START = /^[\s\p{Cc}=+\-@＝＋－＠]/u;

/** A path that starts like a formula gets `./`, which makes it text and still names the file. */
function fileCell(file: string): string {
  const text = file !== STDIN && FORMULA_START.test(file) ? `./${file}` : file;
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Empty where JSON has null. A list is in brackets, so that it never starts with a minus. */
function numberCell(cell: Cell): string {
  if (Array.isArray(cell)) return `[${cell.join(' ')}]`;
  return Number.isFinite(cell) ? String(cell) : '';
}

/** One table for all files, under the first one's header. */
export class CsvFormat implements Format {
  readonly #isForTerminal: boolean;
  #header: string[] | undefined;

  constructor(isForTerminal: boolean) {
    this.#isForTerminal = isForTerminal;
  }

  async *write<Row extends object>({ file, columns, pieces }: Report<Row>): AsyncGenerator<string> {
    const byName = new Map(columns);
    if (!this.#header) {
      this.#header = [...byName.keys()];
      yield `file,${this.#header.join(',')}\n`;
    }
    const header = this.#header;
    const extra = [...byName.keys()].filter((name) => !header.includes(name));
    if (extra.length > 0) {
      throw new FileError(
        `The CSV has no ${extra.join(', ')}. Give 2D images and volumes separately, or use --json`,
      );
    }
    const cells = header.map((name) => byName.get(name));
    const start = fileCell(this.#isForTerminal ? printable(file) : file);
    for await (const rows of pieces) {
      yield rows
        .map((row) => `${start},${cells.map((cellOf) => numberCell(cellOf?.(row))).join(',')}\n`)
        .join('');
    }
  }
}
