import { type AsyncOptions, type Job, runAsync, runSync } from '../host/job.js';
import type { Image, ImageInput, Mask } from '../image/image.js';
import { imageJob } from '../image/image-job.js';
import { checkPlane, type PlaneOptions } from '../image/plane.js';
import { checkNumber, checkOptions, checkTuple, type ThreadOptions } from '../support/checks.js';
import { unsupported, wrongValue } from '../support/errors.js';
import * as jobs from './masks.jobs.js';

export interface GradientOptions extends PlaneOptions, ThreadOptions {
  /** The standard deviation of a Gaussian blur applied first, in pixels. Default: 0, no blur. */
  sigma?: number;
}

export interface CannyOptions extends PlaneOptions, ThreadOptions {
  /** The standard deviation of the Gaussian blur, in pixels. Default: 1. */
  sigma?: number;
  /** The lower and higher threshold, as quantiles of the thinned gradient. Default: `[0.8, 0.9]`. */
  quantiles?: readonly number[];
  /** The lower and higher threshold, in the units of `gradient`. Give this or `quantiles`. */
  thresholds?: readonly number[];
}

// kLargestSigma in native/core/masks/edges.h.
const MAX_SIGMA = 1000;

function gradientJob(input: ImageInput, options: unknown): Job<Image<Float32Array>> {
  const { sigma = 0, channel, threads } = checkOptions(options, ['sigma', 'channel', 'threads']);
  const plane = checkPlane(input, channel);
  const { image } = plane;
  return imageJob(jobs.gradient({ plane, sigma: checkNumber('sigma', sigma, 0, MAX_SIGMA) }), threads, image);
}

/**
 * The magnitude of Sobel's gradient, in grey levels per pixel.
 * @throws `ERR_ISLETS_UNSUPPORTED` if the image has several channels and no `channel` is given.
 * @throws `ERR_ISLETS_INVALID_VALUE` unless `sigma` is from 0 to 1,000.
 * @example
 * const basins = watershed(gradient(image, { sigma: 2 }));
 */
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
  const options = checkOptions(given, ['sigma', 'quantiles', 'thresholds', 'channel', 'threads']);
  const { sigma = 1, quantiles = [0.8, 0.9], thresholds, channel, threads } = options;
  const plane = checkPlane(input, channel);
  const { image } = plane;
  const areQuantiles = thresholds === undefined;
  if (!areQuantiles && options.quantiles !== undefined)
    throw unsupported('Expected either quantiles or thresholds, but received both');
  const [lower, higher] = areQuantiles
    ? checkBounds('quantiles', quantiles, 1)
    : checkBounds('thresholds', thresholds, Infinity);
  const settings = { sigma: checkNumber('sigma', sigma, 0, MAX_SIGMA), lower, higher, areQuantiles };
  return imageJob(jobs.canny({ plane, settings }), threads, image);
}

/**
 * Canny's edges: the crests of the gradient that pass hysteresis.
 * @throws `ERR_ISLETS_UNSUPPORTED` if the image has several channels and no `channel`, or both `quantiles` and `thresholds` are given.
 * @throws `ERR_ISLETS_INVALID_VALUE` if the lower threshold exceeds the higher, or `sigma` is not from 0 to 1,000.
 * @example
 * const edges = canny(image, { sigma: 2 });
 */
export function canny(image: ImageInput, options?: CannyOptions): Mask {
  return runSync(cannyJob(image, options));
}

/** `canny`, off the event loop. */
export function cannyAsync(image: ImageInput, options?: CannyOptions & AsyncOptions): Promise<Mask> {
  return runAsync(options, (rest) => cannyJob(image, rest));
}
