// From an image and the foreground flags to the pixels that count.
import type { Rule } from '../../image/criteria.js';
import type { Image, Mask } from '../../image/image.js';
import { thresholdAsync } from '../../masks/threshold.js';
import { cutOutChoice, labelImageChoice, maskChoice, otsuChoice } from './choice.js';
import type { ForegroundFlags } from './foreground-flags.js';
import { isLabelImage } from './label-image.js';
import { announce, fixedOrNonZero, fixedRule } from './rules.js';
import { type Foreground, levelsOf, type Subject, subjectOf } from './subject.js';
import { someValues } from './survey.js';
import type { Task } from './task.js';
import { amongVisible } from './transparency.js';

function passing({ image, clearPixels }: Subject, rule: Rule | undefined): Foreground {
  return { image, criteria: clearPixels === 'some' ? amongVisible(rule) : rule };
}

/** The image itself or its palette's indices, if they are ids or classes. */
async function idsOf({ task, image, flags }: Subject, grey: Image): Promise<Image | undefined> {
  if (task.isLossy || flags.invert) return undefined;
  if (!task.readIndices || flags.channel !== undefined) {
    const values = image.transform && image.channels === 2 ? grey : image;
    return isLabelImage(values) ? values : undefined;
  }
  const indices = await task.readIndices();
  return isLabelImage(indices, image) ? indices : undefined;
}

async function chosen(subject: Subject, keepsIds: boolean): Promise<Foreground> {
  const { task, image, flags, clearPixels } = subject;
  const cutOut = () => ({ image, criteria: announce(task, cutOutChoice(image, flags), flags) });
  // On a map, alpha only marks where data is missing.
  if (clearPixels === 'some' && flags.channel === undefined && !image.transform) return cutOut();
  const grey = levelsOf(subject);
  const values = someValues(grey, 3);
  // Only a picture with nothing under its alpha of 0 is really empty.
  if (clearPixels === 'all' && flags.channel === undefined && values.length < 2) return cutOut();
  const mask = maskChoice(grey, values, clearPixels === 'all' ? { ...flags, ignoreAlpha: true } : flags);
  if (mask) return passing(subject, announce(task, mask, flags));
  const ids = await idsOf(subject, grey);
  if (!ids) return passing(subject, announce(task, otsuChoice(image, grey, flags), flags));
  if (!keepsIds) return { image: ids, criteria: announce(task, labelImageChoice(flags), flags) };
  task.note(
    'it is a label image, so every id but 0 counts, and touching ids stay apart (--join equal). --otsu thresholds it as a picture',
  );
  return { image: ids, criteria: undefined, holdsIds: true };
}

const isFiltered = ({ blur, subtractBackground }: ForegroundFlags): boolean =>
  Boolean(blur || subtractBackground);

async function thresholded(subject: Subject, keepsIds: boolean): Promise<Foreground> {
  const { task, image, flags } = subject;
  if (flags.sauvola) return (await import('./ink.js')).inkOf(subject);
  const fixed = fixedRule(flags);
  if (fixed) return passing(subject, fixed);
  if (!flags.otsu && !isFiltered(flags)) return chosen(subject, keepsIds);
  return passing(subject, announce(task, otsuChoice(image, levelsOf(subject), flags), flags));
}

/** Follows the flags. With none, it chooses, and says what it chose. Without `keepsIds`, all ids are one mask. */
export async function findForeground(
  task: Task,
  image: Image,
  flags: ForegroundFlags,
  keepsIds = false,
): Promise<Foreground> {
  let subject = subjectOf(task, image, flags);
  if (isFiltered(flags)) subject = await (await import('./filters.js')).filtered(subject);
  task.step('finding the foreground');
  if (!flags.open && !flags.close) return thresholded(subject, keepsIds);
  const mask = await maskOf(await thresholded(subject, false));
  return {
    image: await (await import('./filters.js')).openedAndClosed(task, mask, flags),
    criteria: undefined,
  };
}

/** For an atlas or a label image, which is no picture to threshold unless the flags say so. */
export function foregroundOfValues(
  task: Task,
  image: Image,
  flags: ForegroundFlags,
  reason: string,
): Foreground {
  const subject = subjectOf(task, image, flags);
  return passing(subject, fixedOrNonZero(task, subject.flags, reason));
}

export function maskOf({ image, criteria }: Foreground): Promise<Mask> {
  return thresholdAsync(image, criteria);
}
