import type { Batch } from './batch.js';
import type { FormatFlags } from './flags/shared.js';
import { CsvFormat } from './formats/csv.js';
import { GeoJsonFormat, JsonFormat } from './formats/json.js';
import { TableFormat } from './formats/table.js';
import type { Format, Report } from './report.js';
import type { Task } from './task.js';
import type { Terminal } from './terminal.js';

function formatFor({ json, csv, geojson }: FormatFlags, { isSeveral }: Batch, { streams }: Terminal): Format {
  if (json) return new JsonFormat(isSeveral);
  if (geojson) return new GeoJsonFormat(isSeveral);
  return csv ? new CsvFormat(streams.stdout.isTTY === true) : new TableFormat();
}

export type Print = <Row extends object>(report: Report<Row>) => Promise<void>;

/** Runs a batch whose work prints a report for each file, in the format that the flags ask for. */
export async function printEach(
  batch: Batch,
  flags: FormatFlags,
  terminal: Terminal,
  work: (task: Task, print: Print) => Promise<void>,
): Promise<void> {
  const format = formatFor(flags, batch, terminal);
  await batch.run((task) =>
    work(task, async (report) => {
      task.step('printing');
      for await (const text of format.write(report)) await terminal.print(text);
    }),
  );
  if (format.end) await terminal.print(format.end());
}
