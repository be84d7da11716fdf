// Label images kept in 8-bit RGBA pixels, as a canvas or a PNG holds them.

import { checkHeapRoom, mostThatFit } from '../host/heap.js';
import {
  type AsyncOptions,
  finishInSlices,
  type Job,
  job,
  listInSlices,
  runAsync,
  runSync,
} from '../host/job.js';
import { type CheckedImage, checkImage, type ImageInput } from '../image/image.js';
import { sampleTypeOf } from '../image/pixel-array.js';
import {
  checkInteger,
  checkObject,
  checkTuple,
  type ThreadOptions,
  threadsIn,
  withoutIndex,
} from '../support/checks.js';
import { unsupported } from '../support/errors.js';
import * as jobs from './graph.jobs.js';

/** The id of a pixel that is in no blob. Its colour is transparent black. */
export const EMPTY_BLOB = -1;

const LAST_BLOB = 2 ** 32 - 2;
const BYTES_PER_BLOB = 64;

/** One blob of an RGBA image. */
export interface BlobSize {
  id: number;
  /** The number of pixels. */
  size: number;
}

/**
 * The colour that stands for an id from `EMPTY_BLOB` to 2³² − 2: the bytes of id + 1, most significant first.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `id` is fractional or out of range.
 * @example
 * colorFromBlob(0); // [0, 0, 0, 1]
 */
export function colorFromBlob(id: number): [red: number, green: number, blue: number, alpha: number] {
  const bits = checkInteger('id', id, EMPTY_BLOB, LAST_BLOB) + 1;
  return [bits >>> 24, (bits >>> 16) & 255, (bits >>> 8) & 255, bits & 255];
}

/**
 * The id that four bytes of red, green, blue and alpha stand for.
 * @throws `ERR_ISLETS_INVALID_VALUE` if a value is not a whole number from 0 to 255.
 */
export function blobFromColor(rgba: ArrayLike<number>): number {
  const bytes = checkTuple('rgba', rgba, [4], (name, byte) => checkInteger(name, byte, 0, 255));
  return bytes.reduce((bits, byte) => bits * 256 + byte) - 1;
}

type Rgba = CheckedImage & { data: Uint8Array };

// Nothing but RGBA will do, so `channels` need not be given.
function checkRgba(input: ImageInput): Rgba {
  const { data, width, height, depth, info, channels = 4 } = checkObject('image', input, 'an RGBA image');
  const image = checkImage({ data, width, height, depth, info, channels });
  const type = sampleTypeOf(image.data);
  if (type === 'uint8' && image.channels === 4) return image as Rgba;
  throw unsupported(
    `Expected image to have 4 channels of uint8, but it has ${image.channels} of ${type}. With sharp, use ensureAlpha()`,
  );
}

/**
 * Finds the groups of pixels that share sides and whose red, green or blue is not 0, and **overwrites** every pixel
 * with the colour of its group's id. Ids count from 0, largest first, then by first pixel.
 * @throws `ERR_ISLETS_UNSUPPORTED` unless the image has 4 channels of 8 bits.
 * @example
 * const [largest] = labelRgba(rgba);
 * visualizeBlobs(rgba);
 */
export function labelRgba(image: ImageInput, options?: ThreadOptions): BlobSize[] {
  const threads = threadsIn(options);
  const rgba = checkRgba(image);
  const call = jobs.labelRgba({
    rgba: rgba.data,
    shape: rgba,
    mostBlobs: mostThatFit(BYTES_PER_BLOB, LAST_BLOB),
  });
  return runSync(job(call, threads, ({ sizes }) => Array.from(sizes, (size, id) => ({ id, size }))));
}

function collectJob(image: ImageInput, options: ThreadOptions | undefined): Job<BlobSize[]> {
  return finishInSlices(
    jobs.collectBlobs({ rgba: checkRgba(image).data }),
    threadsIn(options),
    ({ ids, sizes }) => {
      checkHeapRoom(ids.length * BYTES_PER_BLOB, ids.length, 'blobs', 'Use label');
      return listInSlices(ids.length, (index) => ({ id: ids[index], size: sizes[index] }));
    },
  );
}

/**
 * The ids that occur in an image written by `labelRgba`, ascending, with their sizes.
 * @throws `ERR_ISLETS_UNSUPPORTED` unless the image has 4 channels of 8 bits.
 * @throws `ERR_ISLETS_TOO_LARGE` if the result would take too much of the heap.
 */
export function collectBlobs(image: ImageInput, options?: ThreadOptions | number): BlobSize[] {
  return runSync(collectJob(image, withoutIndex(options)));
}

/** `collectBlobs`, off the event loop. */
export function collectBlobsAsync(
  image: ImageInput,
  options?: ThreadOptions & AsyncOptions,
): Promise<BlobSize[]> {
  return runAsync(options, (rest) => collectJob(image, rest));
}

/**
 * **Overwrites** ids 0 to 4 with red, green, blue, yellow and magenta, and the others with white.
 * @throws `ERR_ISLETS_UNSUPPORTED` unless the image has 4 channels of 8 bits.
 */
export function visualizeBlobs(image: ImageInput, options?: ThreadOptions): void {
  const threads = threadsIn(options);
  runSync(job(jobs.visualizeBlobs({ rgba: checkRgba(image).data }), threads, () => undefined));
}
