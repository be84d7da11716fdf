import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import type { Labeling } from '../label/labeling.js';
import { checkBoolean, checkOptions, checkThreads, type ThreadOptions } from '../support/checks.js';
import { checkHeapRoom } from '../support/heap.js';
import { checkFlatLabeling, labelingArguments } from './labeling-arguments.js';

export interface CocoRleOptions<IsCompressed extends boolean = boolean> extends ThreadOptions {
  /** Gives `counts` as the string that pycocotools' `encode` makes. Default: false, an array. */
  compressed?: IsCompressed;
}

/** One component's mask, as the `segmentation` of a COCO annotation. */
export interface CocoRle<IsCompressed extends boolean = boolean> {
  size: [height: number, width: number];
  /** The lengths of the stretches outside and inside it in turn, going down one column after another. */
  counts: IsCompressed extends true ? string : number[];
}

interface NativeResult {
  items: Uint32Array | Uint8Array;
  starts: Uint32Array;
}

const BYTES_PER_MASK = 192;
const BYTES_PER_COUNT = 16;

function cocoRleJob<IsCompressed extends boolean>(
  labeling: Labeling,
  options: unknown,
): Job<CocoRle<IsCompressed>[]> {
  checkFlatLabeling(labeling, 'toCocoRle');
  const { compressed = false, threads } = checkOptions(options, ['compressed', 'threads']);
  const { width, height, count } = labeling;
  return {
    name: 'cocoRle',
    threads: checkThreads(threads),
    args: [...labelingArguments(labeling), checkBoolean('compressed', compressed)],
    finish({ items, starts }: NativeResult) {
      const bytes = count * BYTES_PER_MASK + items.length * (compressed ? 1 : BYTES_PER_COUNT);
      const advice = 'Use removeSmall first, or compressed: true';
      checkHeapRoom(bytes, items.length, compressed ? 'characters' : 'counts', advice);
      const text = Buffer.from(items.buffer, items.byteOffset, items.byteLength);
      return Array.from({ length: count }, (_, index) => {
        const [first, end] = [starts[index], starts[index + 1]];
        const counts = compressed
          ? text.toString('latin1', first, end)
          : Array.from(items.subarray(first, end));
        return { size: [height, width], counts } as CocoRle<IsCompressed>;
      });
    },
  };
}

/** Each 2D component in COCO's run-length encoding. The array starts with label 1. */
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
