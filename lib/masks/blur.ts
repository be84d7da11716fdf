import { type AsyncOptions, type Job, runAsync, runSync } from '../host/job.js';
import { axisCounts, type Image, type ImageInput } from '../image/image.js';
import { imageJob } from '../image/image-job.js';
import { checkPlane, type PlaneOptions } from '../image/plane.js';
import { checkSpacing, type SpacingOptions } from '../image/spacing.js';
import { checkFinite, checkOptions, checkTuple, type ThreadOptions } from '../support/checks.js';
import { wrongValue } from '../support/errors.js';
import * as jobs from './filters.jobs.js';

export interface BlurOptions extends PlaneOptions, SpacingOptions, ThreadOptions {}

// kLargestBlur in native/core/masks/blur.h.
const MAX_SIGMA = 100_000;

function checkSigmas(sigma: unknown, image: Image): number[] {
  const check = (name: string, value: unknown) => checkFinite(name, value, 0);
  const lengths = axisCounts(image);
  if (typeof sigma === 'object' && sigma !== null) return checkTuple('sigma', sigma, lengths, check);
  return new Array(lengths[0]).fill(check('sigma', sigma));
}

function blurJob(input: ImageInput, sigma: unknown, options: unknown): Job<Image<Float32Array>> {
  const { channel, spacing, threads } = checkOptions(options, ['channel', 'spacing', 'threads']);
  const plane = checkPlane(input, channel);
  const pixel = checkSpacing(plane.image, spacing);
  const [x, y, z = 0] = checkSigmas(sigma, plane.image);
  const sigmas = { sigmaX: x / pixel.x, sigmaY: y / pixel.y, sigmaZ: z / pixel.z };
  if (Math.max(...Object.values(sigmas)) > MAX_SIGMA)
    throw wrongValue('sigma', `at most ${MAX_SIGMA} pixels, when taken in the units of spacing`, sigma);
  return imageJob(jobs.blur({ plane, ...sigmas }), threads, plane.image);
}

/**
 * A Gaussian blur, cut off at four sigmas, with the image reflected about its edges. NaN and `nodata` come out as NaN,
 * and their neighbours are averaged without them.
 * @param sigma The standard deviation in the units of `spacing`: one number, or one for each of x, y and z.
 * @throws `ERR_ISLETS_UNSUPPORTED` if the image has several channels and no `channel` is given.
 * @throws `ERR_ISLETS_INVALID_VALUE` unless `sigma` is from 0 to 100,000 pixels.
 * @example
 * const mask = otsu(blur(image, 2));
 */
export function blur(
  image: ImageInput,
  sigma: number | readonly number[],
  options?: BlurOptions,
): Image<Float32Array> {
  return runSync(blurJob(image, sigma, options));
}

/** `blur`, off the event loop. */
export function blurAsync(
  image: ImageInput,
  sigma: number | readonly number[],
  options?: BlurOptions & AsyncOptions,
): Promise<Image<Float32Array>> {
  return runAsync(options, (rest) => blurJob(image, sigma, rest));
}
