import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import type { Channel, Criteria } from '../image/criteria.js';
import { checkOptionalMask } from '../image/foreground.js';
import { type Image, type ImageInput, imageLike, type Mask } from '../image/image.js';
import { checkPlane } from '../image/plane.js';
import { checkOptions, type ThreadOptions } from '../support/checks.js';
import * as jobs from './masks.jobs.js';

export interface OtsuThresholdOptions extends ThreadOptions {
  /** The one channel to look at: an index, `'alpha'`, `'luma'` or `'mean'`. Default: each channel by itself. */
  channel?: Channel;
  /** Only the pixels that are set in this image count. Default: all. NaN and `nodata` never count. */
  mask?: ImageInput;
  /** Which pixels of `mask` are set. Default: the non-zero ones. */
  criteria?: Criteria;
}

type GreyImage = Omit<Image, 'channels'> & { channels?: 1 };
type OneChannel = OtsuThresholdOptions & { channel: Channel };

function checkArguments(input: ImageInput, options: unknown) {
  const { channel, mask, criteria, threads } = checkOptions(options, [
    'channel',
    'mask',
    'criteria',
    'threads',
  ]);
  const isByChannel = channel === undefined;
  const plane = checkPlane(input, isByChannel ? 0 : channel);
  return { plane, mask: checkOptionalMask('mask', mask, plane.image, criteria), isByChannel, threads };
}

function thresholdJob(input: ImageInput, options: unknown): Job<number | number[]> {
  const checked = checkArguments(input, options);
  return job(jobs.otsuThresholds(checked), checked.threads, ({ thresholds }) =>
    thresholds.length === 1 ? thresholds[0] : Array.from(thresholds),
  );
}

/**
 * The largest value of the dark class, by Otsu's method, so that `above` it picks the bright class. An image with
 * several channels gives an array, with a threshold for each.
 * @example
 * const bright = label(image, { criteria: above(otsuThreshold(image, { channel: 'luma' })) });
 */
export function otsuThreshold(image: GreyImage, options?: OtsuThresholdOptions): number;
/**
 * The largest value of the dark class in one channel, by Otsu's method.
 * @throws `ERR_ISLETS_INVALID_VALUE` if the image has no such channel, or a pixel that counts is infinite.
 */
export function otsuThreshold(image: ImageInput, options: OneChannel): number;
/** The largest value of the dark class, by Otsu's method: a number, or an array with one for each channel. */
export function otsuThreshold(image: ImageInput, options?: OtsuThresholdOptions): number | number[];
export function otsuThreshold(image: ImageInput, options?: OtsuThresholdOptions): number | number[] {
  return runSync(thresholdJob(image, options));
}

/** `otsuThreshold`, off the event loop. */
export function otsuThresholdAsync(
  image: GreyImage,
  options?: OtsuThresholdOptions & AsyncOptions,
): Promise<number>;
/** `otsuThreshold`, off the event loop. */
export function otsuThresholdAsync(image: ImageInput, options: OneChannel & AsyncOptions): Promise<number>;
/** `otsuThreshold`, off the event loop. */
export function otsuThresholdAsync(
  image: ImageInput,
  options?: OtsuThresholdOptions & AsyncOptions,
): Promise<number | number[]>;
export function otsuThresholdAsync(
  image: ImageInput,
  options?: OtsuThresholdOptions & AsyncOptions,
): Promise<number | number[]> {
  return runAsync(options, (rest) => thresholdJob(image, rest));
}

function maskJob(input: ImageInput, options: unknown): Job<Mask> {
  const checked = checkArguments(input, options);
  const { image } = checked.plane;
  const channels = checked.isByChannel ? image.channels : 1;
  return job(jobs.otsu(checked), checked.threads, ({ data }) => ({
    ...imageLike(image, data),
    ...(channels > 1 && { channels }),
  }));
}

/**
 * The samples above their channel's `otsuThreshold`. Alpha that is the same everywhere stays set, unless it is 0.
 * With `channel`, the result has one channel. Pixels that do not count, such as those outside `mask`, are 0.
 * @throws `ERR_ISLETS_LENGTH_MISMATCH` if `data` does not fit the size and channels.
 * @example
 * const { count } = label(otsu(image));
 */
export function otsu(image: ImageInput, options?: OtsuThresholdOptions): Mask {
  return runSync(maskJob(image, options));
}

/** `otsu`, off the event loop. */
export function otsuAsync(image: ImageInput, options?: OtsuThresholdOptions & AsyncOptions): Promise<Mask> {
  return runAsync(options, (rest) => maskJob(image, rest));
}
