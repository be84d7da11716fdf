import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import type { ImageInput } from '../image/image.js';
import {
  ARRAY_CLASSES,
  allocate,
  checkPixelArray,
  type PixelArray,
  sampleTypeOf,
} from '../image/pixel-array.js';
import type { Place } from '../image/place.js';
import { checkPlane, type PlaneOptions } from '../image/plane.js';
import { Labeling } from '../label/labeling.js';
import { nativeBackend } from '../label/native-backend.js';
import { statsIn } from '../label/stats.js';
import { checkOptions, type ThreadOptions } from '../support/checks.js';
import { wrongValue } from '../support/errors.js';
import * as jobs from './measure.jobs.js';

/** What is left of a `Labeling` after `postMessage` or `structuredClone`. */
export type ClonedLabeling = Pick<
  Labeling,
  'labels' | 'width' | 'height' | 'depth' | 'spacing' | 'count' | 'values' | keyof Place
>;

export type FromLabelsOptions = PlaneOptions & ThreadOptions;

function copyOf(values: PixelArray): PixelArray {
  const copy = allocate(ARRAY_CLASSES[sampleTypeOf(values)], values.length);
  copy.set(values);
  return copy;
}

/** A copy of what a Labeling or its clone says about its components. Undefined for any other image. */
function tableOf(input: object): Pick<Labeling, 'count' | 'values'> | undefined {
  const { labels, count, values } = input as Partial<ClonedLabeling>;
  if (labels === undefined || typeof count !== 'number') return undefined;
  if (values === undefined) return { count };
  if (![1, 2, 3, 4].includes(checkPixelArray('image.values', values).length / (count + 1))) {
    throw wrongValue('image.values', `one to four values for each label from 0 to ${count}`, values);
  }
  return { count, values: copyOf(values) };
}

function fromLabelsJob(input: ImageInput | ClonedLabeling, options: unknown): Job<Labeling> {
  const { channel, threads } = checkOptions(options, ['channel', 'threads']);
  const plane = checkPlane(input, channel);
  const table = tableOf(input);
  return job(jobs.fromLabels({ plane }), threads, (result) => {
    const { count, labels, ids } = result;
    // Once its owner has merged or erased labels, a Labeling's old table no longer fits.
    const isIntact = table?.count === count && ids[count] === count;
    const values = isIntact ? table.values : ids;
    return new Labeling(nativeBackend, { frame: plane.image, count, labels, stats: statsIn(result), values });
  });
}

/**
 * Makes a `Labeling` of a label image from elsewhere. Each id but 0, NaN and `nodata` becomes one component, connected or
 * not, with that id as its `value`; labels follow the ids in ascending order. Given a `Labeling` that has been
 * through `postMessage`, this restores it.
 * @throws `ERR_ISLETS_UNSUPPORTED` if the image has several channels and no `channel` is given.
 * @throws `ERR_ISLETS_INVALID_VALUE` if an id is not a whole number.
 * @example
 * const labeling = fromLabels({ data: Uint16Array.of(70, 0, 5), width: 3, height: 1 });
 * labeling.labels; // Uint32Array [2, 0, 1]
 * labeling.get(2).value; // 70
 */
export function fromLabels(image: ImageInput | ClonedLabeling, options?: FromLabelsOptions): Labeling {
  return runSync(fromLabelsJob(image, options));
}

/** `fromLabels`, off the event loop. */
export function fromLabelsAsync(
  image: ImageInput | ClonedLabeling,
  options?: FromLabelsOptions & AsyncOptions,
): Promise<Labeling> {
  return runAsync(options, (rest) => fromLabelsJob(image, rest));
}
