import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import { checkSameShape } from '../image/image.js';
import { checkLabeling } from '../label/check-labeling.js';
import type { Labeling } from '../label/labeling.js';
import { checkNumber, checkOptions, type ThreadOptions } from '../support/checks.js';
import * as jobs from './compare.jobs.js';
import type { Overlaps } from './overlaps.js';

export interface MatchOptions extends ThreadOptions {
  /** The least intersection over union of a pair, from 0 to 1. With 0, one shared pixel will do. Default: 0.5. */
  minIoU?: number;
}

/** The matched pairs, with the true label in `a` and the found one in `b`. */
export interface Matches extends Overlaps {
  /** The true labels with no partner, ascending. */
  missed: Uint32Array;
  /** The found labels with no partner, ascending. */
  spurious: Uint32Array;
  /** The share of the found components that have a partner. 1 if there are none. */
  precision: number;
  /** The share of the true components that have a partner. 1 if there are none. */
  recall: number;
  /** The share of all components that have a partner, which is the harmonic mean of those two. */
  f1: number;
  /** The mean of `iou`. NaN if there is no pair. */
  meanIoU: number;
}

function matchJob(truth: Labeling, found: Labeling, options: unknown): Job<Matches> {
  checkLabeling(truth, 'truth');
  checkLabeling(found, 'found');
  checkSameShape('found', found, truth);
  const { minIoU = 0.5, threads } = checkOptions(options, ['minIoU', 'threads']);
  const call = jobs.match({ a: truth, b: found, minIoU: checkNumber('minIoU', minIoU, 0, 1) });
  return job(call, threads, ({ sumOfIoU, ...columns }) => {
    const count = columns.a.length;
    const share = (errors: number): number => (errors === 0 ? 1 : count / (count + errors));
    const [missed, spurious] = [columns.missed.length, columns.spurious.length];
    return {
      count,
      ...columns,
      precision: share(spurious),
      recall: share(missed),
      f1: share((missed + spurious) / 2),
      meanIoU: sumOfIoU / count,
    };
  });
}

/**
 * Pairs the components of two labelings one to one, as many as can be, and scores the second against the first. Pairs
 * are taken from the highest IoU down, and one is given up only where that makes room for one more.
 * @throws `ERR_ISLETS_INVALID_TYPE` if either is not a `Labeling`.
 * @throws `ERR_ISLETS_SHAPE_MISMATCH` if their sizes differ.
 * @example
 * const { precision, recall, f1 } = match(fromLabels(annotation), label(mask));
 */
export function match(truth: Labeling, found: Labeling, options?: MatchOptions): Matches {
  return runSync(matchJob(truth, found, options));
}

/** `match`, off the event loop. */
export function matchAsync(
  truth: Labeling,
  found: Labeling,
  options?: MatchOptions & AsyncOptions,
): Promise<Matches> {
  return runAsync(options, (rest) => matchJob(truth, found, rest));
}
