import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import { MAX_PIXELS } from '../image/image.js';
import { checkPixelArray, type PixelArray } from '../image/pixel-array.js';
import {
  checkInteger,
  checkObject,
  checkOptions,
  type ThreadOptions,
  threadsIn,
  withoutIndex,
} from '../support/checks.js';
import { rangeError } from '../support/errors.js';
import * as jobs from './graph.jobs.js';

/** An undirected graph whose nodes are numbered from 0. Edge i joins `from[i]` and `to[i]`. */
export interface Graph {
  nodeCount: number;
  from: PixelArray;
  to: PixelArray;
  /** A finite weight of 0 or more for each node. Default: 1 each. */
  weights?: PixelArray;
}

export interface GraphLabeling {
  /** The number of components. Their labels are 0 to `count - 1`. */
  count: number;
  /** A label for each node. */
  labels: Uint32Array;
  /** The total weight of each label, which never rises. */
  sizes: Float64Array;
}

function checkColumn(name: string, value: unknown, length: number, per: string): PixelArray {
  const column = checkPixelArray(name, value);
  if (column.length === length) return column;
  const message = `Expected ${name} to have ${length} elements, one for each ${per}, but it has ${column.length}`;
  throw rangeError('ERR_ISLETS_LENGTH_MISMATCH', message);
}

function graphJob(graph: Graph, options: unknown): Job<GraphLabeling> {
  const threads = threadsIn(options);
  const fields = checkObject('graph', graph, 'an object with nodeCount, from and to');
  const given = checkOptions(fields, ['nodeCount', 'from', 'to', 'weights'], 'graph');
  const nodeCount = checkInteger('graph.nodeCount', given.nodeCount, 0, MAX_PIXELS);
  const from = checkPixelArray('graph.from', given.from);
  const to = checkColumn('graph.to', given.to, from.length, 'in graph.from');
  const weights =
    given.weights === undefined ? undefined : checkColumn('graph.weights', given.weights, nodeCount, 'node');
  return job(jobs.labelGraph({ nodeCount, from, to, weights }), threads, ({ labels, sizes }) => ({
    count: sizes.length,
    labels,
    sizes,
  }));
}

/**
 * Numbers the components of a graph from 0, heaviest first. Among equals, the one with the lowest node leads.
 * @throws `ERR_ISLETS_LENGTH_MISMATCH` if `to` does not match `from`, or `weights` does not match `nodeCount`.
 * @throws `ERR_ISLETS_INVALID_VALUE` if an edge names no node, or a weight is negative or not finite.
 * @example
 * const { labels } = labelGraph({ nodeCount: 3, from: Uint32Array.of(1), to: Uint32Array.of(2) });
 * labels; // Uint32Array [1, 0, 0]
 */
export function labelGraph(graph: Graph, options?: ThreadOptions | number): GraphLabeling {
  return runSync(graphJob(graph, withoutIndex(options)));
}

/** `labelGraph`, off the event loop. */
export function labelGraphAsync(
  graph: Graph,
  options?: ThreadOptions & AsyncOptions,
): Promise<GraphLabeling> {
  return runAsync(options, (rest) => graphJob(graph, rest));
}
