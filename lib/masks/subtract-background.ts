import { type AsyncOptions, type Job, runAsync, runSync } from '../host/job.js';
import { type Image, type ImageInput, MAX_PIXELS } from '../image/image.js';
import { imageJob } from '../image/image-job.js';
import { checkPlane, type PlaneOptions } from '../image/plane.js';
import { checkSpacing, type SpacingOptions } from '../image/spacing.js';
import { checkOneOf, checkOptions, checkPositive, type ThreadOptions } from '../support/checks.js';
import * as jobs from './filters.jobs.js';

export interface SubtractBackgroundOptions extends PlaneOptions, SpacingOptions, ThreadOptions {
  /** Whether the objects are brighter or darker than the background. Default: `'bright'`. */
  direction?: 'bright' | 'dark';
}

// Keeps a radius of 0.7 at seven pixels of 0.1, whichever way they were rounded.
const SLACK = 1 - 1e-12;

function subtractJob(input: ImageInput, radius: unknown, given: unknown): Job<Image<Float32Array>> {
  const options = checkOptions(given, ['direction', 'channel', 'spacing', 'threads']);
  const { direction = 'bright' } = options;
  const plane = checkPlane(input, options.channel);
  const pixel = checkSpacing(plane.image, options.spacing);
  const length = checkPositive('radius', radius);
  const reachFor = (side: number) => Math.min(Math.ceil((length / side) * SLACK), MAX_PIXELS);
  const call = jobs.subtractBackground({
    plane,
    reachX: reachFor(pixel.x),
    reachY: reachFor(pixel.y),
    reachZ: reachFor(pixel.z),
    contrast: checkOneOf('direction', direction, ['bright', 'dark']),
  });
  return imageJob(call, options.threads, plane.image);
}

/**
 * Levels uneven light: how far each pixel stands out from the background. Objects narrower than twice `radius` stay,
 * and come out bright on a background near 0 whatever their `direction`. NaN and `nodata` come out as NaN.
 * @param radius In the units of `spacing`. The time does not depend on it.
 * @throws `ERR_ISLETS_UNSUPPORTED` if the image has several channels and no `channel` is given.
 * @throws `ERR_ISLETS_INVALID_VALUE` unless `radius` is finite and above 0.
 * @example
 * const grains = label(otsu(subtractBackground(image, 20)));
 */
export function subtractBackground(
  image: ImageInput,
  radius: number,
  options?: SubtractBackgroundOptions,
): Image<Float32Array> {
  return runSync(subtractJob(image, radius, options));
}

/** `subtractBackground`, off the event loop. */
export function subtractBackgroundAsync(
  image: ImageInput,
  radius: number,
  options?: SubtractBackgroundOptions & AsyncOptions,
): Promise<Image<Float32Array>> {
  return runAsync(options, (rest) => subtractJob(image, radius, rest));
}
