import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import { checkGreyImage, type ImageInput, type Mask } from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import { checkNumber, checkOptions, type ThreadOptions } from '../support/checks.js';
import { imageJob } from './image-job.js';
import { checkRivalSeeds, type PixelList } from './seeds.js';

export interface GeodesicStarOptions extends ThreadOptions {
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
  const options = checkOptions(given, ['object', 'background', 'alpha', 'beta', 'threads']);
  const { alpha = 0, beta = 0.5 } = options;
  const image = checkGreyImage(input);
  return imageJob('orientedGeodesicStar', image, options.threads, [
    ...imageArguments(image),
    ...checkRivalSeeds(options, image),
    checkNumber('alpha', alpha, -1, 1),
    checkNumber('beta', beta, 0, 4),
  ]);
}

/** Cuts out one object along its edges, such that each of its pixels has its geodesic to the seeds inside it. */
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
