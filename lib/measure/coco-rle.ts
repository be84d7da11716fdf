import { checkHeapRoom } from '../host/heap.js';
import { type AsyncOptions, finishInSlices, type Job, runAsync, runSync } from '../host/job.js';
import type { Shape } from '../image/image.js';
import type { PixelArray } from '../image/pixel-array.js';
import type { Labeling } from '../label/labeling.js';
import type { Steps } from '../support/steps.js';
import { COUNTS_PER_STEP, type CocoRleOptions, cocoCall, type FlatCounts } from './coco-masks.js';

/** One component's mask, as the `segmentation` of a COCO annotation. */
export interface CocoRle<IsCompressed extends boolean = boolean> {
  size: [height: number, width: number];
  /** The lengths of the stretches outside and inside it in turn, going down one column after another. */
  counts: IsCompressed extends true ? string : number[];
}

const BYTES_PER_MASK = 192;
const BYTES_PER_COUNT = 16;

/** Makes the masks from `first` up to `end`. V8 soon learns to keep a plain function's objects out of the nursery. */
type MaskMaker = (flat: FlatCounts, shape: Shape, rles: CocoRle[], first: number, end: number) => void;

const makeArrays: MaskMaker = ({ items, starts }, { width, height }, rles, first, end) => {
  for (let mask = first; mask < end; mask++) {
    const counts = new Array<number>(starts[mask + 1] - starts[mask]);
    copyStep(items, starts[mask], counts, 0);
    rles[mask] = { size: [height, width], counts };
  }
};

const makeStrings: MaskMaker = ({ items, starts }, { width, height }, rles, first, end) => {
  // A call of the decoder costs more than a short mask does, so neighbours are decoded together.
  const start = starts[first];
  const text = new TextDecoder().decode(items.subarray(start, starts[end]));
  for (let mask = first; mask < end; mask++)
    rles[mask] = {
      size: [height, width],
      counts: text.slice(starts[mask] - start, starts[mask + 1] - start),
    };
};

function copyStep(items: PixelArray, start: number, counts: number[], from: number): void {
  const end = Math.min(counts.length, from + COUNTS_PER_STEP);
  for (let place = from; place < end; place++) counts[place] = items[start + place];
}

function* listMasks(flat: FlatCounts, shape: Shape, make: MaskMaker): Steps<CocoRle[]> {
  const { items, starts } = flat;
  const rles = new Array<CocoRle>(starts.length - 1);
  for (let first = 0, end = 1; first < rles.length; first = end++) {
    while (end < rles.length && starts[end + 1] - starts[first] <= COUNTS_PER_STEP) end++;
    make(flat, shape, rles, first, end);
    yield;
    // A long mask is alone in its step, and an array of its counts has only been begun.
    const { counts } = rles[first];
    if (typeof counts === 'string') continue;
    for (let from = COUNTS_PER_STEP; from < counts.length; from += COUNTS_PER_STEP) {
      copyStep(items, starts[first], counts, from);
      yield;
    }
  }
  return rles;
}

function cocoRleJob<IsCompressed extends boolean>(
  labeling: Labeling,
  options: unknown,
): Job<CocoRle<IsCompressed>[]> {
  const { call, threads, isCompressed } = cocoCall(labeling, options);
  const { width, height, count } = labeling;
  const rles = finishInSlices(call, threads, (flat) => {
    const { length } = flat.items;
    const bytes = count * BYTES_PER_MASK + length * (isCompressed ? 1 : BYTES_PER_COUNT);
    const advice = 'Use removeSmall first, or compressed: true';
    checkHeapRoom(bytes, length, isCompressed ? 'characters' : 'counts', advice);
    return listMasks(flat, { width, height }, isCompressed ? makeStrings : makeArrays);
  });
  return rles as Job<CocoRle<IsCompressed>[]>;
}

/**
 * Each 2D component in COCO's run-length encoding. The array starts with label 1.
 * @throws `ERR_ISLETS_UNSUPPORTED` for a volume.
 * @throws `ERR_ISLETS_TOO_LARGE` if the result would take too much of the heap.
 * @example
 * const [{ size, counts }] = toCocoRle(labeling, { compressed: true });
 */
export function toCocoRle<IsCompressed extends boolean = false>(
  labeling: Labeling,
  options?: CocoRleOptions<IsCompressed>,
): CocoRle<IsCompressed>[] {
  return runSync(cocoRleJob<IsCompressed>(labeling, options));
}

/** `toCocoRle`, off the event loop. */
export function toCocoRleAsync<IsCompressed extends boolean = false>(
  labeling: Labeling,
  options?: CocoRleOptions<IsCompressed> & AsyncOptions,
): Promise<CocoRle<IsCompressed>[]> {
  return runAsync(options, (rest) => cocoRleJob<IsCompressed>(labeling, rest));
}
