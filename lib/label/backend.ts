import type { Image } from '../image/image.js';
import type { PixelArray } from '../image/pixel-array.js';
import type { Job } from '../support/async.js';
import { rangeError } from '../support/errors.js';
import type { Stats } from './stats.js';

export type LabelImage = Image<Uint32Array>;

export interface Renumbered {
  labels: Uint32Array;
  stats: Stats;
}

/**
 * The work on whole label images behind the result wrappers: native in `islets`, JavaScript in `islets/pure`. A label
 * beyond the count or table that it is given is an `ERR_ISLETS_STALE_LABELS`. `threads` is the caller's option.
 */
export interface Backend {
  /** Recounts labels 0 to `count`. */
  tabulate(labels: LabelImage, count: number): Stats;
  /** Maps each label through a table to one from 0 to `count`, and recounts. With no table, it copies. */
  renumber(
    labels: LabelImage,
    newLabels: Uint32Array | undefined,
    count: number,
    threads: unknown,
  ): Job<Renumbered>;
  maskOfLabels(labels: Uint32Array, threads: unknown): Job<{ data: Uint8Array }>;
  valuesOfLabels(
    labels: Uint32Array,
    values: PixelArray,
    channels: number,
    threads: unknown,
  ): Job<{ data: PixelArray }>;
  /** Resolves once the event loop has served what waits. */
  nextTurn(): Promise<void>;
  /** Throws if an array of this many components would overflow the heap, where its size can be known. */
  checkRoomFor?(count: number): void;
}

/** Worded as in native/core/label/selection.cpp. */
export function unknownLabel(label: number, count: number): RangeError {
  const message = `Expected labels from 0 to ${count}, but found ${label}. The label image has been overwritten`;
  return rangeError('ERR_ISLETS_STALE_LABELS', message);
}
