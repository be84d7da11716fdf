import { type AsyncOptions, type Job, runAsync, runSync } from '../host/job.js';
import { findForeground } from '../image/foreground.js';
import { checkImage, type ImageInput, type Mask } from '../image/image.js';
import { imageJob } from '../image/image-job.js';
import { checkSpacing, type SpacingOptions } from '../image/spacing.js';
import { checkFinite, checkOptions } from '../support/checks.js';
import * as jobs from './filters.jobs.js';
import type { MaskOptions } from './mask-options.js';

export interface MorphologyOptions extends MaskOptions, SpacingOptions {}

type Operation = 'dilate' | 'erode' | 'opening' | 'closing';

function morphJob(operation: Operation, input: ImageInput, radius: unknown, options: unknown): Job<Mask> {
  const { criteria, spacing, threads } = checkOptions(options, ['criteria', 'spacing', 'threads']);
  const image = checkImage(input, 'mask');
  const call = jobs.morph({
    operation,
    radius: checkFinite('radius', radius, 0),
    spacing: checkSpacing(image, spacing),
    mask: findForeground(input, image, criteria),
  });
  return imageJob(call, threads, image);
}

/**
 * Grows a mask: sets every pixel within `radius` of a set one.
 * @param radius In the units of `spacing`.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `radius` is negative or not finite.
 * @example
 * const surroundings = dilate(mask, 5);
 */
export function dilate(mask: ImageInput, radius: number, options?: MorphologyOptions): Mask {
  return runSync(morphJob('dilate', mask, radius, options));
}

/** `dilate`, off the event loop. */
export function dilateAsync(
  mask: ImageInput,
  radius: number,
  options?: MorphologyOptions & AsyncOptions,
): Promise<Mask> {
  return runAsync(options, (rest) => morphJob('dilate', mask, radius, rest));
}

/**
 * Shrinks a mask: clears every pixel within `radius` of a clear one. The image's edge wears nothing away.
 * @param radius In the units of `spacing`.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `radius` is negative or not finite.
 * @example
 * const cores = label(erode(mask, 3));
 */
export function erode(mask: ImageInput, radius: number, options?: MorphologyOptions): Mask {
  return runSync(morphJob('erode', mask, radius, options));
}

/** `erode`, off the event loop. */
export function erodeAsync(
  mask: ImageInput,
  radius: number,
  options?: MorphologyOptions & AsyncOptions,
): Promise<Mask> {
  return runAsync(options, (rest) => morphJob('erode', mask, radius, rest));
}

/**
 * `erode`, then `dilate`: removes the specks and bridges that a disc or ball of `radius` does not fit into.
 * @param radius In the units of `spacing`.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `radius` is negative or not finite.
 * @example
 * const objects = label(opening(otsu(image), 2));
 */
export function opening(mask: ImageInput, radius: number, options?: MorphologyOptions): Mask {
  return runSync(morphJob('opening', mask, radius, options));
}

/** `opening`, off the event loop. */
export function openingAsync(
  mask: ImageInput,
  radius: number,
  options?: MorphologyOptions & AsyncOptions,
): Promise<Mask> {
  return runAsync(options, (rest) => morphJob('opening', mask, radius, rest));
}

/**
 * `dilate`, then `erode`: fills the cracks and holes that a disc or ball of `radius` does not fit into.
 * @param radius In the units of `spacing`.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `radius` is negative or not finite.
 * @example
 * const whole = label(closing(image, 2, { criteria: above(128) }));
 */
export function closing(mask: ImageInput, radius: number, options?: MorphologyOptions): Mask {
  return runSync(morphJob('closing', mask, radius, options));
}

/** `closing`, off the event loop. */
export function closingAsync(
  mask: ImageInput,
  radius: number,
  options?: MorphologyOptions & AsyncOptions,
): Promise<Mask> {
  return runAsync(options, (rest) => morphJob('closing', mask, radius, rest));
}
