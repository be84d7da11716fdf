import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import { checkGreyImage, type ImageInput, type Shape } from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import type { Point } from '../label/component.js';
import { checkGridConnectivity } from '../label/grid-connectivity.js';
import { checkNumber, checkOptions } from '../support/checks.js';
import { checkHeapRoom } from '../support/heap.js';
import type { GridOptions } from './options.js';

export interface PeaksOptions extends GridOptions {
  /** Leaves out the peaks that are less prominent than this. */
  minProminence?: number;
}

/** A bright spot. A flat top is one peak, at its first pixel. */
export interface Peak extends Point {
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

function toPeaks(columns: PeakColumns, { width, height, depth }: Shape): Peak[] {
  const count = columns.index.length;
  checkHeapRoom(count * BYTES_PER_PEAK, count, 'peaks', 'Raise minProminence');
  return Array.from(columns.index, (index, row) => {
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
  const { connectivity, minProminence = 0 } = checkOptions(given, ['minProminence', 'connectivity']);
  const image = checkGreyImage(input);
  return {
    name: 'peaks',
    args: [
      ...imageArguments(image),
      checkGridConnectivity(connectivity, image),
      checkNumber('minProminence', minProminence, 0),
    ],
    finish: (columns: PeakColumns) => toPeaks(columns, image),
  };
}

/** The local maxima, the most prominent first. They can be passed to `watershed` as markers. */
export function peaks(image: ImageInput, options?: PeaksOptions): Peak[] {
  return runSync(peaksJob(image, options));
}

/** `peaks`, off the event loop. */
export function peaksAsync(image: ImageInput, options?: PeaksOptions & AsyncOptions): Promise<Peak[]> {
  return runAsync(options, (rest) => peaksJob(image, rest));
}
