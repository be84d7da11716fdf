// Turns the foreground flags into criteria, and chooses some where there are none.
import { above, allOf, below, between, type Channel, equals, not, type Rule } from '../image/criteria.js';
import { type Image, type Mask, pixelCount } from '../image/image.js';
import { sampleTypeOf } from '../image/pixel-array.js';
import { fillHolesAsync } from '../segment/fill-holes.js';
import type { GridConnectivity } from '../segment/grid-connectivity.js';
import { otsuThresholdAsync } from '../segment/otsu.js';
import { sauvolaAsync } from '../segment/sauvola.js';
import { threshold, thresholdAsync } from '../segment/threshold.js';
import type { ForegroundFlags } from './flags/shared.js';
import { greyOf, hasAlpha } from './images.js';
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
}

const anyNumber = (channel?: Channel): Rule => between(-Infinity, Infinity, { channel });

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

function announce(task: Task, { rule, sides, reason }: Choice, flags: ForegroundFlags): Rule | undefined {
  task.note(`the foreground is the ${sides[flags.invert ? 1 : 0]} (${reason})`);
  return oriented(rule, flags);
}

/** For where a threshold cannot or should not be worked out. */
export function nonZeroRule(task: Task, flags: ForegroundFlags, reason: string): Rule | undefined {
  return announce(task, nonZero(flags.channel, reason), flags);
}

function someArePassing(image: Image, rule: Rule): boolean {
  return threshold(image, rule).data.includes(1);
}

/** Whether the image has at most one value besides 0 and NaN. */
function isMask(grey: Image): boolean {
  const first = threshold(grey).data.indexOf(1);
  return (
    first < 0 || !someArePassing(grey, allOf(anyNumber(), not(equals(0)), not(equals(grey.data[first]))))
  );
}

const isFloat = ({ data }: Image): boolean => sampleTypeOf(data).startsWith('float');

/** Otsu's threshold, for criteria that look at the image itself and not at its rounded grey. */
async function otsuLevel(image: Image, grey: Image, channel: Channel = 'luma'): Promise<number> {
  const hasGaps = isFloat(grey) && someArePassing(grey, not(between(-Number.MAX_VALUE, Number.MAX_VALUE)));
  const data = hasGaps ? grey.data.filter(Number.isFinite) : grey.data;
  const level = await otsuThresholdAsync({ data, width: data.length, height: 1 });
  const isRounded =
    !isFloat(image) && (image.channels ?? 1) >= 3 && (channel === 'luma' || channel === 'mean');
  return isRounded ? level + 0.5 : level;
}

/** Whether most of the border is above a level. The two sides of an axis of one pixel are no border. */
function isBorderBright({ data, width, height, depth = 1 }: Image, level: number): boolean {
  const sides = [width, height, depth];
  const strides = [1, width, width * height];
  let lead = 0;
  for (let axis = 0; axis < 3; axis++) {
    if (sides[axis] < 2) continue;
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    for (const face of [0, (sides[axis] - 1) * strides[axis]]) {
      for (let j = 0; j < sides[v]; j++) {
        for (let i = 0; i < sides[u]; i++) {
          const value = data[face + i * strides[u] + j * strides[v]];
          lead += Number(value > level) - Number(value <= level);
        }
      }
    }
  }
  return lead > 0;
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

async function choose(image: Image, flags: ForegroundFlags): Promise<Choice> {
  const { otsu, channel } = flags;
  const visible = above(0, { channel: 'alpha' });
  if (!otsu && channel === undefined && hasAlpha(image) && someArePassing(image, not(visible))) {
    return {
      rule: visible,
      sides: ['pixels with alpha above 0', 'transparent pixels'],
      reason: 'it is a cut-out',
    };
  }
  const grey = greyOf(image, channel, !isFloat(image));
  if (!otsu && (pixelCount(grey) === 0 || isMask(grey))) return nonZero(channel, 'it is a mask');
  return otsuChoice(image, grey, flags);
}

/** Follows the flags. With none, it chooses, and says what it chose. */
export async function findForeground(task: Task, image: Image, flags: ForegroundFlags): Promise<Foreground> {
  task.step('finding the foreground');
  if (flags.sauvola) {
    const options = { window: flags.sauvolaWindow, k: flags.sauvolaK, range: flags.sauvolaRange };
    const paper = await sauvolaAsync(greyOf(image, flags.channel), options);
    return { image: paper, criteria: equals(flags.invert ? 1 : 0) };
  }
  return { image, criteria: fixedRule(flags) ?? announce(task, await choose(image, flags), flags) };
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
