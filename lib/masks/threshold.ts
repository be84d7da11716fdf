import { type AsyncOptions, type Job, runAsync, runSync } from '../host/job.js';
import type { Criteria } from '../image/criteria.js';
import { findForeground } from '../image/foreground.js';
import { checkImage, type ImageInput, type Mask } from '../image/image.js';
import { imageJob } from '../image/image-job.js';
import { checkPlane, type PlaneOptions } from '../image/plane.js';
import { checkNumber, checkOptions, type ThreadOptions, threadsIn } from '../support/checks.js';
import { wrongValue } from '../support/errors.js';
import * as jobs from './masks.jobs.js';

function thresholdJob(input: ImageInput, criteria: unknown, options: unknown): Job<Mask> {
  const threads = threadsIn(options);
  const image = checkImage(input);
  return imageJob(jobs.threshold({ foreground: findForeground(input, image, criteria) }), threads, image);
}

/**
 * The pixels that pass `criteria`, such as `between(50, 200)`: the same that `label` would take as foreground.
 * @throws `ERR_ISLETS_UNSUPPORTED` if `criteria` needs colour or alpha that the image lacks.
 * @example
 * const midTones = threshold(image, between(50, 200));
 */
export function threshold(image: ImageInput, criteria?: Criteria, options?: ThreadOptions): Mask {
  return runSync(thresholdJob(image, criteria, options));
}

/** `threshold`, off the event loop. */
export function thresholdAsync(
  image: ImageInput,
  criteria?: Criteria,
  options?: ThreadOptions & AsyncOptions,
): Promise<Mask> {
  return runAsync(options, (rest) => thresholdJob(image, criteria, rest));
}

export interface HysteresisOptions extends PlaneOptions, ThreadOptions {}

function hysteresisJob(input: ImageInput, lower: number, higher: number, options: unknown): Job<Mask> {
  const { channel, threads } = checkOptions(options, ['channel', 'threads']);
  const plane = checkPlane(input, channel);
  const { image } = plane;
  if (checkNumber('lower', lower) > checkNumber('higher', higher))
    throw wrongValue('higher', `at least lower, ${lower}`, higher);
  return imageJob(jobs.hysteresis({ plane, lower, higher }), threads, image);
}

/**
 * The 8 or 26-connected regions of values from `lower` up that somewhere reach `higher`.
 * @throws `ERR_ISLETS_UNSUPPORTED` if the image has several channels and no `channel` is given.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `lower` exceeds `higher`.
 * @example
 * const strong = hysteresis(gradient(image), 5, 20);
 */
export function hysteresis(
  image: ImageInput,
  lower: number,
  higher: number,
  options?: HysteresisOptions,
): Mask {
  return runSync(hysteresisJob(image, lower, higher, options));
}

/** `hysteresis`, off the event loop. */
export function hysteresisAsync(
  image: ImageInput,
  lower: number,
  higher: number,
  options?: HysteresisOptions & AsyncOptions,
): Promise<Mask> {
  return runAsync(options, (rest) => hysteresisJob(image, lower, higher, rest));
}
