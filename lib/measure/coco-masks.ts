import type { NativeCall } from '../host/core.js';
import { type AsyncOptions, job, runAsync } from '../host/job.js';
import type { PixelArray } from '../image/pixel-array.js';
import { checkFlatLabeling } from '../label/check-labeling.js';
import type { Labeling } from '../label/labeling.js';
import { checkBoolean, checkOptions, type ThreadOptions } from '../support/checks.js';
import * as jobs from './measure.jobs.js';

export interface CocoRleOptions<IsCompressed extends boolean = boolean> extends ThreadOptions {
  /** Gives `counts` as the string that pycocotools' `encode` makes. Default: false, an array. */
  compressed?: IsCompressed;
}

/** The counts, or characters, of label n are those of `items` from `starts[n - 1]` up to `starts[n]`. */
export interface FlatCounts {
  items: PixelArray;
  starts: Uint32Array;
}

/** How many counts or characters are handled between two pauses. */
export const COUNTS_PER_STEP = 2 ** 14;

export function cocoCall(
  labeling: Labeling,
  options: unknown,
): { call: NativeCall<FlatCounts>; threads: unknown; isCompressed: boolean } {
  checkFlatLabeling(labeling, 'toCocoRle');
  const { compressed = false, threads } = checkOptions(options, ['compressed', 'threads']);
  const isCompressed = checkBoolean('compressed', compressed);
  return { call: jobs.cocoRle({ labeling, isCompressed }), threads, isCompressed };
}

export interface CocoMasks {
  /** The JSON of one component's `CocoRle`, in pieces. */
  text(label: number): Generator<string>;
}

/** What `toCocoRleAsync` gives, for writing out: it stays off the JavaScript heap, however large it is. */
export function cocoMasksAsync(
  labeling: Labeling,
  options?: CocoRleOptions & AsyncOptions,
): Promise<CocoMasks> {
  return runAsync(options, (rest) => {
    const { call, threads, isCompressed } = cocoCall(labeling, rest);
    const head = `{"size":[${labeling.height},${labeling.width}],"counts":${isCompressed ? '"' : '['}`;
    const decoder = new TextDecoder();
    return job(call, threads, ({ items, starts }) => ({
      *text(label: number) {
        yield head;
        for (let first = starts[label - 1]; first < starts[label]; first += COUNTS_PER_STEP) {
          const piece = items.subarray(first, Math.min(first + COUNTS_PER_STEP, starts[label]));
          // The backslash is the only one of COCO's characters that JSON escapes.
          if (isCompressed) yield decoder.decode(piece).replaceAll('\\', '\\\\');
          else yield `${first > starts[label - 1] ? ',' : ''}${piece.join()}`;
        }
        yield isCompressed ? '"}' : ']}';
      },
    }));
  });
}
