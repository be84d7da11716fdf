import { callNative } from '../addon/job.js';
import { checkImage, type Image, type ImageInput, imageLike } from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import { type PixelArray, SAMPLE_TYPES, sampleTypeOf } from '../image/pixel-array.js';
import { checkBoolean, checkOneOf, checkOptions } from '../support/checks.js';
import { unsupported } from '../support/errors.js';

export interface GreyOptions {
  /**
   * `'luma'`, the default, is (299 R + 587 G + 114 B) / 1000 and `'mean'` is (R + G + B) / 3. Both ignore alpha, as
   * criteria do. `'premultiplied16'` widens the channels to 16 bits, multiplies them by alpha, and gives
   * ⌊(21 R + 72 G + 7 B) / 100⌋ in a `Uint16Array`.
   */
  method?: 'luma' | 'mean' | 'premultiplied16';
  /** Default: true, which rounds to the image's own type. False gives the exact values in a `Float64Array`. */
  round?: boolean;
}

// In the order of GreyMethod in native/core/paint/grey.h.
const METHODS = ['luma', 'mean', 'premultiplied16'] as const;

/** A new image with one channel. */
export function toGrey(image: ImageInput, options?: GreyOptions): Image {
  const { method: given = 'luma', round = true } = checkOptions(options, ['method', 'round']);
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
  const args = [...imageArguments(source), METHODS.indexOf(method), SAMPLE_TYPES.indexOf(type)];
  return imageLike(source, callNative<{ data: PixelArray }>('toGrey', ...args).data);
}
