import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import { checkGreyImage, type ImageInput, type Mask } from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import { checkOptions, type ThreadOptions } from '../support/checks.js';
import { imageJob } from './image-job.js';
import { maskArguments } from './seeds.js';

export interface BackgroundOptions extends ThreadOptions {
  /** A mask of the image's edges. The spread of the values on it sets how much to smooth. Default: `canny(image)`. */
  edges?: ImageInput;
}

function backgroundJob(input: ImageInput, given: BackgroundOptions | undefined): Job<Mask> {
  const options = checkOptions(given, ['edges', 'threads']);
  const image = checkGreyImage(input);
  return imageJob('background', image, options.threads, [
    ...imageArguments(image),
    ...maskArguments('edges', options.edges, image),
  ]);
}

/** Marks the dark, noisy background of a grey image or scan: clusters its pixels, and takes the darker clusters. */
export function background(image: ImageInput, options?: BackgroundOptions): Mask {
  return runSync(backgroundJob(image, options));
}

/** `background`, off the event loop. */
export function backgroundAsync(
  image: ImageInput,
  options?: BackgroundOptions & AsyncOptions,
): Promise<Mask> {
  return runAsync(options, (rest) => backgroundJob(image, rest));
}
