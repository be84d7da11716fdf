// Label images kept in 8-bit RGBA pixels, as a canvas or a PNG holds them.
import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import { type CheckedImage, checkImage, type ImageInput } from '../image/image.js';
import { shapeArguments } from '../image/native-arguments.js';
import { sampleTypeOf } from '../image/pixel-array.js';
import {
  checkInteger,
  checkObject,
  checkOptions,
  checkThreads,
  checkTuple,
  type ThreadOptions,
} from '../support/checks.js';
import { unsupported } from '../support/errors.js';
import { checkHeapRoom, mostThatFit } from '../support/heap.js';

/** The id of a pixel that is in no blob. Its colour is transparent black. */
export const EMPTY_BLOB = -1;

const LAST_BLOB = 2 ** 32 - 2;
const BYTES_PER_BLOB = 64;

export interface BlobSize {
  id: number;
  /** The number of pixels. */
  size: number;
}

/** The colour that stands for an id from `EMPTY_BLOB` to 2³² − 2: the bytes of id + 1, most significant first. */
export function colorFromBlob(id: number): [red: number, green: number, blue: number, alpha: number] {
  const bits = checkInteger('id', id, EMPTY_BLOB, LAST_BLOB) + 1;
  return [bits >>> 24, (bits >>> 16) & 255, (bits >>> 8) & 255, bits & 255];
}

/** The id that four bytes of red, green, blue and alpha stand for. */
export function blobFromColor(rgba: ArrayLike<number>): number {
  const bytes = checkTuple('rgba', rgba, [4], (name, byte) => checkInteger(name, byte, 0, 255));
  return bytes.reduce((bits, byte) => bits * 256 + byte) - 1;
}

// Nothing but RGBA will do, so `channels` need not be given.
function checkRgba(input: ImageInput): CheckedImage {
  const { data, width, height, depth, info, channels = 4 } = checkObject('image', input, 'an RGBA image');
  const image = checkImage({ data, width, height, depth, info, channels });
  const type = sampleTypeOf(image.data);
  if (type === 'uint8' && image.channels === 4) return image;
  throw unsupported(
    `Expected image to have 4 channels of uint8, but it has ${image.channels} of ${type}. With sharp, use ensureAlpha()`,
  );
}

function threadsIn(options: ThreadOptions | undefined): number {
  return checkThreads(checkOptions(options, ['threads']).threads);
}

/**
 * Finds the groups of pixels that share sides and whose red, green or blue is not 0, and **overwrites** every pixel
 * with the colour of its group's id. Ids count from 0, largest first, then by first pixel.
 */
export function labelRgba(image: ImageInput, options?: ThreadOptions): BlobSize[] {
  const threads = threadsIn(options);
  const rgba = checkRgba(image);
  return runSync({
    name: 'labelRgba',
    threads,
    args: [rgba.data, ...shapeArguments(rgba), mostThatFit(BYTES_PER_BLOB, LAST_BLOB)],
    finish: ({ sizes }: { sizes: Float64Array }) => Array.from(sizes, (size, id) => ({ id, size })),
  });
}

function collectJob(image: ImageInput): Job<BlobSize[]> {
  return {
    name: 'collectBlobs',
    args: [checkRgba(image).data],
    finish: ({ ids, sizes }: { ids: Uint32Array; sizes: Uint32Array }) => {
      checkHeapRoom(ids.length * BYTES_PER_BLOB, ids.length, 'blobs', 'Use label');
      return Array.from(ids, (id, index) => ({ id, size: sizes[index] }));
    },
  };
}

/** The ids that occur in an image written by `labelRgba`, ascending, with their sizes. */
export function collectBlobs(image: ImageInput): BlobSize[] {
  return runSync(collectJob(image));
}

/** `collectBlobs`, off the event loop. */
export function collectBlobsAsync(image: ImageInput, options?: AsyncOptions): Promise<BlobSize[]> {
  return runAsync(options, (rest) => {
    checkOptions(rest, []);
    return collectJob(image);
  });
}

/** **Overwrites** ids 0 to 4 with red, green, blue, yellow and magenta, and the others with white. */
export function visualizeBlobs(image: ImageInput, options?: ThreadOptions): void {
  const threads = threadsIn(options);
  runSync({ name: 'visualizeBlobs', threads, args: [checkRgba(image).data], finish: () => undefined });
}
