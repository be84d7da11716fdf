import { type AsyncOptions, type Job, runAsync, runSync } from '../host/job.js';
import { type ImageInput, MAX_PIXELS, type Mask } from '../image/image.js';
import { imageJob } from '../image/image-job.js';
import { type PixelArray, sampleTypeOf } from '../image/pixel-array.js';
import { checkPlane, type PlaneOptions } from '../image/plane.js';
import {
  checkFinite,
  checkInteger,
  checkOptions,
  checkPositive,
  type ThreadOptions,
} from '../support/checks.js';
import { wrongValue } from '../support/errors.js';
import * as jobs from './masks.jobs.js';

export interface SauvolaOptions extends PlaneOptions, ThreadOptions {
  /** The side of the square or cube around each pixel: an odd number of pixels. Default: 15. */
  window?: number;
  /** How far below the local mean the threshold lies where the image is flat, as a share of it. Default: 0.2. */
  k?: number;
  /** The standard deviation that counts as full contrast. Default: half the integer type's range, or 1 for floats. */
  range?: number;
}

function defaultRange(samples: PixelArray): number {
  return sampleTypeOf(samples).startsWith('float') ? 1 : (256 ** samples.BYTES_PER_ELEMENT - 1) / 2;
}

function sauvolaJob(input: ImageInput, options: unknown): Job<Mask> {
  const given = checkOptions(options, ['window', 'k', 'range', 'channel', 'threads']);
  const { window = 15, k = 0.2, range, channel, threads } = given;
  const plane = checkPlane(input, channel);
  const { image } = plane;
  const side = checkInteger('window', window, 1, MAX_PIXELS);
  if (side % 2 === 0) throw wrongValue('window', 'odd', side);
  const settings = {
    window: side,
    k: checkFinite('k', k),
    range: range === undefined ? defaultRange(image.data) : checkPositive('range', range),
  };
  return imageJob(jobs.sauvola({ plane, settings }), threads, image);
}

/**
 * The pixels above Sauvola's local threshold. On an unevenly lit page, paper is 1 and ink is 0.
 * @throws `ERR_ISLETS_UNSUPPORTED` if the image has several channels and no `channel` is given.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `window` is even.
 * @example
 * const ink = label(sauvola(image, { window: 31 }), { criteria: equals(0) });
 */
export function sauvola(image: ImageInput, options?: SauvolaOptions): Mask {
  return runSync(sauvolaJob(image, options));
}

/** `sauvola`, off the event loop. */
export function sauvolaAsync(image: ImageInput, options?: SauvolaOptions & AsyncOptions): Promise<Mask> {
  return runAsync(options, (rest) => sauvolaJob(image, rest));
}
