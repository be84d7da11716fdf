import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import { checkGreyImage, type Image, type ImageInput } from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import { Adjacency } from '../label/adjacency.js';
import { type Connectivity, checkConnectivity, toAdjacency } from '../label/options.js';
import { checkOneOf, checkOptions, type ThreadOptions } from '../support/checks.js';
import { unsupported } from '../support/errors.js';
import { imageJob } from './image-job.js';

export interface BorderPixelsOptions extends ThreadOptions {
  /** Which pixels are neighbours. Default: 8, or 26 in a volume. An `Adjacency` is used as listed, one way. */
  connectivity?: Connectivity;
  /** `'values'`, the default, keeps each border pixel's value. `'mask'` gives 1, and so shows those that are 0. */
  output?: 'values' | 'mask';
}

function borderJob(input: ImageInput, options: unknown): Job<Image> {
  const {
    connectivity,
    output = 'values',
    threads,
  } = checkOptions(options, ['connectivity', 'output', 'threads']);
  const image = checkGreyImage(input);
  const isVolume = image.depth !== undefined;
  return imageJob('borderPixels', image, threads, [
    ...imageArguments(image),
    Adjacency.triplesOf(toAdjacency(checkConnectivity(connectivity, isVolume))),
    checkOneOf('output', output, ['values', 'mask']) === 'values',
  ]);
}

/** Keeps the pixels that have a neighbour of another value, and sets the rest to 0. The image's edge is no border. */
export function borderPixels(image: ImageInput, options?: BorderPixelsOptions): Image {
  return runSync(borderJob(image, options));
}

/** `borderPixels`, off the event loop. */
export function borderPixelsAsync(
  image: ImageInput,
  options?: BorderPixelsOptions & AsyncOptions,
): Promise<Image> {
  return runAsync(options, (rest) => borderJob(image, rest));
}

function surfaceBorderJob(input: ImageInput, options: unknown): Job<Image> {
  const { threads } = checkOptions(options, ['threads']);
  const volume = checkGreyImage(input, 'volume');
  if (volume.depth === undefined)
    throw unsupported('Expected a volume for surfaceBorderPixels, but the image has no depth');
  return imageJob('surfaceBorderPixels', volume, threads, imageArguments(volume));
}

/** Keeps the rims of thin sheets: the voxels with fewer than 7 non-zero among their 18 neighbours. */
export function surfaceBorderPixels(volume: ImageInput, options?: ThreadOptions): Image {
  return runSync(surfaceBorderJob(volume, options));
}

/** `surfaceBorderPixels`, off the event loop. */
export function surfaceBorderPixelsAsync(
  volume: ImageInput,
  options?: ThreadOptions & AsyncOptions,
): Promise<Image> {
  return runAsync(options, (rest) => surfaceBorderJob(volume, rest));
}
