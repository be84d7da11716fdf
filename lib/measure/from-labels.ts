import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import { checkImage, type ImageInput } from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import {
  ARRAY_CLASSES,
  allocate,
  checkPixelArray,
  type PixelArray,
  sampleTypeOf,
} from '../image/pixel-array.js';
import { Labeling } from '../label/labeling.js';
import { nativeBackend } from '../label/native-backend.js';
import { type Stats, statsIn } from '../label/stats.js';
import { checkOptions, checkThreads, type ThreadOptions } from '../support/checks.js';
import { unsupported, wrongValue } from '../support/errors.js';

/** What is left of a `Labeling` after `postMessage` or `structuredClone`. */
export type ClonedLabeling = Pick<
  Labeling,
  'labels' | 'width' | 'height' | 'depth' | 'spacing' | 'count' | 'values'
>;

interface NativeResult extends Stats {
  count: number;
  labels: Uint32Array;
  ids: Float64Array;
}

function copyAs(like: PixelArray, values: PixelArray): PixelArray {
  const copy = allocate(ARRAY_CLASSES[sampleTypeOf(like)], values.length);
  copy.set(values);
  return copy;
}

/** A copy of what a Labeling or its clone says about its components. Undefined for any other image. */
function tableOf(input: object): Pick<Labeling, 'count' | 'values'> | undefined {
  const { labels, count, values } = input as Partial<ClonedLabeling>;
  if (labels === undefined || typeof count !== 'number') return undefined;
  if (values === undefined) return { count };
  if (checkPixelArray('image.values', values).length % (count + 1) !== 0) {
    throw wrongValue('image.values', `as many values for each label from 0 to ${count}`, values);
  }
  return { count, values: copyAs(values, values) };
}

function fromLabelsJob(input: ImageInput | ClonedLabeling, options: unknown): Job<Labeling> {
  const threads = checkThreads(checkOptions(options, ['threads']).threads);
  const image = checkImage(input);
  if (image.channels > 1) {
    throw unsupported(`Expected image to have one id for each pixel, but it has ${image.channels} channels`);
  }
  const table = tableOf(input);
  return {
    name: 'fromLabels',
    threads,
    args: imageArguments(image),
    finish(result: NativeResult) {
      const { count, labels, ids } = result;
      // Once its owner has merged or erased labels, a Labeling's old table no longer fits.
      const isIntact = table?.count === count && ids[count] === count;
      const values = isIntact ? table.values : copyAs(image.data, ids);
      return new Labeling(nativeBackend, { frame: image, count, labels, stats: statsIn(result), values });
    },
  };
}

/**
 * Makes a `Labeling` of a label image from elsewhere. Each id but 0 and NaN becomes one component, connected or
 * not, with that id as its `value`; labels follow the ids in ascending order. Given a `Labeling` that has been
 * through `postMessage`, this restores it.
 */
export function fromLabels(image: ImageInput | ClonedLabeling, options?: ThreadOptions): Labeling {
  return runSync(fromLabelsJob(image, options));
}

/** `fromLabels`, off the event loop. */
export function fromLabelsAsync(
  image: ImageInput | ClonedLabeling,
  options?: ThreadOptions & AsyncOptions,
): Promise<Labeling> {
  return runAsync(options, (rest) => fromLabelsJob(image, rest));
}
