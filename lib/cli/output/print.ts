import type { Batch } from '../input/batch.js';
import type { Task } from '../input/task.js';
import { UsageError } from '../terminal/errors.js';
import type { Terminal } from '../terminal/terminal.js';
import type { FormatFlags } from './flags.js';
import { CsvFormat } from './formats/csv.js';
import { JsonFormat } from './formats/json.js';
import { TableFormat } from './formats/table.js';
import { type Format, gathered, type Report } from './report.js';

async function formatFor(flags: FormatFlags, batch: Batch, { streams }: Terminal): Promise<Format> {
  if (flags.csv) return new CsvFormat(streams.stdout.isTTY === true);
  if (flags.json) return new JsonFormat(batch.isSeveral);
  if (flags.geojson) return new (await import('./formats/geojson.js')).GeoJsonFormat(batch.isSeveral);
  if (flags.coco) return new (await import('./formats/coco.js')).CocoFormat(batch.files, flags.category);
  if (!flags.svg) return new TableFormat();
  if (batch.files.length > 1) throw new UsageError('--svg prints one drawing, so it takes one file');
  return {
    async *write({ svg = [] }) {
      yield* gathered(svg);
    },
  };
}

export type Print = <Row extends object>(report: Report<Row>) => Promise<void>;

/** Runs a batch whose work prints a report for each file, in the format that the flags ask for. */
export async function printEach(
  batch: Batch,
  flags: FormatFlags,
  terminal: Terminal,
  work: (task: Task, print: Print) => Promise<void>,
  ownFormat?: Format,
): Promise<void> {
  const format = ownFormat ?? (await formatFor(flags, batch, terminal));
  await batch.run((task) =>
    work(task, async (report) => {
      task.step('printing');
      for await (const text of format.write(report)) await terminal.print(text);
    }),
  );
  if (format.end) await terminal.print(format.end());
}
