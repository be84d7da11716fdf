import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import type { NativeArgument } from '../addon/load.js';
import type { ImageInput } from '../image/image.js';
import { foregroundArguments, imageArguments } from '../image/native-arguments.js';
import type { PixelArray } from '../image/pixel-array.js';
import { Labeling } from './labeling.js';
import { Measurement } from './measurement.js';
import { joinArguments, neighbourhoodArguments } from './native-arguments.js';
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
import { type Stats, statsIn } from './stats.js';

interface NativeResult extends Stats {
  count: number;
  labels: Uint32Array;
  values?: PixelArray;
}

// LabelsGoTo in native/node/label_jobs.cpp.
const NOWHERE = 0;
const NEW_ARRAY = 1;
const CALLERS_ARRAY = 2;

function argumentsFor(request: LabelRequest, destination: number): NativeArgument[] {
  const args = foregroundArguments(request.foreground);
  args.push(...neighbourhoodArguments(request.connectivity, request.wrap), ...joinArguments(request.join));
  if (request.join !== 'foreground') args.push(...imageArguments(request.image));
  args.push(request.stats, destination, request.out);
  return args;
}

function labelJob(request: LabelRequest): Job<Labeling> {
  const { image, threads, out } = request;
  return {
    name: 'label',
    threads,
    args: argumentsFor(request, out ? CALLERS_ARRAY : NEW_ARRAY),
    finish: (result: NativeResult) =>
      new Labeling(nativeBackend, {
        frame: image,
        count: result.count,
        labels: out ?? result.labels,
        stats: request.stats ? statsIn(result) : undefined,
        values: result.values,
        isBorrowed: out !== undefined,
      }),
  };
}

function measureJob(image: ImageInput, options: MeasureOptions | undefined): Job<Measurement> {
  const request = checkLabelRequest(image, options, MEASURE_OPTIONS);
  return {
    name: 'label',
    threads: request.threads,
    args: argumentsFor(request, NOWHERE),
    finish: (result: NativeResult) =>
      new Measurement(nativeBackend, {
        frame: request.image,
        count: result.count,
        stats: statsIn(result),
        values: result.values,
      }),
  };
}

/** Finds the connected components of an image or volume, and numbers them in raster order of their first pixels. */
export function label(image: ImageInput, options?: LabelOptions): Labeling {
  return runSync(labelJob(checkLabelRequest(image, options, LABEL_OPTIONS)));
}

/** `label`, off the event loop. The image may be changed or transferred as soon as this returns. */
export function labelAsync(
  image: ImageInput,
  options?: Omit<LabelOptions, 'out'> & AsyncOptions,
): Promise<Labeling> {
  return runAsync(options, (rest) => labelJob(checkLabelRequest(image, rest, LABEL_ASYNC_OPTIONS)));
}

/** The count, table and components that `label` gives, without ever making a label image. */
export function measure(image: ImageInput, options?: MeasureOptions): Measurement {
  return runSync(measureJob(image, options));
}

/** `measure`, off the event loop. */
export function measureAsync(
  image: ImageInput,
  options?: MeasureOptions & AsyncOptions,
): Promise<Measurement> {
  return runAsync(options, (rest) => measureJob(image, rest));
}
