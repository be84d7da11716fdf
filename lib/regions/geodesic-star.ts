import { type AsyncOptions, type Job, runAsync, runSync } from '../host/job.js';
import type { ImageInput, Mask } from '../image/image.js';
import { imageJob } from '../image/image-job.js';
import { checkPlane, type PlaneOptions } from '../image/plane.js';
import { checkNumber, checkOptions, type ThreadOptions } from '../support/checks.js';
import * as jobs from './regions.jobs.js';
import { checkObjectAndBackground, type PixelList } from './seeds.js';

export interface GeodesicStarOptions extends PlaneOptions, ThreadOptions {
  /** Pixels of the object. They are the centres of the star. */
  object: PixelList;
  /** Pixels outside the object. */
  background: PixelList;
  /** From -1, for a dark object on a bright ground, to 1, for the reverse. Default 0: either. */
  alpha?: number;
  /** From 0, where geodesics are shortest paths, to 4, where they go a long way round an edge. Default 0.5. */
  beta?: number;
}

function starJob(input: ImageInput, given: GeodesicStarOptions): Job<Mask> {
  const options = checkOptions(given, ['object', 'background', 'alpha', 'beta', 'channel', 'threads']);
  const { alpha = 0, beta = 0.5 } = options;
  const plane = checkPlane(input, options.channel);
  const { image } = plane;
  const problem = {
    plane,
    ...checkObjectAndBackground(options, image),
    alpha: checkNumber('alpha', alpha, -1, 1),
    beta: checkNumber('beta', beta, 0, 4),
  };
  return imageJob(jobs.orientedGeodesicStar(problem), options.threads, image);
}

/**
 * Cuts out one object along its edges, such that each of its pixels has its geodesic to the seeds inside it.
 * @throws `ERR_ISLETS_UNSUPPORTED` if the image has several channels and no `channel` is chosen.
 * @throws `ERR_ISLETS_INVALID_VALUE` if a list of seeds is empty, or a seed is outside the image or in both lists.
 * @example
 * const cutOut = orientedGeodesicStar(image, { object: [{ x: 40, y: 30 }], background: [{ x: 0, y: 0 }] });
 */
export function orientedGeodesicStar(image: ImageInput, options: GeodesicStarOptions): Mask {
  return runSync(starJob(image, options));
}

/** `orientedGeodesicStar`, off the event loop. */
export function orientedGeodesicStarAsync(
  image: ImageInput,
  options: GeodesicStarOptions & AsyncOptions,
): Promise<Mask> {
  return runAsync(options, (rest) => starJob(image, rest));
}
