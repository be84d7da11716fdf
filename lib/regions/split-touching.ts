import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import type { Criteria } from '../image/criteria.js';
import { findForeground } from '../image/foreground.js';
import { checkImage, type ImageInput, isFlat } from '../image/image.js';
import { checkSpacing, type SpacingOptions } from '../image/spacing.js';
import { checkGridConnectivity, type GridConnectivity } from '../label/grid-connectivity.js';
import { Labeling } from '../label/labeling.js';
import { nativeBackend } from '../label/native-backend.js';
import { checkNumber, checkOptions, type ThreadOptions } from '../support/checks.js';
import * as jobs from './regions.jobs.js';

export interface SplitTouchingOptions extends SpacingOptions, ThreadOptions {
  /** Which pixels belong to objects, as for `label`. */
  criteria?: Criteria;
  /**
   * By how much a part's radius must exceed that of its neck for it to be split off, in the units of `spacing`.
   * Default: the longest side of a pixel.
   */
  minProminence?: number;
  /** Which pixels touch. Default: 8, or 26 in a volume. */
  connectivity?: GridConnectivity;
}

function splitJob(input: ImageInput, given: SplitTouchingOptions | undefined): Job<Labeling> {
  const options = checkOptions(given, ['criteria', 'minProminence', 'connectivity', 'spacing', 'threads']);
  const image = checkImage(input, 'mask');
  const spacing = checkSpacing(image, options.spacing);
  const { minProminence = Math.max(spacing.x, spacing.y, isFlat(image) ? 0 : spacing.z) } = options;
  const settings = {
    spacing,
    minProminence: checkNumber('minProminence', minProminence, 0),
    connectivity: checkGridConnectivity(options.connectivity, image),
  };
  const call = jobs.splitTouching({ mask: findForeground(input, image, options.criteria), settings });
  return job(
    call,
    options.threads,
    ({ count, labels }) => new Labeling(nativeBackend, { frame: image, count, labels }),
  );
}

/**
 * Labels a mask as `label` does, but cuts round objects that touch or overlap apart at their necks. No convex
 * shape is split.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `minProminence` is negative.
 * @throws `ERR_ISLETS_UNSUPPORTED` if `criteria` needs colour or alpha that the image lacks.
 * @example
 * const coins = splitTouching(fillHoles(otsu(image)), { minProminence: 2 });
 */
export function splitTouching(mask: ImageInput, options?: SplitTouchingOptions): Labeling {
  return runSync(splitJob(mask, options));
}

/** `splitTouching`, off the event loop. */
export function splitTouchingAsync(
  mask: ImageInput,
  options?: SplitTouchingOptions & AsyncOptions,
): Promise<Labeling> {
  return runAsync(options, (rest) => splitJob(mask, rest));
}
