import type { Format, Report } from '../report.js';
import { printable } from '../text.js';

/** One line for each file. */
export class JsonFormat implements Format {
  readonly #namesFiles: boolean;

  constructor(namesFiles: boolean) {
    this.#namesFiles = namesFiles;
  }

  async *write<Row extends object>({
    file,
    shape,
    noun,
    count,
    pieces,
  }: Report<Row>): AsyncGenerator<string> {
    const { width, height, depth } = shape;
    const head = JSON.stringify({ file: this.#namesFiles ? file : undefined, width, height, depth, count });
    yield `${printable(head.slice(0, -1))},"${noun}s":[`;
    let written = 0;
    try {
      for await (const rows of pieces) {
        if (rows.length > 0) yield (written > 0 ? ',' : '') + JSON.stringify(rows).slice(1, -1);
        written += rows.length;
      }
    } catch (error) {
      // The line stays invalid, so that it cannot pass for a result, but the next file's is unharmed.
      yield '\n';
      throw error;
    }
    yield count === undefined ? `],"count":${written}}\n` : ']}\n';
  }
}

const COLLECTION_START = '{"type":"FeatureCollection","features":[';

/** One collection for all files, with a feature on each line. */
export class GeoJsonFormat implements Format {
  readonly #namesFiles: boolean;
  #hasFiles = false;
  #hasFeatures = false;

  constructor(namesFiles: boolean) {
    this.#namesFiles = namesFiles;
  }

  async *write<Row extends object>({
    file,
    columns,
    pieces,
    geometryOf,
  }: Report<Row>): AsyncGenerator<string> {
    if (!this.#hasFiles) yield COLLECTION_START;
    this.#hasFiles = true;
    const feature = (row: Row): string => {
      const cells = Object.fromEntries(columns.map(([name, cellOf]) => [name, cellOf(row)]));
      const properties = printable(JSON.stringify(this.#namesFiles ? { file, ...cells } : cells));
      return `\n{"type":"Feature","properties":${properties},"geometry":${JSON.stringify(geometryOf?.(row))}}`;
    };
    for await (const rows of pieces) {
      yield (this.#hasFeatures ? ',' : '') + rows.map(feature).join(',');
      this.#hasFeatures = true;
    }
  }

  end(): string {
    return this.#hasFiles ? '\n]}\n' : '';
  }
}
