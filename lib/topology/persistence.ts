import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import { checkGreyImage, type ImageInput } from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import { checkGridConnectivity } from '../label/grid-connectivity.js';
import { checkNumber, checkOneOf, checkOptions } from '../support/checks.js';
import { unsupported } from '../support/errors.js';
import type { GridOptions } from './options.js';

export interface PersistenceOptions extends GridOptions {
  /** `'bright'`, the default, lowers a threshold t and follows the pixels ≥ t. `'dark'` raises it, for those ≤ t. */
  direction?: 'bright' | 'dark';
  /** 0, the default, for components. 1 for their holes, in 2D. */
  dimension?: 0 | 1;
  /** Leaves out the pairs whose birth and death are closer than this. */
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

// In the order of Order in native/core/topology/pixel_order.h.
const DIRECTIONS = ['dark', 'bright'];

function persistenceJob(input: ImageInput, given: unknown): Job<PersistenceDiagram> {
  const options = checkOptions(given, ['direction', 'connectivity', 'dimension', 'minLifetime']);
  const { direction = 'bright', dimension = 0, minLifetime = 0 } = options;
  const image = checkGreyImage(input);
  const findsHoles = checkOneOf('dimension', dimension, [0, 1]) === 1;
  if (findsHoles && image.depth !== undefined) {
    throw unsupported('Expected a 2D image for dimension 1, but received a volume');
  }
  return {
    name: 'persistence',
    args: [
      ...imageArguments(image),
      DIRECTIONS.indexOf(checkOneOf('direction', direction, DIRECTIONS)),
      checkGridConnectivity(options.connectivity, image),
      findsHoles,
      checkNumber('minLifetime', minLifetime, 0),
    ],
    finish: (diagram: PersistenceDiagram) => diagram,
  };
}

/** When each component or hole appears and vanishes, over every threshold at once. */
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
