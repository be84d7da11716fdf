import type { Image } from '../image/image.js';
import { labelAsync } from '../label/label.js';
import type { Labeling } from '../label/labeling.js';
import { splitTouchingAsync } from '../segment/split-touching.js';
import { reportComponents } from './components.js';
import type { LabelFlags } from './flags/label.js';
import { type Foreground, filledMaskOf, findForeground, fixedRule, nonZeroRule } from './foreground.js';
import { connectivityFor } from './images.js';
import type { Task } from './task.js';
import type { Terminal } from './terminal.js';

async function foregroundFor(task: Task, image: Image, flags: LabelFlags): Promise<Foreground> {
  const { join = 'foreground', otsu } = flags;
  if (join === 'foreground' || otsu) return findForeground(task, image, flags);
  // An atlas or a label image is no picture to threshold.
  return { image, criteria: fixedRule(flags) ?? nonZeroRule(task, flags, '--join compares values') };
}

export async function findComponents(task: Task, picture: Image, flags: LabelFlags): Promise<Labeling> {
  const connectivity = connectivityFor(picture, flags);
  let foreground = await foregroundFor(task, picture, flags);
  if (flags.fillHoles) {
    task.step('filling holes');
    foreground = { image: await filledMaskOf(foreground, connectivity), criteria: undefined };
  }
  const { image, criteria } = foreground;
  task.step(flags.splitTouching ? 'splitting' : 'labelling');
  return flags.splitTouching
    ? splitTouchingAsync(image, { criteria, connectivity, minProminence: flags.minProminence })
    : labelAsync(image, { criteria, connectivity, join: flags.join });
}

export function labelFiles(files: string[], flags: LabelFlags, terminal: Terminal): Promise<void> {
  return reportComponents(files, flags, terminal, (task, image) => findComponents(task, image, flags));
}
