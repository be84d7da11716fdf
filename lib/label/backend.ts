import type { CheckedImage, Image } from '../image/image.js';
import type { PixelArray } from '../image/pixel-array.js';
import { rangeError } from '../support/errors.js';
import type { Bounds } from './component.js';
import type { Stats } from './stats.js';

export type LabelImage = Image<Uint32Array>;

/** The per-pixel work behind the result wrappers: native in `islets`, JavaScript in `islets/pure`. */
export interface Backend {
  /** Recounts labels 0 to `count`. A higher label is an `ERR_ISLETS_STALE_LABELS`. */
  tabulate(labels: LabelImage, count: number): Stats;
  /** Maps each label through a table. One beyond the table is an `ERR_ISLETS_STALE_LABELS`. */
  relabel(labels: Uint32Array, newLabels: Uint32Array): Uint32Array;
  maskOfLabels(labels: Uint32Array): Uint8Array;
  /** The rest look only inside `bounds`. This one gives image indices, ascending. */
  pixelsOf(labels: LabelImage, label: number, bounds: Bounds): Uint32Array;
  maskOf(labels: LabelImage, label: number, bounds: Bounds): Uint8Array;
  crop(labels: LabelImage, label: number, bounds: Bounds, image: CheckedImage): PixelArray;
  /** Throws if an array of this many components would overflow the heap, where its size can be known. */
  checkRoomFor?(count: number): void;
}

/** Worded as in native/core/label/selection.cpp. */
export function unknownLabel(label: number, count: number): RangeError {
  const message = `Expected labels from 0 to ${count}, but found ${label}. The label image has been overwritten`;
  return rangeError('ERR_ISLETS_STALE_LABELS', message);
}
