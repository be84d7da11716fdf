import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import { checkSpacing, type SpacingOptions } from '../image/spacing.js';
import { checkLabeling } from '../label/check-labeling.js';
import {
  checkGridConnectivity,
  type GridConnectivity,
  gridConnectivities,
} from '../label/grid-connectivity.js';
import type { Labeling } from '../label/labeling.js';
import { checkOptions, type ThreadOptions } from '../support/checks.js';
import * as jobs from './measure.jobs.js';

export interface ContactsOptions extends SpacingOptions, ThreadOptions {
  /** Which pixels touch. Default: 4 or, in a volume, 6. The others add pairs that may share no face. */
  connectivity?: GridConnectivity;
}

/** Columns with a row for each pair of components that touch, in order of `a` and then `b`. */
export interface Contacts {
  /** The number of pairs. */
  count: number;
  /** The lower label. */
  a: Uint32Array;
  /** The higher label. */
  b: Uint32Array;
  /** How many pixel sides or voxel faces they share. */
  faces: Float64Array;
  /** The size of those faces in units of `spacing`. In 2D it is a length. */
  area: Float64Array;
}

function contactsJob(labeling: Labeling, options: unknown): Job<Contacts> {
  checkLabeling(labeling);
  const { connectivity, spacing, threads } = checkOptions(options, ['connectivity', 'spacing', 'threads']);
  const mostAxes =
    gridConnectivities(labeling).indexOf(checkGridConnectivity(connectivity, labeling, 'faces')) + 1;
  const call = jobs.contacts({ labeling, spacing: checkSpacing(labeling, spacing), mostAxes });
  return job(call, threads, (columns) => ({ count: columns.a.length, ...columns }));
}

/**
 * Which components touch, and over how many faces. The background is left out.
 * @throws `ERR_ISLETS_INVALID_TYPE` if `labeling` is not a `Labeling`.
 * @throws `ERR_ISLETS_STALE_LABELS` if the labels have been overwritten, or reused as `out`.
 * @example
 * const { count, a, b, faces } = contacts(splitTouching(mask));
 * for (let pair = 0; pair < count; pair++) console.log(a[pair], b[pair], faces[pair]);
 */
export function contacts(labeling: Labeling, options?: ContactsOptions): Contacts {
  return runSync(contactsJob(labeling, options));
}

/** `contacts`, off the event loop. */
export function contactsAsync(
  labeling: Labeling,
  options?: ContactsOptions & AsyncOptions,
): Promise<Contacts> {
  return runAsync(options, (rest) => contactsJob(labeling, rest));
}
