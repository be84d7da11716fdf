import { type AsyncOptions, type Job, runAsync, runSync } from '../host/job.js';
import type { Image, ImageInput } from '../image/image.js';
import { imageJob } from '../image/image-job.js';
import { checkPlane, type PlaneOptions } from '../image/plane.js';
import { Adjacency } from '../label/adjacency.js';
import { type Connectivity, checkConnectivity, toAdjacency } from '../label/options.js';
import { checkOneOf, checkOptions, type ThreadOptions } from '../support/checks.js';
import { unsupported } from '../support/errors.js';
import * as jobs from './masks.jobs.js';

export interface BorderPixelsOptions extends PlaneOptions, ThreadOptions {
  /** Which pixels are neighbours. Default: 8, or 26 in a volume. An `Adjacency` is used as listed, one way. */
  connectivity?: Connectivity;
  /** `'values'`, the default, keeps each border pixel's value. `'mask'` gives 1, and so shows those that are 0. */
  output?: 'values' | 'mask';
}

function borderJob(input: ImageInput, options: unknown): Job<Image> {
  const {
    connectivity,
    output = 'values',
    channel,
    threads,
  } = checkOptions(options, ['connectivity', 'output', 'channel', 'threads']);
  const plane = checkPlane(input, channel);
  const { image } = plane;
  const call = jobs.borderPixels({
    plane,
    triples: Adjacency.triplesOf(toAdjacency(checkConnectivity(connectivity, image))),
    keepsValues: checkOneOf('output', output, ['values', 'mask']) === 'values',
  });
  return imageJob(call, threads, image);
}

/**
 * Keeps the pixels that have a neighbour of another value, and sets the rest to 0. The image's edge is no border.
 * @throws `ERR_ISLETS_UNSUPPORTED` if the image has several channels and no `channel` is given.
 * @example
 * const seams = borderPixels(labeling, { output: 'mask' });
 */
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

export interface SurfaceBorderPixelsOptions extends PlaneOptions, ThreadOptions {}

function surfaceBorderJob(input: ImageInput, options: unknown): Job<Image> {
  const { channel, threads } = checkOptions(options, ['channel', 'threads']);
  const plane = checkPlane(input, channel, 'volume');
  const volume = plane.image;
  if (volume.depth === undefined)
    throw unsupported('Expected a volume for surfaceBorderPixels, but the image has no depth');
  return imageJob(jobs.surfaceBorderPixels({ plane }), threads, volume);
}

/**
 * Keeps the rims of thin sheets: the voxels with fewer than 7 non-zero among their 18 neighbours.
 * @throws `ERR_ISLETS_UNSUPPORTED` for a 2D image, or several channels and no `channel`.
 */
export function surfaceBorderPixels(volume: ImageInput, options?: SurfaceBorderPixelsOptions): Image {
  return runSync(surfaceBorderJob(volume, options));
}

/** `surfaceBorderPixels`, off the event loop. */
export function surfaceBorderPixelsAsync(
  volume: ImageInput,
  options?: SurfaceBorderPixelsOptions & AsyncOptions,
): Promise<Image> {
  return runAsync(options, (rest) => surfaceBorderJob(volume, rest));
}
