import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import { checkBoolean, checkOneOf, checkOptions, type ThreadOptions } from '../support/checks.js';
import { unsupported } from '../support/errors.js';
import * as jobs from './image.jobs.js';
import { checkImage, type Image, type ImageInput, imageLike } from './image.js';
import { sampleTypeOf } from './pixel-array.js';

export interface GreyOptions extends ThreadOptions {
  /**
   * `'luma'`, the default, is (299 R + 587 G + 114 B) / 1000 and `'mean'` is (R + G + B) / 3. Both ignore alpha, as
   * criteria do. `'premultiplied16'` widens the channels to 16 bits, multiplies them by alpha, and gives
   * ⌊(21 R + 72 G + 7 B) / 100⌋ in a `Uint16Array`.
   */
  method?: 'luma' | 'mean' | 'premultiplied16';
  /** Default: true, which rounds to the image's own type. False gives the exact values in a `Float64Array`. */
  round?: boolean;
}

const METHODS = ['luma', 'mean', 'premultiplied16'] as const;

function greyJob(image: ImageInput, options: unknown): Job<Image> {
  const {
    method: given = 'luma',
    round = true,
    threads,
  } = checkOptions(options, ['method', 'round', 'threads']);
  const method = checkOneOf('method', given, METHODS);
  const source = checkImage(image);
  let type = sampleTypeOf(source.data);
  if (method === 'premultiplied16') {
    if (type !== 'uint8' && type !== 'uint16') {
      throw unsupported(
        `The method premultiplied16 needs uint8 or uint16 samples, but the image has ${type}`,
      );
    }
    type = 'uint16';
  }
  if (!checkBoolean('round', round)) type = 'float64';
  const { nodata: missing } = source;
  const widening = method === 'premultiplied16' && source.data.BYTES_PER_ELEMENT === 1 ? 257 : 1;
  const nodata = missing === undefined ? undefined : { given: missing, written: missing * widening };
  const kept = nodata && !type.startsWith('float') && { nodata: nodata.written };
  const call = jobs.toGrey({ image: source, method, type, nodata });
  return job(call, threads, ({ data }) => ({ ...imageLike(source, data), ...kept }));
}

/**
 * A new image with one channel. Pixels with no data become NaN in floats, and stay `nodata` in integers.
 * @throws `ERR_ISLETS_UNSUPPORTED` for `'premultiplied16'` on samples other than uint8 or uint16.
 * @example
 * const edges = canny(toGrey(await readImage('photo.jpg')));
 */
export function toGrey(image: ImageInput, options?: GreyOptions): Image {
  return runSync(greyJob(image, options));
}

/** `toGrey`, off the event loop. */
export function toGreyAsync(image: ImageInput, options?: GreyOptions & AsyncOptions): Promise<Image> {
  return runAsync(options, (rest) => greyJob(image, rest));
}
