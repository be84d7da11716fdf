import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import type { Labeling } from '../label/labeling.js';
import { checkNumber, checkOptions, checkThreads, type ThreadOptions } from '../support/checks.js';
import { checkFlatLabeling, labelingArguments } from './labeling-arguments.js';
import { type FlatOutlines, Outlines } from './outline-table.js';

export interface OutlinesOptions extends ThreadOptions {
  /** Drops vertices, keeping within this many pixels of the exact outline and staying valid. Default: 0, exact. */
  simplify?: number;
}

function outlinesJob(labeling: Labeling, options: unknown): Job<Outlines> {
  checkFlatLabeling(labeling, 'outlines');
  const { simplify = 0, threads } = checkOptions(options, ['simplify', 'threads']);
  const { width, height, count, values } = labeling;
  const table = { width, height, count, values: values?.slice() };
  return {
    name: 'outlines',
    threads: checkThreads(threads),
    args: [...labelingArguments(labeling), checkNumber('simplify', simplify, 0)],
    finish: (flat: FlatOutlines) => new Outlines(flat, table),
  };
}

/** Each 2D component's polygons along its pixels' edges, with its convex hull and smallest rotated rectangle. */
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
