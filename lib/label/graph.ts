import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import { MAX_PIXELS } from '../image/image.js';
import { checkPixelArray, type PixelArray } from '../image/pixel-array.js';
import { checkInteger, checkObject, checkOptions } from '../support/checks.js';
import { rangeError } from '../support/errors.js';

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

function graphJob(graph: Graph): Job<GraphLabeling> {
  const fields = checkObject('graph', graph, 'an object with nodeCount, from and to');
  const given = checkOptions(fields, ['nodeCount', 'from', 'to', 'weights'], 'graph');
  const nodeCount = checkInteger('graph.nodeCount', given.nodeCount, 0, MAX_PIXELS);
  const from = checkPixelArray('graph.from', given.from);
  const to = checkColumn('graph.to', given.to, from.length, 'in graph.from');
  const weights =
    given.weights === undefined ? undefined : checkColumn('graph.weights', given.weights, nodeCount, 'node');
  return {
    name: 'labelGraph',
    args: [nodeCount, from, to, weights],
    finish: ({ labels, sizes }: GraphLabeling) => ({ count: sizes.length, labels, sizes }),
  };
}

/** Numbers the components of a graph from 0, heaviest first. Among equals, the one with the lowest node leads. */
export function labelGraph(graph: Graph): GraphLabeling {
  return runSync(graphJob(graph));
}

/** `labelGraph`, off the event loop. */
export function labelGraphAsync(graph: Graph, options?: AsyncOptions): Promise<GraphLabeling> {
  return runAsync(options, (rest) => {
    checkOptions(rest, []);
    return graphJob(graph);
  });
}
