// Runs a subcommand that finds components, from reading each file to printing its rows.
import type { Image } from '../../image/image.js';
import type { Labeling } from '../../label/labeling.js';
import type { Measurement } from '../../label/measurement.js';
import { Batch, type Plan } from '../input/batch.js';
import type { InputFlags } from '../input/flags.js';
import { cropTemplate } from '../input/paths.js';
import type { Task } from '../input/task.js';
import type { Terminal } from '../terminal/terminal.js';
import { type ComponentFlags, usesLabels } from './component-flags.js';
import { type ComponentRow, reportOn } from './component-rows.js';
import { printEach } from './print.js';
import type { Format, Report } from './report.js';

export interface Finder {
  /** Default: the file as an image. */
  read?: (task: Task) => Promise<Image>;
  /** Something to get done while a picture is being decoded. */
  prepare?: () => void;
  /** A `Measurement` will do where no flag uses the labels. `settings` go into JSON. */
  find: (task: Task, image: Image) => Promise<(Labeling | Measurement) & { settings?: object }>;
  /** Default: the one that the flags ask for. */
  format?: Format;
}

async function examine(
  task: Task,
  { read, prepare, find }: Finder,
  flags: ComponentFlags & InputFlags,
): Promise<Report<ComponentRow>> {
  const image = await (read ? read(task) : task.read(prepare));
  const uses = usesLabels(flags) ? await import('./label-uses.js') : undefined;
  uses?.checkFlagsFor(task, image, flags);
  const found = await find(task, image);
  const report =
    uses && 'labels' in found ? await uses.useLabels(task, image, found, flags) : reportOn(task.file, found);
  // An image that turns out to hold ids has values that those before it had not.
  report.spareColumns?.push('value');
  return { ...report, fields: { settings: found.settings } };
}

export async function reportComponents(
  files: string[],
  flags: ComponentFlags & InputFlags,
  terminal: Terminal,
  finder: Finder,
  { outputs = [], sideInputs = [] }: Plan = {},
): Promise<void> {
  const batch = new Batch(files, flags, terminal, {
    readsOtherwise: finder.read !== undefined,
    sideInputs: [...sideInputs, flags.intensity],
    outputs: [
      ['--labels', flags.labels],
      ['--values', flags.values],
      ['--overlay', flags.overlay],
      ['--crops', flags.crops && cropTemplate(flags.crops), { label: 1 }],
      ...outputs,
    ],
  });
  await printEach(
    batch,
    flags,
    terminal,
    async (task, print) => print(await examine(task, finder, flags)),
    finder.format,
  );
}
