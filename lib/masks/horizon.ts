import { checkHeapRoom } from '../host/heap.js';
import { type AsyncOptions, finishInSlices, type Job, listInSlices, runAsync, runSync } from '../host/job.js';
import type { Criteria } from '../image/criteria.js';
import { findForeground } from '../image/foreground.js';
import { checkImage, type ImageInput, isFlat, MAX_PIXELS } from '../image/image.js';
import { checkPlane } from '../image/plane.js';
import {
  checkFinite,
  checkInteger,
  checkNumber,
  checkOptions,
  type ThreadOptions,
} from '../support/checks.js';
import { unsupported } from '../support/errors.js';
import * as jobs from './masks.jobs.js';

export interface HorizonOptions extends ThreadOptions {
  /** A pixel is dark if the mean of all its channels, alpha included, is below this. Default: 25. */
  threshold?: number;
  /** Which pixels are dark, in place of `threshold`. `below(25)` ignores alpha. */
  criteria?: Criteria;
  /** Space must reach into a frame this many pixels thick. Default: 1. */
  borderLength?: number;
  /** Moves each point this many pixels further from space. Default: 0. */
  offset?: number;
}

/** A point on the horizon, in pixels. */
export interface HorizonPoint {
  x: number;
  y: number;
}

const BYTES_PER_POINT = 80;

function toPoints({ points }: { points: Float64Array }): Generator<void, HorizonPoint[]> {
  const count = points.length / 2;
  checkHeapRoom(count * BYTES_PER_POINT, count, 'points', 'Scale the image down');
  return listInSlices(count, (i) => ({ x: points[2 * i], y: points[2 * i + 1] }));
}

function horizonJob(input: ImageInput, given: unknown): Job<HorizonPoint[]> {
  const options = checkOptions(given, ['threshold', 'criteria', 'borderLength', 'offset', 'threads']);
  const { threshold = 25, criteria, borderLength = 1, offset = 0 } = options;
  const image = checkImage(input);
  if (!isFlat(image)) throw unsupported('Expected a 2D image for horizon, but received a volume');
  if (criteria !== undefined && options.threshold !== undefined)
    throw unsupported('Expected either threshold or criteria, but received both');
  const settings = {
    borderLength: checkInteger('borderLength', borderLength, 0, MAX_PIXELS),
    offset: checkFinite('offset', offset),
  };
  const call =
    criteria === undefined
      ? jobs.horizonByThreshold({
          plane: checkPlane(image, 0),
          threshold: checkNumber('threshold', threshold),
          ...settings,
        })
      : jobs.horizonByCriteria({ dark: findForeground(input, image, criteria), ...settings });
  return finishInSlices(call, options.threads, toPoints);
}

/**
 * The edge between space and a planet: the planet's last pixel on each row or column that runs into space. Space is
 * the largest dark region at the image's border, so stars and shadows do not disturb it.
 * @throws `ERR_ISLETS_UNSUPPORTED` for a volume of several slices, or if both `threshold` and `criteria` are given.
 * @throws `ERR_ISLETS_TOO_LARGE` if the result would take too much of the heap.
 * @example
 * const points = horizon(image, { threshold: 40 });
 */
export function horizon(image: ImageInput, options?: HorizonOptions): HorizonPoint[] {
  return runSync(horizonJob(image, options));
}

/** `horizon`, off the event loop. */
export function horizonAsync(
  image: ImageInput,
  options?: HorizonOptions & AsyncOptions,
): Promise<HorizonPoint[]> {
  return runAsync(options, (rest) => horizonJob(image, rest));
}
