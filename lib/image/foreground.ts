import { unsupported, wrongValue } from '../support/errors.js';
import { type Channel, checkRule, type Predicate, type Rule } from './criteria.js';
import {
  type CheckedImage,
  checkImage,
  checkLength,
  checkSameShape,
  type Image,
  type ImageInput,
  pixelCount,
  type Shape,
  withAxesOf,
} from './image.js';
import { clearMissing } from './nodata.js';
import { allocate } from './pixel-array.js';

/** The pixels of `image` that pass `rule` or, without one, that are set. */
export interface Foreground {
  image: CheckedImage;
  rule: Rule | undefined;
}

/** Turns a channel's name into what it means for an image: an index or, only with colour, a weighting. */
export function resolveChannel(channel: Channel = 'luma', channels: number): number | 'mean' | 'luma' {
  if (channel === 'mean' || channel === 'luma') return channels < 3 ? 0 : channel;
  if (channel === 'alpha') {
    if (channels % 2 === 0) return channels - 1;
    throw unsupported(`Expected an image with alpha, which has 2 or 4 channels, but it has ${channels}`);
  }
  if (channel >= channels)
    throw wrongValue('channel', `below the image's channel count, ${channels}`, channel);
  return channel;
}

function checkChannels(rule: Rule, channels: number): void {
  if ('rules' in rule) {
    for (const child of rule.rules) checkChannels(child, channels);
  } else if (rule.kind === 'not') {
    checkChannels(rule.rule, channels);
  } else if (rule.kind !== 'nearColor') {
    resolveChannel(rule.channel, channels);
  } else if (channels < 3) {
    throw unsupported(`Expected an image of 3 or 4 channels for nearColor, but it has ${channels}`);
  }
}

export function checkRuleFor(criteria: unknown, channels: number): Rule | undefined {
  if (criteria === undefined) return undefined;
  const rule = checkRule(criteria);
  checkChannels(rule, channels);
  return rule;
}

/** Checks criteria against an image. A predicate is run here, and leaves a mask in the image's place. */
export function findForeground(input: ImageInput, image: CheckedImage, criteria: unknown): Foreground {
  if (typeof criteria !== 'function') return { image, rule: checkRuleFor(criteria, image.channels) };

  // The predicate gets the caller's own object, unless we had to work out what it holds.
  const given = input as Image;
  const shown =
    given.width !== undefined && given.data === image.data && (given.channels ?? 1) === image.channels
      ? given
      : { ...image };
  const predicate = criteria as Predicate;
  const mask = allocate(Uint8Array, pixelCount(image));
  for (let index = 0; index < mask.length; index++) mask[index] = predicate(index, shown) ? 1 : 0;
  checkLength('image', image);
  clearMissing(mask, image);
  return { image: { ...image, data: mask, channels: 1, nodata: undefined }, rule: undefined };
}

/** The pixels of the option `name` that are set or, with `criteria`, that pass them. */
export function checkOptionalMask(
  name: string,
  mask: unknown,
  shape: Shape,
  criteria?: unknown,
): Foreground | undefined {
  if (mask === undefined) {
    if (criteria === undefined) return undefined;
    throw unsupported(`Expected ${name} to be given with criteria, which choose among its pixels`);
  }
  const image = withAxesOf(shape, checkImage(mask, name));
  checkSameShape(name, image, shape);
  return findForeground(mask as ImageInput, image, criteria);
}
