import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import { checkGreyImage, type Image, type ImageInput, type Mask } from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import { checkNumber, checkOptions, checkTuple, type ThreadOptions } from '../support/checks.js';
import { unsupported, wrongValue } from '../support/errors.js';
import { imageJob } from './image-job.js';

export interface GradientOptions extends ThreadOptions {
  /** The standard deviation of a Gaussian blur applied first, in pixels. Default: 0, no blur. */
  sigma?: number;
}

export interface CannyOptions extends ThreadOptions {
  /** The standard deviation of the Gaussian blur, in pixels. Default: 1. */
  sigma?: number;
  /** The lower and higher threshold, as quantiles of the thinned gradient. Default: `[0.8, 0.9]`. */
  quantiles?: readonly number[];
  /** The lower and higher threshold, in the units of `gradient`. Give this or `quantiles`. */
  thresholds?: readonly number[];
}

// kLargestSigma in native/core/segment/edges.h.
const MAX_SIGMA = 1000;

function gradientJob(input: ImageInput, options: unknown): Job<Image<Float32Array>> {
  const { sigma = 0, threads } = checkOptions(options, ['sigma', 'threads']);
  const image = checkGreyImage(input);
  return imageJob('gradient', image, threads, [
    ...imageArguments(image),
    checkNumber('sigma', sigma, 0, MAX_SIGMA),
  ]);
}

/** The magnitude of Sobel's gradient, in grey levels per pixel. */
export function gradient(image: ImageInput, options?: GradientOptions): Image<Float32Array> {
  return runSync(gradientJob(image, options));
}

/** `gradient`, off the event loop. */
export function gradientAsync(
  image: ImageInput,
  options?: GradientOptions & AsyncOptions,
): Promise<Image<Float32Array>> {
  return runAsync(options, (rest) => gradientJob(image, rest));
}

function checkBounds(name: string, value: unknown, most: number): number[] {
  const bounds = checkTuple(name, value, [2], (itemName, item) => checkNumber(itemName, item, 0, most));
  if (bounds[0] > bounds[1]) throw wrongValue(name, 'in ascending order', bounds);
  return bounds;
}

function cannyJob(input: ImageInput, given: unknown): Job<Mask> {
  const options = checkOptions(given, ['sigma', 'quantiles', 'thresholds', 'threads']);
  const { sigma = 1, quantiles = [0.8, 0.9], thresholds, threads } = options;
  const image = checkGreyImage(input);
  const areQuantiles = thresholds === undefined;
  if (!areQuantiles && options.quantiles !== undefined)
    throw unsupported('Expected either quantiles or thresholds, but received both');
  return imageJob('canny', image, threads, [
    ...imageArguments(image),
    checkNumber('sigma', sigma, 0, MAX_SIGMA),
    ...(areQuantiles
      ? checkBounds('quantiles', quantiles, 1)
      : checkBounds('thresholds', thresholds, Infinity)),
    areQuantiles,
  ]);
}

/** Canny's edges: the crests of the gradient that pass hysteresis. */
export function canny(image: ImageInput, options?: CannyOptions): Mask {
  return runSync(cannyJob(image, options));
}

/** `canny`, off the event loop. */
export function cannyAsync(image: ImageInput, options?: CannyOptions & AsyncOptions): Promise<Mask> {
  return runAsync(options, (rest) => cannyJob(image, rest));
}
