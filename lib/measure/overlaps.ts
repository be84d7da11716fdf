import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import { checkSameShape } from '../image/image.js';
import { checkLabeling } from '../label/check-labeling.js';
import type { Labeling } from '../label/labeling.js';
import { type ThreadOptions, threadsIn } from '../support/checks.js';
import * as jobs from './compare.jobs.js';

/** Columns with a row for each pair of components, in order of `a` and then `b`. */
export interface Overlaps {
  /** The number of pairs. */
  count: number;
  /** The label in the first labeling. */
  a: Uint32Array;
  /** The label in the second. */
  b: Uint32Array;
  /** How many pixels they share. */
  area: Uint32Array;
  /** Their intersection over union: `area`, divided by the number of pixels in either. */
  iou: Float64Array;
}

function overlapsJob(a: Labeling, b: Labeling, options: unknown): Job<Overlaps> {
  checkLabeling(a, 'a');
  checkLabeling(b, 'b');
  checkSameShape('b', b, a);
  const threads = threadsIn(options);
  return job(jobs.overlaps({ a, b }), threads, (columns) => ({ count: columns.a.length, ...columns }));
}

/**
 * Which components of two labelings share pixels, and how many. The background is left out.
 * @throws `ERR_ISLETS_INVALID_TYPE` if either is not a `Labeling`.
 * @throws `ERR_ISLETS_SHAPE_MISMATCH` if their sizes differ.
 * @example
 * const { count, a, b, area } = overlaps(cells, nuclei);
 * for (let pair = 0; pair < count; pair++) console.log(a[pair], b[pair], area[pair]);
 */
export function overlaps(a: Labeling, b: Labeling, options?: ThreadOptions): Overlaps {
  return runSync(overlapsJob(a, b, options));
}

/** `overlaps`, off the event loop. */
export function overlapsAsync(
  a: Labeling,
  b: Labeling,
  options?: ThreadOptions & AsyncOptions,
): Promise<Overlaps> {
  return runAsync(options, (rest) => overlapsJob(a, b, rest));
}
