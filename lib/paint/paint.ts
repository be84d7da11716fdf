import type { NativeCall } from '../host/core.js';
import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import {
  type CheckedImage,
  checkImage,
  checkSameShape,
  type Image,
  type ImageInput,
  imageLike,
  withAxesOf,
} from '../image/image.js';
import { placeFrom } from '../image/place.js';
import {
  checkBoolean,
  checkFinite,
  checkInteger,
  checkNumber,
  checkOneOf,
  checkOptions,
  checkTuple,
  type ThreadOptions,
} from '../support/checks.js';
import { unsupported, wrongValue } from '../support/errors.js';
import * as jobs from './paint.jobs.js';

export interface PaintOptions extends ThreadOptions {
  /** Marks each component's outermost pixels. Default: false in `colorize`, true in `overlay`. */
  outlines?: boolean;
  /** Draws each component's bounding box in its colour. Default: false. */
  boxes?: boolean;
  /** Writes each label on its component. A number that would cover another is left out. Default: false. */
  numbers?: boolean;
  /** Digits are 7 times this many pixels high. From 1 to 64; the default grows with the picture. */
  numberScale?: number;
  /** Draws only this slice of a volume, as a 2D picture. Default: every slice, as a volume. */
  slice?: number;
  /** 3 for RGB, the default. 4 adds opaque alpha, as a canvas needs. */
  channels?: 3 | 4;
}

export interface ColorizeOptions extends PaintOptions {
  /** Red, green and blue, from 0 to 255. Default: black. */
  background?: readonly number[];
}

export interface OverlayOptions extends PaintOptions {
  /** How strongly components are tinted, from 0 to 1. Default: 0.4. */
  opacity?: number;
  /** The values shown as black and as white. Default: 0 and 255 for bytes, else the least and the greatest. */
  range?: readonly number[];
}

type Picture = Image<Uint8Array>;

const PAINT_OPTIONS = [
  'outlines',
  'boxes',
  'numbers',
  'numberScale',
  'slice',
  'channels',
  'threads',
] as const;
// These two are shared with native/jobs/paint.cjs.
const OPAQUE = 256;
const MAX_NUMBER_SCALE = 64;
const PIXELS_PER_NUMBER_SCALE = 400;

function sliceOf(image: CheckedImage, slice: unknown): CheckedImage {
  if (slice === undefined) return image;
  const { data, width, height, depth, channels, spacing } = image;
  if (depth === undefined) throw unsupported('Only a volume has slices. Leave slice out for a 2D image');
  const length = width * height * channels;
  const z = checkInteger('slice', slice, 0, depth - 1);
  return {
    ...image,
    data: data.subarray(z * length, (z + 1) * length),
    depth: undefined,
    spacing: spacing?.slice(0, 2),
    ...placeFrom(image, 0, 0, z),
  };
}

function checkNumberScale({ width, height }: Image, numbers: unknown = false, scale?: unknown): number {
  const fitting = Math.min(
    1 + Math.floor(Math.min(width, height) / PIXELS_PER_NUMBER_SCALE),
    MAX_NUMBER_SCALE,
  );
  const checked = scale === undefined ? fitting : checkInteger('numberScale', scale, 1, MAX_NUMBER_SCALE);
  return checkBoolean('numbers', numbers) ? checked : 0;
}

function checkRange(range: unknown): { low: number; high: number } | undefined {
  if (range === undefined) return undefined;
  const [low, high] = checkTuple('range', range, [2], checkFinite);
  if (low >= high) throw wrongValue('range', 'a low value and then a higher one', range);
  return { low, high };
}

type Marks = { [Key in 'boxes' | 'numbers' | 'numberScale']?: unknown };

function checkMarks(labels: Image, { boxes = false, numbers, numberScale }: Marks) {
  return { boxes: checkBoolean('boxes', boxes), numberScale: checkNumberScale(labels, numbers, numberScale) };
}

function pictureJob(
  callFor: (hasAlpha: boolean) => NativeCall<{ data: Uint8Array }>,
  { channels: asked = 3, threads }: { channels?: unknown; threads?: unknown },
  frame: Image,
): Job<Picture> {
  const channels = checkOneOf('channels', asked, [3, 4]);
  return job(callFor(channels === 4), threads, ({ data }) => ({ ...imageLike(frame, data), channels }));
}

function colorizeJob(labeling: ImageInput, options: unknown): Job<Picture> {
  const given = checkOptions(options, [...PAINT_OPTIONS, 'background']);
  const { outlines = false, background = [0, 0, 0] } = given;
  const labels = sliceOf(checkImage(labeling, 'labeling', 1), given.slice);
  const style = {
    opacity: OPAQUE,
    outline: checkBoolean('outlines', outlines) ? 'white' : 'none',
    ...checkMarks(labels, given),
  } as const;
  const [red, green, blue] = checkTuple('background', background, [3], (name, sample) =>
    checkInteger(name, sample, 0, 255),
  );
  const call = (hasAlpha: boolean) =>
    jobs.colorize({ labels, noLabel: labels.nodata, style, hasAlpha, red, green, blue });
  return pictureJob(call, given, labels);
}

/**
 * An RGB picture of a `Labeling` or label image. A label has the same colour in every picture.
 * @throws `ERR_ISLETS_UNSUPPORTED` for `slice` on a 2D image.
 * @example
 * const picture = colorize(labeling, { numbers: true });
 */
export function colorize(labeling: ImageInput, options?: ColorizeOptions): Image<Uint8Array> {
  return runSync(colorizeJob(labeling, options));
}

/** `colorize`, off the event loop. */
export function colorizeAsync(
  labeling: ImageInput,
  options?: ColorizeOptions & AsyncOptions,
): Promise<Image<Uint8Array>> {
  return runAsync(options, (rest) => colorizeJob(labeling, rest));
}

function overlayJob(input: ImageInput, labeling: ImageInput, options: unknown): Job<Picture> {
  const given = checkOptions(options, [...PAINT_OPTIONS, 'opacity', 'range']);
  const { outlines = true, opacity = 0.4 } = given;
  const allLabels = checkImage(labeling, 'labeling', 1);
  const backdrop = withAxesOf(allLabels, checkImage(input));
  checkSameShape('labeling', allLabels, backdrop);
  const [image, labels] = [backdrop, allLabels].map((whole) => sliceOf(whole, given.slice));
  const style = {
    opacity: Math.round(checkNumber('opacity', opacity, 0, 1) * OPAQUE),
    outline: checkBoolean('outlines', outlines) ? 'ownColour' : 'none',
    ...checkMarks(labels, given),
  } as const;
  const range = checkRange(given.range);
  const call = (hasAlpha: boolean) =>
    jobs.overlay({ labels, noLabel: labels.nodata, style, hasAlpha, image, nodata: image.nodata, range });
  // Labels from a file of their own may say nothing of where they lie.
  return pictureJob(call, given, {
    ...imageLike(image, image.data),
    ...imageLike(labels, labels.data),
  });
}

/**
 * An RGB picture of an image, with its components tinted and outlined in the colours of `colorize`.
 * @throws `ERR_ISLETS_SHAPE_MISMATCH` if the two differ in size.
 * @throws `ERR_ISLETS_UNSUPPORTED` for `slice` on a 2D image.
 * @example
 * const picture = overlay(image, labeling, { opacity: 0.3, boxes: true });
 */
export function overlay(
  image: ImageInput,
  labeling: ImageInput,
  options?: OverlayOptions,
): Image<Uint8Array> {
  return runSync(overlayJob(image, labeling, options));
}

/** `overlay`, off the event loop. */
export function overlayAsync(
  image: ImageInput,
  labeling: ImageInput,
  options?: OverlayOptions & AsyncOptions,
): Promise<Image<Uint8Array>> {
  return runAsync(options, (rest) => overlayJob(image, labeling, rest));
}
