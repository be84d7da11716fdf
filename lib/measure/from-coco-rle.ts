import { type AsyncOptions, type Job, job, prepareInSlices, runAsync, runSync } from '../host/job.js';
import { checkSameShape, checkShape, MAX_PIXELS, type Shape } from '../image/image.js';
import { allocate } from '../image/pixel-array.js';
import { Labeling } from '../label/labeling.js';
import { nativeBackend } from '../label/native-backend.js';
import { statsIn } from '../label/stats.js';
import {
  checkInteger,
  checkObject,
  checkOptions,
  checkTuple,
  type ThreadOptions,
} from '../support/checks.js';
import { wrongType, wrongValue } from '../support/errors.js';
import { COUNTS_PER_STEP } from './coco-masks.js';
import * as jobs from './maps.jobs.js';

export interface FromCocoRleOptions extends ThreadOptions {
  /** `[height, width]`, which every mask must have. Default: that of the first. Required if there is none. */
  size?: readonly number[];
}

/** A `CocoRle`, as loosely typed as parsed JSON is. */
type GivenRle = { size: readonly number[]; counts: string | readonly number[] };

function checkSize(name: string, size: unknown): Shape {
  const [height, width] = checkTuple(name, size, [2], checkInteger);
  return checkShape(name, { width, height });
}

function checkRle(rles: readonly unknown[], index: number, shape?: Shape): GivenRle {
  // Wording the names costs more than reading a small mask, so it waits until something is amiss.
  const given = rles[index] as Partial<GivenRle> | undefined;
  const { size, counts } = given ?? {};
  const hasCounts = typeof counts === 'string' || Array.isArray(counts);
  if (hasCounts && shape && size?.length === 2 && size[0] === shape.height && size[1] === shape.width) {
    return { size, counts };
  }
  const name = `rles[${index}]`;
  checkObject(name, given, 'a run-length encoding, with size and counts');
  if (!hasCounts) throw wrongType(`${name}.counts`, 'a string or an array of numbers', counts);
  const own = checkSize(`${name}.size`, size);
  if (shape) checkSameShape(name, own, shape);
  return { size: [own.height, own.width], counts };
}

function copyCounts(
  counts: GivenRle['counts'],
  mask: number,
  from: number,
  to: number,
  items: Uint32Array,
  start: number,
): void {
  for (let place = from; place < to; place++) {
    const count = typeof counts === 'string' ? counts.charCodeAt(place) : counts[place];
    const isCount = typeof count === 'number' && count >>> 0 === count;
    items[start + place] = isCount
      ? count
      : checkInteger(`rles[${mask}].counts[${place}]`, count, 0, MAX_PIXELS);
  }
}

function* readMasks(
  rles: readonly unknown[],
  shape: Shape,
  threads: unknown,
): Generator<void, Job<Labeling>> {
  const lists = new Array<GivenRle['counts']>(rles.length);
  const starts = allocate(Uint32Array, lists.length + 1);
  const isCompressed = allocate(Uint8Array, lists.length);
  for (let mask = 0; mask < lists.length; mask++) {
    const { counts } = checkRle(rles, mask, shape);
    lists[mask] = counts;
    if (starts[mask] + counts.length > MAX_PIXELS)
      throw wrongValue('rles', `at most ${MAX_PIXELS} counts`, rles);
    starts[mask + 1] = starts[mask] + counts.length;
    isCompressed[mask] = Number(typeof counts === 'string');
    if ((mask + 1) % COUNTS_PER_STEP === 0) yield;
  }

  const items = allocate(Uint32Array, starts[lists.length]);
  for (let mask = 0, pause = COUNTS_PER_STEP; mask < lists.length; mask++) {
    const start = starts[mask];
    let next = start;
    for (; pause < starts[mask + 1]; next = pause, pause += COUNTS_PER_STEP) {
      copyCounts(lists[mask], mask, next - start, pause - start, items, start);
      yield;
    }
    copyCounts(lists[mask], mask, next - start, starts[mask + 1] - start, items, start);
  }

  return job(jobs.fromCocoRle({ shape, masks: { items, starts, isCompressed } }), threads, (result) => {
    const { labels, places } = result;
    const table = { frame: shape, count: places.length - 1, values: places };
    return new Labeling(nativeBackend, { ...table, labels, stats: statsIn(result) });
  });
}

function fromCocoRleJob(rles: unknown, options: unknown): Job<Labeling> {
  if (!Array.isArray(rles)) throw wrongType('rles', 'an array of run-length encodings', rles);
  const { size, threads } = checkOptions(options, ['size', 'threads']);
  if (size === undefined && rles.length === 0)
    throw wrongValue('rles', 'at least one mask, unless size is given', rles);
  const shape = checkSize('size', size ?? checkRle(rles, 0).size);
  return prepareInSlices(readMasks(rles, shape, threads));
}

/**
 * Paints COCO masks, compressed or not, into one `Labeling`, in order. Each that still shows is a component, whose
 * `value` is its place in `rles`, from 1.
 * @throws `ERR_ISLETS_SHAPE_MISMATCH` if the masks differ in size.
 * @throws `ERR_ISLETS_LENGTH_MISMATCH` if a mask's counts do not add up to its size.
 * @throws `ERR_ISLETS_INVALID_VALUE` if they are malformed, or there is neither a mask nor a `size`.
 * @example
 * const truth = fromCocoRle(annotations.map(({ segmentation }) => segmentation));
 */
export function fromCocoRle(rles: readonly GivenRle[], options?: FromCocoRleOptions): Labeling {
  return runSync(fromCocoRleJob(rles, options));
}

/** `fromCocoRle`, off the event loop. A long list is read over several turns, so leave it unchanged until the end. */
export function fromCocoRleAsync(
  rles: readonly GivenRle[],
  options?: FromCocoRleOptions & AsyncOptions,
): Promise<Labeling> {
  return runAsync(options, (rest) => fromCocoRleJob(rles, rest));
}
