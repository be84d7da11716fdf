import { FileError } from '../../terminal/errors.js';
import { printable } from '../../terminal/text.js';
import { type Format, gathered, type Report } from '../report.js';

/** One collection for all files, with a feature on each line. */
export class GeoJsonFormat implements Format {
  readonly #namesFiles: boolean;
  #head: string | undefined;
  #separator = '\n';

  constructor(namesFiles: boolean) {
    this.#namesFiles = namesFiles;
  }

  async *write<Row extends object>(report: Report<Row>): AsyncGenerator<string> {
    const head = `${JSON.stringify({ type: 'FeatureCollection', crs: report.crs }).slice(0, -1)},"features":[`;
    if (this.#head === undefined) {
      this.#head = head;
      yield head;
    }
    if (head !== this.#head)
      throw new FileError("Its coordinate system is not the first file's, and a collection has only one");
    for await (const rows of report.pieces) yield* gathered(this.#features(rows, report));
  }

  end(): string {
    return this.#head === undefined ? '' : '\n]}\n';
  }

  *#features<Row extends object>(rows: Row[], { file, columns, regionOf }: Report<Row>): Generator<string> {
    for (const row of rows) {
      const cells = Object.fromEntries(columns.map(([name, cellOf]) => [name, cellOf(row)]));
      const properties = printable(JSON.stringify(this.#namesFiles ? { file, ...cells } : cells));
      yield `${this.#separator}{"type":"Feature","properties":${properties},"geometry":`;
      this.#separator = ',\n';
      yield* regionOf?.(row) ?? ['null'];
      yield '}';
    }
  }
}
