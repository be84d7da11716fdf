import { printable } from '../../terminal/text.js';
import type { Format, Report } from '../report.js';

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
    fields,
    pieces,
  }: Report<Row>): AsyncGenerator<string> {
    const { width, height, depth, spacing, unit } = shape;
    const head = JSON.stringify({
      file: this.#namesFiles ? file : undefined,
      width,
      height,
      depth,
      spacing,
      unit,
      ...fields,
      count,
    });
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
