// What the flags do to a picture before its threshold, and to the mask after it.
import type { Image, Mask } from '../../image/image.js';
import { blurAsync } from '../../masks/blur.js';
import { closingAsync, openingAsync } from '../../masks/morphology.js';
import { subtractBackgroundAsync } from '../../masks/subtract-background.js';
import type { ForegroundFlags } from './foreground-flags.js';
import { greyOf } from './images.js';
import { noteLength } from './lengths.js';
import { fixedRule } from './rules.js';
import { levelsOf, type Subject } from './subject.js';
import { isFloat, scatteredIndices } from './survey.js';
import type { Task } from './task.js';

const SAMPLE_PIXELS = 1 << 15;

/** The median height over the typical one. It is low where a few objects stand on a level ground. */
function groundLevel({ data }: Image): number {
  const heights: number[] = [];
  for (const index of scatteredIndices(data.length)) {
    if (Number.isFinite(data[index]) && heights.push(data[index]) === SAMPLE_PIXELS) break;
  }
  const rootMeanSquare = Math.sqrt(heights.reduce((sum, height) => sum + height ** 2, 0) / heights.length);
  return rootMeanSquare > 0
    ? Float64Array.from(heights).sort()[heights.length >> 1] / rootMeanSquare
    : Infinity;
}

async function levelled({ task, flags }: Subject, grey: Image, radius: number): Promise<Image> {
  task.step('levelling the light');
  noteLength(task, '--subtract-background', radius, grey);
  if (flags.direction) return subtractBackgroundAsync(grey, radius, { direction: flags.direction });
  const bright = await subtractBackgroundAsync(grey, radius, { direction: 'bright' });
  const dark = await subtractBackgroundAsync(grey, radius, { direction: 'dark' });
  const isDark = groundLevel(dark) < groundLevel(bright);
  const [taken, other] = isDark ? ['dark', 'bright'] : ['bright', 'dark'];
  task.note(
    `the objects look ${taken}, and values are now their contrast. If they are not, add --direction ${other}`,
  );
  return isDark ? dark : bright;
}

/** Sauvola's default comes from the type of the samples, which a blur turns into floats. */
function halfRange(image: Image): number | undefined {
  return isFloat(image) ? undefined : (2 ** (8 * image.data.BYTES_PER_ELEMENT) - 1) / 2;
}

export async function filtered(subject: Subject): Promise<Subject> {
  const { task, image, flags, clearPixels } = subject;
  const { blur, subtractBackground, otsu, sauvola, sauvolaRange = halfRange(image) } = flags;
  const hasThreshold = otsu || sauvola || fixedRule(flags);
  // The shape of a cut-out is in its alpha.
  const isCutOut =
    clearPixels === 'some' && !hasThreshold && !subtractBackground && flags.channel === undefined;
  let grey = isCutOut ? greyOf(image, 'alpha') : levelsOf(subject);
  if (blur) {
    task.step('blurring');
    noteLength(task, '--blur', blur, grey);
    grey = await blurAsync(grey, blur);
  }
  if (subtractBackground) grey = await levelled(subject, grey, subtractBackground);
  const objectsAreBright = isCutOut || subtractBackground ? true : undefined;
  return {
    task,
    image: grey,
    flags: { ...flags, channel: undefined, otsu: otsu ?? objectsAreBright, sauvolaRange },
    clearPixels: 'none',
  };
}

export async function openedAndClosed(
  task: Task,
  mask: Mask,
  { open, close }: ForegroundFlags,
): Promise<Mask> {
  if (open) noteLength(task, '--open', open, mask);
  if (close) noteLength(task, '--close', close, mask);
  const opened = open ? await openingAsync(mask, open) : mask;
  return close ? closingAsync(opened, close) : opened;
}
