import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import type { Criteria } from '../image/criteria.js';
import { findForeground } from '../image/foreground.js';
import { checkGreyImage, checkImage, type ImageInput, type Mask } from '../image/image.js';
import { foregroundArguments, imageArguments } from '../image/native-arguments.js';
import { checkNumber, checkOptions, type ThreadOptions } from '../support/checks.js';
import { wrongValue } from '../support/errors.js';
import { imageJob } from './image-job.js';

function thresholdJob(input: ImageInput, criteria: unknown, options: unknown): Job<Mask> {
  const { threads } = checkOptions(options, ['threads']);
  const image = checkImage(input);
  return imageJob('threshold', image, threads, foregroundArguments(findForeground(input, image, criteria)));
}

/** The pixels that pass `criteria`, such as `between(50, 200)`: the same that `label` would take as foreground. */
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

function hysteresisJob(input: ImageInput, lower: number, higher: number, options: unknown): Job<Mask> {
  const { threads } = checkOptions(options, ['threads']);
  const image = checkGreyImage(input);
  if (checkNumber('lower', lower) > checkNumber('higher', higher))
    throw wrongValue('higher', `at least lower, ${lower}`, higher);
  return imageJob('hysteresis', image, threads, [...imageArguments(image), lower, higher]);
}

/** The 8 or 26-connected regions of values from `lower` up that somewhere reach `higher`. */
export function hysteresis(image: ImageInput, lower: number, higher: number, options?: ThreadOptions): Mask {
  return runSync(hysteresisJob(image, lower, higher, options));
}

/** `hysteresis`, off the event loop. */
export function hysteresisAsync(
  image: ImageInput,
  lower: number,
  higher: number,
  options?: ThreadOptions & AsyncOptions,
): Promise<Mask> {
  return runAsync(options, (rest) => hysteresisJob(image, lower, higher, rest));
}
