import { type AsyncOptions, type Job, runAsync, runSync } from '../host/job.js';
import { MAX_PIXELS } from '../image/image.js';
import { checkLabeling } from '../label/check-labeling.js';
import { checkGridConnectivity, type GridConnectivity } from '../label/grid-connectivity.js';
import type { Labeling } from '../label/labeling.js';
import { checkNumber, checkOptions, type ThreadOptions } from '../support/checks.js';
import * as jobs from './maps.jobs.js';
import { sameComponentsJob } from './same-components.js';

export interface FillLabelHolesOptions extends ThreadOptions {
  /** Holes of more pixels than this stay open. Default: no limit. */
  maxArea?: number;
  /** How the background connects, and what it touches. Default: 4, or 6 in a volume, so that a diagonal wall holds. */
  connectivity?: GridConnectivity;
}

function fillLabelHolesJob(labeling: Labeling, given: unknown): Job<Labeling> {
  checkLabeling(labeling);
  const {
    maxArea = Infinity,
    connectivity,
    threads,
  } = checkOptions(given, ['maxArea', 'connectivity', 'threads']);
  const call = jobs.fillLabelHoles({
    labeling,
    connectivity: checkGridConnectivity(connectivity, labeling, 'faces'),
    maxArea: Math.min(Math.floor(checkNumber('maxArea', maxArea, 0)), MAX_PIXELS),
  });
  return sameComponentsJob(labeling, call, threads);
}

/**
 * Gives each part of the background that touches one component, and neither another nor the border, that
 * component's label. Labels and values stay as they are.
 * @throws `ERR_ISLETS_INVALID_TYPE` if `labeling` is not a `Labeling`.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `maxArea` is negative, or `connectivity` does not suit the labeling.
 * @example
 * const solid = fillLabelHoles(fromLabels(instances), { maxArea: 100 });
 */
export function fillLabelHoles(labeling: Labeling, options?: FillLabelHolesOptions): Labeling {
  return runSync(fillLabelHolesJob(labeling, options));
}

/** `fillLabelHoles`, off the event loop. */
export function fillLabelHolesAsync(
  labeling: Labeling,
  options?: FillLabelHolesOptions & AsyncOptions,
): Promise<Labeling> {
  return runAsync(options, (rest) => fillLabelHolesJob(labeling, rest));
}
