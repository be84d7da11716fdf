import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import { copyPlace } from '../image/place.js';
import { checkFlatLabeling } from '../label/check-labeling.js';
import type { Labeling } from '../label/labeling.js';
import { checkBoolean, checkNumber, checkOptions, type ThreadOptions } from '../support/checks.js';
import { allocating } from '../support/errors.js';
import * as jobs from './measure.jobs.js';
import { Outlines } from './outline-table.js';

export interface OutlinesOptions extends ThreadOptions {
  /** Drops vertices, keeping within this many pixels of the exact outline and staying valid. Default: 0, exact. */
  simplify?: number;
  /** Simplifies a border between two components once, so that they still fit together. Default: false. */
  shared?: boolean;
}

function outlinesJob(labeling: Labeling, options: unknown): Job<Outlines> {
  checkFlatLabeling(labeling, 'outlines');
  const { simplify = 0, shared = false, threads } = checkOptions(options, ['simplify', 'shared', 'threads']);
  const { width, height, count, values } = labeling;
  const table = copyPlace(labeling, { width, height, count, values: allocating(() => values?.slice()) });
  const settings = {
    tolerance: checkNumber('simplify', simplify, 0),
    isShared: checkBoolean('shared', shared),
  };
  const call = jobs.outlines({ labeling, settings });
  return job(call, threads, (flat) => new Outlines(flat, table));
}

/**
 * Each 2D component's polygons along its pixels' edges, with its convex hull and smallest rotated rectangle.
 * @throws `ERR_ISLETS_UNSUPPORTED` for a volume.
 * @throws `ERR_ISLETS_STALE_LABELS` if the labels have been overwritten, or reused as `out`.
 * @example
 * const shapes = outlines(labeling, { simplify: 1 });
 * const svg = shapes.toSvg();
 * const { polygons, hull, rectangle } = shapes.get(1);
 */
export function outlines(labeling: Labeling, options?: OutlinesOptions): Outlines {
  return runSync(outlinesJob(labeling, options));
}

/** `outlines`, off the event loop. */
export function outlinesAsync(
  labeling: Labeling,
  options?: OutlinesOptions & AsyncOptions,
): Promise<Outlines> {
  return runAsync(options, (rest) => outlinesJob(labeling, rest));
}
