import { checkHeapRoom } from '../host/heap.js';
import { type AsyncOptions, finishInSlices, type Job, listInSlices, runAsync, runSync } from '../host/job.js';
import type { ImageInput, Shape } from '../image/image.js';
import { checkPlane } from '../image/plane.js';
import type { Point } from '../label/bounds.js';
import { checkGridConnectivity } from '../label/grid-connectivity.js';
import { checkNumber, checkOptions } from '../support/checks.js';
import type { GridOptions } from './options.js';
import * as jobs from './topology.jobs.js';

export interface PeaksOptions extends GridOptions {
  /** Leaves out the peaks that are less prominent than this. Default: 0. */
  minProminence?: number;
}

/** A bright spot. A flat top is one peak, at its first pixel. */
export interface Peak extends Point {
  /** Its pixel's index in the image. */
  index: number;
  value: number;
  /** How far one must descend to reach a higher peak. For the highest, its height above the least pixel. */
  prominence: number;
}

interface PeakColumns {
  index: Uint32Array;
  value: Float64Array;
  prominence: Float64Array;
}

const BYTES_PER_PEAK = 128;

function toPeaks(columns: PeakColumns, { width, height, depth }: Shape): Generator<void, Peak[]> {
  const count = columns.index.length;
  checkHeapRoom(count * BYTES_PER_PEAK, count, 'peaks', 'Raise minProminence');
  return listInSlices(count, (row) => {
    const index = columns.index[row];
    const x = index % width;
    const y = Math.floor(index / width) % height;
    const value = columns.value[row];
    const prominence = columns.prominence[row];
    return depth === undefined
      ? { index, x, y, value, prominence }
      : { index, x, y, z: Math.floor(index / (width * height)), value, prominence };
  });
}

function peaksJob(input: ImageInput, given: unknown): Job<Peak[]> {
  const options = checkOptions(given, ['minProminence', 'connectivity', 'channel', 'threads']);
  const { connectivity, minProminence = 0 } = options;
  const plane = checkPlane(input, options.channel);
  const { image } = plane;
  const call = jobs.peaks({
    plane,
    connectivity: checkGridConnectivity(connectivity, image),
    minProminence: checkNumber('minProminence', minProminence, 0),
  });
  return finishInSlices(call, options.threads, (columns) => toPeaks(columns, image));
}

/**
 * The local maxima, the most prominent first. They can be passed to `watershed` as markers.
 * @throws `ERR_ISLETS_UNSUPPORTED` if the image has several channels.
 * @throws `ERR_ISLETS_TOO_LARGE` if the result would take too much of the heap.
 * @example
 * const markers = peaks(image, { minProminence: 20 });
 * const spots = watershed(image, { markers, invert: true });
 */
export function peaks(image: ImageInput, options?: PeaksOptions): Peak[] {
  return runSync(peaksJob(image, options));
}

/** `peaks`, off the event loop. */
export function peaksAsync(image: ImageInput, options?: PeaksOptions & AsyncOptions): Promise<Peak[]> {
  return runAsync(options, (rest) => peaksJob(image, rest));
}
