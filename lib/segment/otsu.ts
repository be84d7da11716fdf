import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import { checkImage, type Image, type ImageInput, imageLike, type Mask } from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import { checkInteger, checkOptions, checkThreads, type ThreadOptions } from '../support/checks.js';

export interface OtsuThresholdOptions extends ThreadOptions {
  /** The index of the one channel to look at. The result is then a number, whatever the image. */
  channel?: number;
}

type GreyImage = Omit<Image, 'channels'> & { channels?: 1 };
type OneChannel = OtsuThresholdOptions & { channel: number };

function thresholdJob(input: ImageInput, options: unknown): Job<number | number[]> {
  const { channel, threads } = checkOptions(options, ['channel', 'threads']);
  const image = checkImage(input);
  const channels =
    channel === undefined
      ? Uint32Array.from({ length: image.channels }, (_, index) => index)
      : Uint32Array.of(checkInteger('channel', channel, 0, image.channels - 1));
  return {
    name: 'otsuThresholds',
    threads: checkThreads(threads),
    args: [...imageArguments(image), channels],
    finish: ({ thresholds }: { thresholds: Float64Array }) =>
      thresholds.length === 1 ? thresholds[0] : Array.from(thresholds),
  };
}

/**
 * The largest value of the dark class, by Otsu's method, so that `above` it picks the bright class. An image with
 * several channels gives an array, with a threshold for each.
 */
export function otsuThreshold(image: GreyImage, options?: OtsuThresholdOptions): number;
export function otsuThreshold(image: ImageInput, options: OneChannel): number;
export function otsuThreshold(image: ImageInput, options?: OtsuThresholdOptions): number | number[];
export function otsuThreshold(image: ImageInput, options?: OtsuThresholdOptions): number | number[] {
  return runSync(thresholdJob(image, options));
}

/** `otsuThreshold`, off the event loop. */
export function otsuThresholdAsync(
  image: GreyImage,
  options?: OtsuThresholdOptions & AsyncOptions,
): Promise<number>;
export function otsuThresholdAsync(image: ImageInput, options: OneChannel & AsyncOptions): Promise<number>;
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
  const { threads } = checkOptions(options, ['threads']);
  const image = checkImage(input);
  const { channels } = image;
  return {
    name: 'otsu',
    threads: checkThreads(threads),
    args: imageArguments(image),
    finish: ({ data }: { data: Uint8Array }) => ({
      ...imageLike(image, data),
      ...(channels > 1 && { channels }),
    }),
  };
}

/** The samples above their channel's `otsuThreshold`. Alpha that is the same everywhere stays set, unless it is 0. */
export function otsu(image: ImageInput, options?: ThreadOptions): Mask {
  return runSync(maskJob(image, options));
}

/** `otsu`, off the event loop. */
export function otsuAsync(image: ImageInput, options?: ThreadOptions & AsyncOptions): Promise<Mask> {
  return runAsync(options, (rest) => maskJob(image, rest));
}
