import { type AsyncOptions, type Job, runAsync, runSync } from '../host/job.js';
import { checkSpacing, type SpacingOptions } from '../image/spacing.js';
import { checkLabeling } from '../label/check-labeling.js';
import type { Labeling } from '../label/labeling.js';
import { checkNumber, checkOptions, type ThreadOptions } from '../support/checks.js';
import * as jobs from './maps.jobs.js';
import { sameComponentsJob } from './same-components.js';

export interface ExpandLabelsOptions extends SpacingOptions, ThreadOptions {}

function expandLabelsJob(labeling: Labeling, distance: unknown, options: unknown): Job<Labeling> {
  checkLabeling(labeling);
  const { spacing, threads } = checkOptions(options, ['spacing', 'threads']);
  const call = jobs.expandLabels({
    labeling,
    spacing: checkSpacing(labeling, spacing),
    distance: checkNumber('distance', distance, 0),
  });
  return sameComponentsJob(labeling, call, threads);
}

/**
 * Gives each background pixel the label of the nearest labelled one, if that is at most `distance` away, in units
 * of `spacing`. Components grow until they meet, and keep their labels and values.
 * @throws `ERR_ISLETS_INVALID_TYPE` if `labeling` is not a `Labeling`.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `distance` is negative.
 * @example
 * const cells = expandLabels(nuclei, 8);
 */
export function expandLabels(labeling: Labeling, distance: number, options?: ExpandLabelsOptions): Labeling {
  return runSync(expandLabelsJob(labeling, distance, options));
}

/** `expandLabels`, off the event loop. */
export function expandLabelsAsync(
  labeling: Labeling,
  distance: number,
  options?: ExpandLabelsOptions & AsyncOptions,
): Promise<Labeling> {
  return runAsync(options, (rest) => expandLabelsJob(labeling, distance, rest));
}
