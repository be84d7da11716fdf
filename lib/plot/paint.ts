import { callNative } from '../addon/job.js';
import type { NativeArgument } from '../addon/load.js';
import {
  type CheckedImage,
  checkImage,
  checkSameShape,
  type Image,
  type ImageInput,
  imageLike,
} from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import {
  checkBoolean,
  checkFinite,
  checkInteger,
  checkNumber,
  checkOptions,
  checkTuple,
} from '../support/checks.js';
import { unsupported, wrongValue } from '../support/errors.js';

export interface PaintOptions {
  /** Marks each component's outermost pixels. Default: false in `colorize`, true in `overlay`. */
  outlines?: boolean;
  /** Writes each label on its component. A number that would cover another is left out. Default: false. */
  numbers?: boolean;
  /** Digits are 7 times this many pixels high. From 1 to 64; the default grows with the picture. */
  numberScale?: number;
  /** Draws only this slice of a volume, as a 2D picture. Default: every slice, as a volume. */
  slice?: number;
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

const PAINT_OPTIONS = ['outlines', 'numbers', 'numberScale', 'slice'] as const;
// These three are shared with native/core/paint/paint.h and native/node/paint_jobs.cpp.
const OUTLINES = { none: 0, ownColour: 1, white: 2 };
const OPAQUE = 256;
const MAX_NUMBER_SCALE = 64;
const PIXELS_PER_NUMBER_SCALE = 400;

function sliceOf(image: CheckedImage, slice: unknown): CheckedImage {
  if (slice === undefined) return image;
  const { data, width, height, depth, channels, spacing } = image;
  if (depth === undefined) throw unsupported('Only a volume has slices. Leave slice out for a 2D image');
  const length = width * height * channels;
  const first = checkInteger('slice', slice, 0, depth - 1) * length;
  return {
    data: data.subarray(first, first + length),
    width,
    height,
    channels,
    spacing: spacing?.slice(0, 2),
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

function checkRange(range: unknown): NativeArgument[] {
  if (range === undefined) return [undefined];
  const [low, high] = checkTuple('range', range, [2], checkFinite);
  if (low >= high) throw wrongValue('range', 'a low value and then a higher one', range);
  return [low, high];
}

function paint(job: string, labels: Image, ...args: NativeArgument[]): Image<Uint8Array> {
  const { data } = callNative<{ data: Uint8Array }>(job, ...imageArguments(labels), ...args);
  return { ...imageLike(labels, data), channels: 3 };
}

/** An RGB picture of a `Labeling` or label image. A label has the same colour in every picture. */
export function colorize(labeling: ImageInput, options?: ColorizeOptions): Image<Uint8Array> {
  const given = checkOptions(options, [...PAINT_OPTIONS, 'background']);
  const { outlines = false, background = [0, 0, 0] } = given;
  const labels = sliceOf(checkImage(labeling, 'labeling', 1), given.slice);
  return paint(
    'colorize',
    labels,
    OPAQUE,
    checkBoolean('outlines', outlines) ? OUTLINES.white : OUTLINES.none,
    checkNumberScale(labels, given.numbers, given.numberScale),
    ...checkTuple('background', background, [3], (name, sample) => checkInteger(name, sample, 0, 255)),
  );
}

/** An RGB picture of an image, with its components tinted and outlined in the colours of `colorize`. */
export function overlay(
  image: ImageInput,
  labeling: ImageInput,
  options?: OverlayOptions,
): Image<Uint8Array> {
  const given = checkOptions(options, [...PAINT_OPTIONS, 'opacity', 'range']);
  const { outlines = true, opacity = 0.4 } = given;
  const backdrop = checkImage(image);
  const allLabels = checkImage(labeling, 'labeling', 1);
  checkSameShape('labeling', allLabels, backdrop);
  const labels = sliceOf(allLabels, given.slice);
  return paint(
    'overlay',
    labels,
    Math.round(checkNumber('opacity', opacity, 0, 1) * OPAQUE),
    checkBoolean('outlines', outlines) ? OUTLINES.ownColour : OUTLINES.none,
    checkNumberScale(labels, given.numbers, given.numberScale),
    ...imageArguments(sliceOf(backdrop, given.slice)),
    ...checkRange(given.range),
  );
}
