import { type AsyncOptions, type Job, runAsync, runSync } from '../host/job.js';
import { findForeground } from '../image/foreground.js';
import { checkImage, type Image, type ImageInput } from '../image/image.js';
import { imageJob } from '../image/image-job.js';
import { checkSpacing, type SpacingOptions } from '../image/spacing.js';
import { checkOptions } from '../support/checks.js';
import type { MaskOptions } from './mask-options.js';
import * as jobs from './masks.jobs.js';

export interface DistanceTransformOptions extends MaskOptions, SpacingOptions {}

function distanceJob(input: ImageInput, options: unknown): Job<Image<Float32Array>> {
  const { criteria, spacing, threads } = checkOptions(options, ['criteria', 'spacing', 'threads']);
  const image = checkImage(input, 'mask');
  const call = jobs.distanceTransform({
    spacing: checkSpacing(image, spacing),
    foreground: findForeground(input, image, criteria),
  });
  return imageJob(call, threads, image);
}

/**
 * Each pixel's exact Euclidean distance to the nearest background pixel, in the units of `spacing`.
 * With no background at all, every distance is `Infinity`.
 * @throws `ERR_ISLETS_LENGTH_MISMATCH` if `data` does not fit the size and channels.
 * @example
 * distanceTransform({ data: Uint8Array.of(0, 1, 1), width: 3, height: 1 }).data; // Float32Array [0, 1, 2]
 */
export function distanceTransform(mask: ImageInput, options?: DistanceTransformOptions): Image<Float32Array> {
  return runSync(distanceJob(mask, options));
}

/** `distanceTransform`, off the event loop. */
export function distanceTransformAsync(
  mask: ImageInput,
  options?: DistanceTransformOptions & AsyncOptions,
): Promise<Image<Float32Array>> {
  return runAsync(options, (rest) => distanceJob(mask, rest));
}
