import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import {
  type CheckedImage,
  checkImage,
  checkSameShape,
  type ImageInput,
  MAX_CHANNELS,
  pixelCount,
} from '../image/image.js';
import { isPixelArray, type PixelArray } from '../image/pixel-array.js';
import { checkGridConnectivity, type GridConnectivity } from '../label/grid-connectivity.js';
import { Labeling } from '../label/labeling.js';
import { nativeBackend } from '../label/native-backend.js';
import { checkInteger, checkOptions, type ThreadOptions } from '../support/checks.js';
import { rangeError } from '../support/errors.js';
import * as jobs from './regions.jobs.js';

export interface SpanningForestOptions extends ThreadOptions {
  /**
   * A vector for each pixel: an image with any number of channels, or just its data. Default: the channels of the
   * image itself.
   */
  features?: ImageInput | PixelArray;
  /** Joins only neighbours, so that each region is connected. Without it, position plays no part. */
  connectivity?: GridConnectivity;
}

const MAX_FEATURES = 65535;

function checkFeatures(features: unknown, image: CheckedImage): CheckedImage {
  if (features === undefined) return image;
  if (!isPixelArray(features)) {
    const checked = checkImage(features, 'features', MAX_FEATURES);
    checkSameShape('features', checked, image);
    return checked;
  }
  const pixels = pixelCount(image);
  const channels = features.length === pixels ? 1 : features.length / pixels;
  if (!Number.isInteger(channels) || channels < 1 || channels > MAX_FEATURES) {
    const expected = `from 1 to ${MAX_FEATURES} numbers for each of ${pixels} pixels`;
    const message = `Expected features to have ${expected}, but it has ${features.length} in all`;
    throw rangeError('ERR_ISLETS_LENGTH_MISMATCH', message);
  }
  return { ...image, data: features, channels, nodata: undefined };
}

function forestJob(
  input: ImageInput,
  regions: number,
  given: SpanningForestOptions | undefined,
): Job<Labeling> {
  const options = checkOptions(given, ['features', 'connectivity', 'threads']);
  const image = checkImage(input, 'image', MAX_FEATURES);
  const pixels = pixelCount(image);
  const count = Math.min(checkInteger('regions', regions, 1, pixels || undefined), pixels);
  const features = checkFeatures(options.features, image);
  const call = jobs.minimumSpanningForest({
    features,
    nodata: features.channels <= MAX_CHANNELS ? features.nodata : undefined,
    regions: count,
    connectivity: options.connectivity === undefined ? 0 : checkGridConnectivity(options.connectivity, image),
  });
  return job(
    call,
    options.threads,
    ({ labels }) => new Labeling(nativeBackend, { frame: image, count, labels }),
  );
}

/**
 * Groups pixels by single linkage: joins the two with the nearest features, again and again, until `regions` groups
 * remain. They are numbered from 1 in raster order of their first pixels.
 * @throws `ERR_ISLETS_INVALID_VALUE` unless `regions` is from 1 to the number of pixels.
 * @throws `ERR_ISLETS_SHAPE_MISMATCH` if `features` is an image of another size.
 * @throws `ERR_ISLETS_LENGTH_MISMATCH` if it is an array without as many numbers for each pixel.
 * @example
 * const patches = minimumSpanningForest(image, 10, { connectivity: 4 });
 */
export function minimumSpanningForest(
  image: ImageInput,
  regions: number,
  options?: SpanningForestOptions,
): Labeling {
  return runSync(forestJob(image, regions, options));
}

/** `minimumSpanningForest`, off the event loop. */
export function minimumSpanningForestAsync(
  image: ImageInput,
  regions: number,
  options?: SpanningForestOptions & AsyncOptions,
): Promise<Labeling> {
  return runAsync(options, (rest) => forestJob(image, regions, rest));
}
