import type { Image } from '../../../image/image.js';
import { labelAsync, measureAsync } from '../../../label/label.js';
import type { Labeling } from '../../../label/labeling.js';
import type { Measurement } from '../../../label/measurement.js';
import type { Join } from '../../../label/options.js';
import { findForeground, foregroundOfValues } from '../../input/foreground.js';
import { connectivityFor } from '../../input/images.js';
import type { Foreground } from '../../input/subject.js';
import { someValues } from '../../input/survey.js';
import type { Task } from '../../input/task.js';
import { usesLabels } from '../../output/component-flags.js';
import { FileError } from '../../terminal/errors.js';
import { joinOf, type LabelFlags } from './flags.js';

/** A class must be one number. Only a plain `--join equal` reports the colours of a palette. */
function classesOf(task: Task, picture: Image, flags: LabelFlags): Promise<Image> | Image {
  const { sieve, perValue, values, coco } = flags;
  const needsNumbers = sieve !== undefined || perValue || values || coco;
  return needsNumbers && task.readIndices && task.channel === undefined ? task.readIndices() : picture;
}

const WHITES = [2 ** 8 - 1, 2 ** 16 - 1];

/** Among class maps, one that happens to show a single class looks like a mask, but must keep its category. */
async function soleClassOf(task: Task, picture: Image, flags: LabelFlags): Promise<Image | undefined> {
  const classes = await classesOf(task, picture, flags);
  if ((classes.channels ?? 1) > 1) return undefined;
  const value = someValues(classes, 2).find((one) => one !== 0);
  const isBlackAtFirst = picture.data
    .subarray(0, Math.min(picture.channels ?? 1, 3))
    .every((sample) => sample === 0);
  const isClass = value !== undefined && Number.isInteger(value) && value > 0 && !WHITES.includes(value);
  return isClass && isBlackAtFirst === (classes.data[0] === 0) ? classes : undefined;
}

async function foregroundFor(
  task: Task,
  picture: Image,
  flags: LabelFlags,
): Promise<Foreground & { join?: Join }> {
  const join = joinOf(flags);
  if (flags.argmax) return { ...foregroundOfValues(task, picture, flags, 'class 0 is background'), join };
  if (join !== undefined && join !== 'foreground' && !flags.otsu) {
    const classes = await classesOf(task, picture, flags);
    const reason = flags.sieve === undefined ? 'values are compared' : 'if 0 is a class, add --above -1';
    return { ...foregroundOfValues(task, classes, flags, reason), join };
  }
  const keepsIds = !join && !flags.splitTouching;
  const foreground = await findForeground(task, picture, flags, keepsIds);
  const isPlainMask = foreground.image === picture && !foreground.criteria && !foreground.holdsIds;
  if (isPlainMask && keepsIds && flags.coco && flags.category === undefined) {
    const classes = await soleClassOf(task, picture, flags);
    if (classes) return { image: classes, criteria: undefined, join: 'equal' };
  }
  return { ...foreground, join: foreground.holdsIds ? 'equal' : join };
}

function gapFor({ depth }: Image, { gap }: LabelFlags): number | number[] | undefined {
  if (gap === undefined || gap.length === 1) return gap?.[0];
  if (depth !== undefined) return [...gap, 0].slice(0, 3);
  if (gap.length > 2) throw new FileError('It is a 2D image, so --gap takes at most two values');
  return gap;
}

async function measureComponents(task: Task, picture: Image, flags: LabelFlags): Promise<Measurement> {
  const connectivity = connectivityFor(picture, flags);
  const { image, criteria, join } = await foregroundFor(task, picture, flags);
  task.step('labelling');
  return measureAsync(image, { criteria, connectivity, join });
}

export async function findComponents(task: Task, picture: Image, flags: LabelFlags): Promise<Labeling> {
  const connectivity = connectivityFor(picture, flags);
  const gap = gapFor(picture, flags);
  let { image, criteria, join = 'foreground' } = await foregroundFor(task, picture, flags);
  const holes = flags.fillHoles && (await import('../../input/holes.js'));
  if (holes && join === 'foreground') {
    task.step('filling holes');
    [image, criteria] = [await holes.filledMaskOf({ image, criteria }, connectivity), undefined];
  }
  if (flags.splitTouching) {
    task.step('splitting');
    const { splitTouchingAsync } = await import('../../../regions/split-touching.js');
    return splitTouchingAsync(image, { criteria, connectivity, minProminence: flags.minProminence });
  }
  task.step('labelling');
  let labeling = await labelAsync(image, { criteria, connectivity, join, gap });
  if (flags.sieve !== undefined) {
    task.step('sieving');
    const { sieveAsync } = await import('../../../measure/sieve.js');
    const neighbours = connectivity ?? (image.depth === undefined ? 8 : 26);
    labeling = await sieveAsync(labeling, { minArea: flags.sieve, connectivity: neighbours });
  }
  return holes && join !== 'foreground' ? holes.filledLabels(labeling, connectivity) : labeling;
}

/** Makes no label image if the table is all that the flags need. */
export function findForFlags(task: Task, picture: Image, flags: LabelFlags): Promise<Labeling | Measurement> {
  const { gap, sieve, fillHoles, splitTouching } = flags;
  const needsLabels =
    usesLabels(flags) || [gap, sieve, fillHoles, splitTouching].some((value) => value !== undefined);
  return (needsLabels ? findComponents : measureComponents)(task, picture, flags);
}
