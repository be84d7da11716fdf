import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import type { ImageInput, Shape } from '../image/image.js';
import * as jobs from './label.jobs.js';
import { Labeling } from './labeling.js';
import { Measurement } from './measurement.js';
import { toNativeJoin, toNeighbourhood } from './native-arguments.js';
import { nativeBackend } from './native-backend.js';
import {
  checkLabelRequest,
  LABEL_ASYNC_OPTIONS,
  LABEL_OPTIONS,
  type LabelOptions,
  type LabelRequest,
  MEASURE_OPTIONS,
  type MeasureOptions,
} from './options.js';
import { type Stats, statsIn, unpackStats } from './stats.js';

const BRIDGES_GAPS = true;

// Lent to sync calls, which leave a table here if it fits. Making an array costs as much as labelling a tiny image.
const SHORT_TABLE = new Float64Array(160);

function labelCall(
  request: LabelRequest,
  makesLabels: boolean,
  shortTable: Float64Array | undefined,
): ReturnType<typeof jobs.label> {
  return jobs.label({
    foreground: request.foreground,
    neighbourhood: toNeighbourhood(request.connectivity, request.wrap),
    join: toNativeJoin(request.join),
    gap: request.gap && Int32Array.from(request.gap),
    values: request.join === 'foreground' ? undefined : request.image,
    stats: request.stats,
    makesLabels,
    out: request.out,
    shortTable,
  });
}

function statsOf(result: Parameters<typeof statsIn>[0] & { count: number }, { depth }: Shape): Stats {
  if (result.area || result.imageColumns || result.volumeColumns) return statsIn(result);
  return unpackStats(SHORT_TABLE, result.count + 1, depth !== undefined);
}

function labelJob(request: LabelRequest, shortTable?: Float64Array): Job<Labeling> {
  const { image, threads, out } = request;
  return job(
    labelCall(request, true, shortTable),
    threads,
    (result) =>
      new Labeling(nativeBackend, {
        frame: image,
        count: result.count,
        labels: out ?? (result.labels as Uint32Array),
        stats: request.stats ? statsOf(result, image) : undefined,
        values: result.values,
        isBorrowed: out !== undefined,
        connectivity: typeof request.connectivity === 'number' ? request.connectivity : undefined,
      }),
  );
}

function measureJob(
  image: ImageInput,
  options: MeasureOptions | undefined,
  shortTable?: Float64Array,
): Job<Measurement> {
  const request = checkLabelRequest(image, options, MEASURE_OPTIONS, BRIDGES_GAPS);
  return job(
    labelCall(request, false, shortTable),
    request.threads,
    (result) =>
      new Measurement(nativeBackend, {
        frame: request.image,
        count: result.count,
        stats: statsOf(result, request.image),
        values: result.values,
      }),
  );
}

/**
 * Finds the connected components of an image or volume, and numbers them in raster order of their first pixels. By
 * default, non-zero pixels are foreground and diagonal neighbours connect.
 * @throws `ERR_ISLETS_LENGTH_MISMATCH` if `data` does not fit the size and channels, or `out` the number of pixels.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `connectivity` is a number that does not suit the image.
 * @throws `ERR_ISLETS_UNSUPPORTED` if a `gap` comes with a `connectivity` other than the default.
 * @throws `ERR_ISLETS_UNSUPPORTED` if `criteria` needs colour or alpha that the image lacks, or `out` overlaps the
 * image.
 * @example
 * const labeling = label({ data: Uint8Array.of(1, 1, 0, 1), width: 4, height: 1 });
 * labeling.count; // 2
 * labeling.labels; // Uint32Array [1, 1, 0, 2]
 * for (const { area, bounds } of labeling) console.log(area, bounds);
 */
export function label(image: ImageInput, options?: LabelOptions): Labeling {
  return runSync(labelJob(checkLabelRequest(image, options, LABEL_OPTIONS, BRIDGES_GAPS), SHORT_TABLE));
}

/** `label`, off the event loop. The image may be changed or transferred as soon as this returns. It takes no `out`. */
export function labelAsync(
  image: ImageInput,
  options?: Omit<LabelOptions, 'out'> & AsyncOptions,
): Promise<Labeling> {
  return runAsync(options, (rest) =>
    labelJob(checkLabelRequest(image, rest, LABEL_ASYNC_OPTIONS, BRIDGES_GAPS)),
  );
}

/**
 * The count, table and components that `label` gives, without ever making a label image.
 * @throws `ERR_ISLETS_LENGTH_MISMATCH` if `data` does not fit the size and channels.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `connectivity` is a number that does not suit the image.
 * @throws `ERR_ISLETS_UNSUPPORTED` if a `gap` comes with a `connectivity` other than the default.
 * @throws `ERR_ISLETS_UNSUPPORTED` if `criteria` needs colour or alpha that the image lacks.
 * @example
 * const { count, stats } = measure(image, { criteria: above(128) });
 */
export function measure(image: ImageInput, options?: MeasureOptions): Measurement {
  return runSync(measureJob(image, options, SHORT_TABLE));
}

/** `measure`, off the event loop. */
export function measureAsync(
  image: ImageInput,
  options?: MeasureOptions & AsyncOptions,
): Promise<Measurement> {
  return runAsync(options, (rest) => measureJob(image, rest));
}
