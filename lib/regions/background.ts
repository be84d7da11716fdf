import { type AsyncOptions, type Job, runAsync, runSync } from '../host/job.js';
import type { Criteria } from '../image/criteria.js';
import { checkOptionalMask } from '../image/foreground.js';
import type { ImageInput, Mask } from '../image/image.js';
import { imageJob } from '../image/image-job.js';
import { checkPlane, type PlaneOptions } from '../image/plane.js';
import { checkOptions, type ThreadOptions } from '../support/checks.js';
import * as jobs from './regions.jobs.js';

export interface BackgroundOptions extends PlaneOptions, ThreadOptions {
  /** A mask of the image's edges. The spread of the values on it sets how much to smooth. Default: `canny(image)`. */
  edges?: ImageInput;
  /** Which pixels of `edges` are set, as for `label`. */
  criteria?: Criteria;
}

function backgroundJob(input: ImageInput, given: BackgroundOptions | undefined): Job<Mask> {
  const options = checkOptions(given, ['edges', 'criteria', 'channel', 'threads']);
  const plane = checkPlane(input, options.channel);
  const { image } = plane;
  const call = jobs.background({
    plane,
    edges: checkOptionalMask('edges', options.edges, image, options.criteria),
  });
  return imageJob(call, options.threads, image);
}

/**
 * Marks the dark, noisy background of a grey image or scan: clusters its pixels, and takes the darker clusters.
 * @throws `ERR_ISLETS_UNSUPPORTED` if the image has several channels and no `channel` is chosen.
 * @throws `ERR_ISLETS_SHAPE_MISMATCH` if `edges` has another size.
 * @example
 * const subject = label(background(image), { criteria: equals(0) });
 */
export function background(image: ImageInput, options?: BackgroundOptions): Mask {
  return runSync(backgroundJob(image, options));
}

/** `background`, off the event loop. */
export function backgroundAsync(
  image: ImageInput,
  options?: BackgroundOptions & AsyncOptions,
): Promise<Mask> {
  return runAsync(options, (rest) => backgroundJob(image, rest));
}
