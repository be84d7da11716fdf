// Turns the foreground flags into criteria, and chooses some where there are none.
import { above, allOf, below, between, type Channel, equals, not, type Rule } from '../image/criteria.js';
import type { Image, Mask } from '../image/image.js';
import type { GridConnectivity } from '../label/grid-connectivity.js';
import { fillHolesAsync } from '../segment/fill-holes.js';
import { sauvolaAsync } from '../segment/sauvola.js';
import { thresholdAsync } from '../segment/threshold.js';
import type { ForegroundFlags } from './flags/shared.js';
import { greyOf, hasAlpha } from './images.js';
import {
  anyNumber,
  firstValues,
  isBorderBright,
  isFloat,
  mayHoldClasses,
  otsuLevel,
  someArePassing,
} from './survey.js';
import type { Task } from './task.js';

/** The pixels of `image` that pass `criteria` or, with none, that are not zero. */
export interface Foreground {
  image: Image;
  criteria: Rule | undefined;
}

interface Choice {
  rule: Rule | undefined;
  /** The pixels that pass, and those that do not, in words. */
  sides: [string, string];
  reason: string;
  /** What to try if the choice is wrong. */
  advice?: string;
}

/** NaN is background either way. */
function opposite(rule: Rule | undefined, channel: Channel | undefined): Rule {
  return rule ? allOf(not(rule), anyNumber(channel)) : equals(0, { channel });
}

function oriented(rule: Rule | undefined, { invert, channel }: ForegroundFlags): Rule | undefined {
  return invert ? opposite(rule, channel) : rule;
}

/** The rule of the flags that need no look at the image, if one was given. */
export function fixedRule(flags: ForegroundFlags): Rule | undefined {
  const options = { channel: flags.channel };
  if (flags.above !== undefined) return oriented(above(flags.above, options), flags);
  if (flags.below !== undefined) return oriented(below(flags.below, options), flags);
  if (flags.between) return oriented(between(...flags.between, options), flags);
  return flags.alpha && oriented(above(0, { channel: 'alpha' }), flags);
}

function nonZero(channel: Channel | undefined, reason: string): Choice {
  const rule = channel === undefined ? undefined : opposite(equals(0, { channel }), channel);
  return { rule, sides: ['non-zero pixels', 'pixels of value 0'], reason };
}

function announce(
  task: Task,
  { rule, sides, reason, advice }: Choice,
  flags: ForegroundFlags,
): Rule | undefined {
  task.note(`the foreground is the ${sides[flags.invert ? 1 : 0]} (${reason})${advice ? `. ${advice}` : ''}`);
  return oriented(rule, flags);
}

/** For where a threshold cannot or should not be worked out. */
export function nonZeroRule(task: Task, flags: ForegroundFlags, reason: string): Rule | undefined {
  return announce(task, nonZero(flags.channel, reason), flags);
}

async function otsuChoice(image: Image, grey: Image, { otsu, channel }: ForegroundFlags): Promise<Choice> {
  const level = await otsuLevel(image, grey, channel);
  const rule = above(level, { channel });
  const [bright, dark] = [`values above ${level}`, `values up to ${level}`];
  if (otsu) return { rule, sides: [bright, dark], reason: "Otsu's threshold" };
  return isBorderBright(grey, level)
    ? {
        rule: opposite(rule, channel),
        sides: [dark, bright],
        reason: "Otsu's threshold; the border is bright",
      }
    : { rule, sides: [bright, dark], reason: "Otsu's threshold; the border is dark" };
}

/** Zero and one other value, or black and white in a signed type: -1 and 1, or -128 and 127. */
function maskChoice(values: number[], channel: Channel | undefined): Choice | undefined {
  const reason = 'it is a mask';
  if (values.filter((value) => value !== 0).length < 2) return nonZero(channel, reason);
  if (values.length > 2 || ![0, -1].includes(values[0] + values[1])) return undefined;
  return { rule: above(0, { channel }), sides: ['values above 0', 'values below 0'], reason };
}

async function choose(image: Image, flags: ForegroundFlags): Promise<Choice> {
  const grey = () => greyOf(image, flags.channel, !isFloat(image));
  if (flags.otsu) return otsuChoice(image, grey(), flags);
  const visible = above(0, { channel: 'alpha' });
  const hasClearPixels =
    flags.channel === undefined && hasAlpha(image) && someArePassing(image, not(visible));
  // Some writers leave alpha at 0 throughout. Only a picture with nothing under it is really empty.
  if (hasClearPixels && (someArePassing(image, visible) || firstValues(grey(), 2).length < 2)) {
    return {
      rule: visible,
      sides: ['pixels with alpha above 0', 'transparent pixels'],
      reason: 'it is a cut-out',
    };
  }
  const levels = grey();
  const mask = maskChoice(firstValues(levels, 3), hasClearPixels ? 'luma' : flags.channel);
  if (mask) return mask;
  const advice = mayHoldClasses(image)
    ? 'If the values are classes, try --join equal or --above 0'
    : undefined;
  return { ...(await otsuChoice(image, levels, flags)), advice };
}

/** A foreground that fills the border is more often the paper than the ink. */
async function withBorderAdvice(image: Image, choice: Choice, { invert }: ForegroundFlags): Promise<Choice> {
  if (invert || !isBorderBright(await thresholdAsync(image, choice.rule), 0)) return choice;
  return { ...choice, advice: `It covers most of the border: --invert takes the ${choice.sides[1]}` };
}

/** Follows the flags. With none, it chooses, and says what it chose. */
export async function findForeground(task: Task, image: Image, flags: ForegroundFlags): Promise<Foreground> {
  task.step('finding the foreground');
  if (flags.sauvola) {
    const options = { window: flags.sauvolaWindow, k: flags.sauvolaK, range: flags.sauvolaRange };
    const paper = await sauvolaAsync(greyOf(image, flags.channel), options);
    return { image: paper, criteria: equals(flags.invert ? 1 : 0) };
  }
  const fixed = fixedRule(flags);
  if (fixed) return { image, criteria: fixed };
  const choice = await withBorderAdvice(image, await choose(image, flags), flags);
  return { image, criteria: announce(task, choice, flags) };
}

export function maskOf({ image, criteria }: Foreground): Promise<Mask> {
  return thresholdAsync(image, criteria);
}

// A wall whose pixels meet only at corners holds nothing in, unless corners connect.
const BACKGROUND_CONNECTIVITY = { 4: 8, 8: 4, 6: 26, 18: 6, 26: 6 } as const;

/** `connectivity` is the foreground's, as everywhere in the command. */
export async function filledMaskOf(
  foreground: Foreground,
  connectivity: GridConnectivity | undefined,
  maxArea?: number,
): Promise<Mask> {
  const options = { connectivity: connectivity && BACKGROUND_CONNECTIVITY[connectivity], maxArea };
  return fillHolesAsync(await maskOf(foreground), options);
}
