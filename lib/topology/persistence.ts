import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import { type ImageInput, isFlat } from '../image/image.js';
import { checkPlane } from '../image/plane.js';
import { checkGridConnectivity, IN_A_PLANE } from '../label/grid-connectivity.js';
import { checkNumber, checkOneOf, checkOptions } from '../support/checks.js';
import { unsupported } from '../support/errors.js';
import type { GridOptions } from './options.js';
import * as jobs from './topology.jobs.js';

export interface PersistenceOptions extends GridOptions {
  /** `'bright'`, the default, lowers a threshold t and follows the pixels ≥ t. `'dark'` raises it, for those ≤ t. */
  direction?: 'bright' | 'dark';
  /** 0, the default, for components. 1 for their holes, in 2D. */
  dimension?: 0 | 1;
  /** Leaves out the pairs whose birth and death are closer than this. Default: 0. */
  minLifetime?: number;
}

/** One row for each component or hole, the longest-lived first. */
export interface PersistenceDiagram {
  /** The first threshold at which it exists. */
  birth: Float64Array;
  /** The first at which it is gone. For the component that never dies: -Infinity if bright, Infinity if dark. */
  death: Float64Array;
  /** The pixel that makes it: a component's peak, or the one that closes the ring around a hole. */
  birthIndex: Int32Array;
  /** The pixel that ends it: a saddle, or the last of a hole to fill. -1 if it never dies. */
  deathIndex: Int32Array;
  /** The last threshold: the image's least value if bright, its greatest if dark. 0 if it has no pixels. */
  extreme: number;
}

const DIRECTIONS = ['dark', 'bright'];

function persistenceJob(input: ImageInput, given: unknown): Job<PersistenceDiagram> {
  const options = checkOptions(given, [
    'direction',
    'connectivity',
    'dimension',
    'minLifetime',
    'channel',
    'threads',
  ]);
  const { direction = 'bright', dimension = 0, minLifetime = 0 } = options;
  const plane = checkPlane(input, options.channel);
  const { image } = plane;
  const findsHoles = checkOneOf('dimension', dimension, [0, 1]) === 1;
  if (findsHoles && !isFlat(image)) {
    throw unsupported('Expected a 2D image for dimension 1, but received a volume');
  }
  const connectivity = checkGridConnectivity(options.connectivity, image);
  const call = jobs.persistence({
    plane: isFlat(image) ? { ...plane, image: { ...image, depth: undefined } } : plane,
    options: {
      order: checkOneOf('direction', direction, DIRECTIONS) === 'dark' ? 'ascending' : 'descending',
      connectivity: isFlat(image) ? IN_A_PLANE[connectivity] : connectivity,
      findsHoles,
      minLifetime: checkNumber('minLifetime', minLifetime, 0),
    },
  });
  return job(call, options.threads, (diagram) => diagram);
}

/**
 * When each component or hole appears and vanishes, over every threshold at once.
 * @throws `ERR_ISLETS_UNSUPPORTED` if the image has several channels, or for `dimension: 1` in a volume.
 * @example
 * const { birth, death } = persistence(image, { minLifetime: 10 });
 */
export function persistence(image: ImageInput, options?: PersistenceOptions): PersistenceDiagram {
  return runSync(persistenceJob(image, options));
}

/** `persistence`, off the event loop. */
export function persistenceAsync(
  image: ImageInput,
  options?: PersistenceOptions & AsyncOptions,
): Promise<PersistenceDiagram> {
  return runAsync(options, (rest) => persistenceJob(image, rest));
}
