import { checkLocation, isZarr } from '../../../io/zarr/location.js';
import { checkRequest } from '../../../zarr/options.js';
import { labelSource } from '../../../zarr/run.js';
import { discardScratch } from '../../../zarr/scratch.js';
import { openZarrSource, type Source, streamSource } from '../../../zarr/source.js';
import type { ZarrTable } from '../../../zarr/table.js';
import { spell } from '../../flags/rules.js';
import { Batch } from '../../input/batch.js';
import { connectivityFor } from '../../input/images.js';
import { displayName, expand, STDIN } from '../../input/paths.js';
import { inputOptions } from '../../input/read-options.js';
import { criteriaUnseen } from '../../input/rules.js';
import type { Task } from '../../input/task.js';
import { type ComponentRow, componentColumns, DEPTH_COLUMNS, rowOf } from '../../output/component-rows.js';
import { printEach } from '../../output/print.js';
import { FileError, UsageError } from '../../terminal/errors.js';
import type { Terminal } from '../../terminal/terminal.js';
import { progressOf } from './block-progress.js';
import type { LabelFlags } from './flags.js';

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function blockFor({ frame: { depth } }: Source, { block }: LabelFlags): number[] | undefined {
  if (!block) return undefined;
  if (block.depth === undefined && (depth ?? 1) > 1)
    throw new FileError('It is a volume, so --block needs WxHxD');
  if (block.depth !== undefined && depth === undefined)
    throw new FileError('It is a 2D image, so --block needs WxH');
  return [block.width, block.height, ...(block.depth === undefined ? [] : [block.depth])];
}

function label(task: Task, source: Source, flags: LabelFlags, terminal: Terminal): Promise<ZarrTable> {
  const criteria = criteriaUnseen(task, source.volume, flags, 'blocks');
  const { labels, overwrite, scratch, queue, join, minArea } = flags;
  const request = checkRequest({
    ...{ overwrite, scratch, queue, join, minArea },
    output: labels && expand(labels, task.file),
    criteria,
    connectivity: connectivityFor(source.frame, flags),
    block: blockFor(source, flags),
    onProgress: progressOf(task, terminal.streams.stderr.isTTY === true && process.env.TERM !== 'dumb'),
  });
  return labelSource(source, { ...request, choice: { spell } });
}

async function openAndLabel(task: Task, flags: LabelFlags, terminal: Terminal): Promise<ZarrTable> {
  const location = task.file === STDIN ? undefined : checkLocation('the input', task.file);
  if (location && isZarr(location)) {
    if (flags.raw) throw new FileError('It is a Zarr, so it takes no --raw');
    const source = await openZarrSource(location, { ...inputOptions(flags), keepColours: false });
    if (typeof task.channel === 'number') task.channel = undefined;
    return label(task, source, flags, terminal);
  }
  const opened = await task.openStream();
  try {
    return await label(task, streamSource(opened, location), flags, terminal);
  } finally {
    opened.stream.destroy();
  }
}

async function* rowsOf(table: ZarrTable): AsyncGenerator<ComponentRow[]> {
  for await (const piece of table.pieces()) yield piece.map(rowOf);
}

function checkOutputsDiffer({ files }: Batch, { labels }: LabelFlags): void {
  const owners = new Map<string, string>();
  for (const file of labels === undefined ? [] : files) {
    const output = checkLocation('--labels', expand(labels as string, file));
    const rival = owners.get(output);
    if (rival !== undefined) {
      const both = `${displayName(rival)} and ${displayName(file)}`;
      throw new UsageError(
        `--labels of ${both} would both be written to ${output}. {name} stands for each input's own`,
      );
    }
    owners.set(output, file);
  }
}

/** `islets label` for Zarr, which labels block by block, and then prints the stored table. */
export async function labelInBlocks(files: string[], flags: LabelFlags, terminal: Terminal): Promise<void> {
  const batch = new Batch(files, flags, terminal, {
    readsOtherwise: true,
    writesOtherwise: flags.labels !== undefined,
  });
  checkOutputsDiffer(batch, flags);
  for (const signal of ENDING_SIGNALS) process.prependOnceListener(signal, discardScratch);
  try {
    await printEach(batch, flags, terminal, async (task, print) => {
      const table = await openAndLabel(task, flags, terminal);
      try {
        await print({
          file: task.file,
          shape: table,
          noun: 'component',
          count: table.count,
          columns: componentColumns(table, flags.join === 'equal'),
          spareColumns: table.depth === 1 ? [...DEPTH_COLUMNS] : [],
          pieces: rowsOf(table),
        });
      } finally {
        await table.close();
      }
    });
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, discardScratch);
  }
}
