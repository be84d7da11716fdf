import { formatOfPath } from '../../../io/write.js';
import type { Labeling } from '../../../label/labeling.js';
import { fromLabelsAsync } from '../../../measure/from-labels.js';
import { matchAsync } from '../../../measure/match.js';
import { Batch } from '../../input/batch.js';
import { fitted, sliceFor } from '../../input/images.js';
import { displayName } from '../../input/paths.js';
import type { Task } from '../../input/task.js';
import { csvSummary, tableSummary } from '../../output/formats/summary.js';
import { FileError, UsageError } from '../../terminal/errors.js';
import type { Terminal } from '../../terminal/terminal.js';
import { printable } from '../../terminal/text.js';
import { drawErrors, type Side } from './errors-picture.js';
import type { CompareFlags } from './flags.js';
import { objectsIn } from './objects.js';
import { Pairs } from './pairs.js';
import { addedUp, SHARES, scoresOf, type Tally } from './scores.js';

async function inShapeOf(truth: Labeling, found: Labeling, name: string): Promise<Labeling> {
  const { data, width, height, depth } = found;
  const image = fitted(name, { data, width, height, depth }, truth);
  return image.depth === depth ? found : fromLabelsAsync(image);
}

async function writeErrors(task: Task, truth: Side, found: Side, flags: CompareFlags): Promise<void> {
  if (!flags.overlay) return;
  task.step('drawing the errors');
  const picture = await task.readBeside(flags.image);
  const backdrop = picture && fitted('the picture of --image', picture, truth.objects);
  const slice = sliceFor(task, truth.objects, flags.slice, formatOfPath(flags.overlay) === 'png');
  await task.writeImage(flags.overlay, await drawErrors(truth, found, backdrop, slice));
}

async function compare(truthTask: Task, foundTask: Task, flags: CompareFlags): Promise<Tally> {
  const truth = await objectsIn(truthTask, flags);
  const found = await inShapeOf(truth, await objectsIn(foundTask, flags), displayName(foundTask.file));
  truthTask.step('matching');
  const { count, a, b, iou } = await matchAsync(truth, found, { minIoU: flags.minIou });
  await writeErrors(truthTask, { objects: truth, matched: a }, { objects: found, matched: b }, flags);
  return {
    truth: truth.count,
    found: found.count,
    matched: count,
    iouSum: iou.reduce((sum, share) => sum + share, 0),
  };
}

export async function action(
  terminal: Terminal,
  truth: string,
  found: string,
  flags: CompareFlags,
): Promise<void> {
  const pairs = new Pairs(truth, found);
  const batch = new Batch([truth], flags, terminal, {
    outputs: [['--overlay', flags.overlay]],
    sideInputs: [flags.image],
    otherInputs: pairs.found,
  });
  if (batch.files.length > 1 && !pairs.areFolders)
    throw new UsageError(`Expected one file or folder, but ${truth} stands for several`);
  const summary = flags.csv ? csvSummary(terminal.streams.stdout.isTTY === true) : tableSummary(SHARES);
  let total: Tally = { truth: 0, found: 0, matched: 0, iouSum: 0 };
  await batch.run(async (task) => {
    const tally = await compare(task, batch.task(pairs.partnerOf(task.file)), flags);
    total = addedUp(total, tally);
    const { file } = task;
    const scores = scoresOf(tally);
    await terminal.print(
      flags.json ? `${printable(JSON.stringify({ file, ...scores }))}\n` : summary.row(file, scores),
    );
  });
  await terminal.print(summary.total(scoresOf(total)));
  for (const file of pairs.unpaired) terminal.fail(new FileError(`${truth} has no image of its name`), file);
}
