import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import { checkImage, type Image, type ImageInput } from '../image/image.js';
import { foregroundArguments } from '../image/native-arguments.js';
import { checkOptions, type ThreadOptions } from '../support/checks.js';
import { imageJob } from './image-job.js';

function distanceJob(input: ImageInput, options: unknown): Job<Image<Float32Array>> {
  const { threads } = checkOptions(options, ['threads']);
  const image = checkImage(input, 'mask');
  const [x = 1, y = 1, z = 1] = image.spacing ?? [];
  return imageJob('distanceTransform', image, threads, [
    ...foregroundArguments({ image, rule: undefined }),
    x,
    y,
    z,
  ]);
}

/**
 * Each pixel's exact Euclidean distance to the nearest background pixel, in the units of the mask's `spacing`.
 * With no background at all, every distance is `Infinity`.
 */
export function distanceTransform(mask: ImageInput, options?: ThreadOptions): Image<Float32Array> {
  return runSync(distanceJob(mask, options));
}

/** `distanceTransform`, off the event loop. */
export function distanceTransformAsync(
  mask: ImageInput,
  options?: ThreadOptions & AsyncOptions,
): Promise<Image<Float32Array>> {
  return runAsync(options, (rest) => distanceJob(mask, rest));
}
