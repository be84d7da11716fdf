import { type AsyncOptions, type Job, runAsync, runSync } from '../host/job.js';
import { findForeground } from '../image/foreground.js';
import { checkImage, type ImageInput, MAX_PIXELS, type Mask } from '../image/image.js';
import { imageJob } from '../image/image-job.js';
import { toNeighbourhood } from '../label/native-arguments.js';
import { type Connectivity, checkConnectivity } from '../label/options.js';
import { checkNumber, checkOptions } from '../support/checks.js';
import type { MaskOptions } from './mask-options.js';
import * as jobs from './masks.jobs.js';

export interface FillHolesOptions extends MaskOptions {
  /** Holes of more pixels than this stay open. Default: no limit. */
  maxArea?: number;
  /** How the background connects. Default: 4, or 6 in a volume, so that a diagonal wall holds. */
  connectivity?: Connectivity;
}

function fillHolesJob(input: ImageInput, given: unknown): Job<Mask> {
  const options = checkOptions(given, ['maxArea', 'connectivity', 'criteria', 'threads']);
  const image = checkImage(input, 'mask');
  const { maxArea = Infinity, connectivity, criteria, threads } = options;
  const call = jobs.fillHoles({
    neighbourhood: toNeighbourhood(checkConnectivity(connectivity, image, 'faces')),
    maxArea: Math.min(Math.floor(checkNumber('maxArea', maxArea, 0)), MAX_PIXELS),
    foreground: findForeground(input, image, criteria),
  });
  return imageJob(call, threads, image);
}

/**
 * The foreground together with its holes: the parts of the background that touch no border.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `maxArea` is negative, or `connectivity` is a number that does not suit the
 * mask.
 * @example
 * const solid = label(fillHoles(mask, { maxArea: 100 }));
 */
export function fillHoles(mask: ImageInput, options?: FillHolesOptions): Mask {
  return runSync(fillHolesJob(mask, options));
}

/** `fillHoles`, off the event loop. */
export function fillHolesAsync(mask: ImageInput, options?: FillHolesOptions & AsyncOptions): Promise<Mask> {
  return runAsync(options, (rest) => fillHolesJob(mask, rest));
}
