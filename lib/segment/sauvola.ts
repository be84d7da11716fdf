import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import { checkGreyImage, type ImageInput, MAX_PIXELS, type Mask } from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import { type PixelArray, sampleTypeOf } from '../image/pixel-array.js';
import {
  checkFinite,
  checkInteger,
  checkOptions,
  checkPositive,
  type ThreadOptions,
} from '../support/checks.js';
import { wrongValue } from '../support/errors.js';
import { imageJob } from './image-job.js';

export interface SauvolaOptions extends ThreadOptions {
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
  const { window = 15, k = 0.2, range, threads } = checkOptions(options, ['window', 'k', 'range', 'threads']);
  const image = checkGreyImage(input);
  const side = checkInteger('window', window, 1, MAX_PIXELS);
  if (side % 2 === 0) throw wrongValue('window', 'odd', side);
  return imageJob('sauvola', image, threads, [
    ...imageArguments(image),
    side,
    checkFinite('k', k),
    range === undefined ? defaultRange(image.data) : checkPositive('range', range),
  ]);
}

/** The pixels above Sauvola's local threshold. On an unevenly lit page, paper is 1 and ink is 0. */
export function sauvola(image: ImageInput, options?: SauvolaOptions): Mask {
  return runSync(sauvolaJob(image, options));
}

/** `sauvola`, off the event loop. */
export function sauvolaAsync(image: ImageInput, options?: SauvolaOptions & AsyncOptions): Promise<Mask> {
  return runAsync(options, (rest) => sauvolaJob(image, rest));
}
