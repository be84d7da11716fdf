import {
  checkImage,
  checkSameShape,
  type Image,
  type ImageInput,
  type Mask,
  type Shape,
} from '../image/image.js';
import {
  checkInteger,
  checkThreads,
  type ThreadOptions,
  threadsIn,
  withoutIndex,
} from '../support/checks.js';
import { notConstructible } from '../support/errors.js';
import type { LabelImage } from './backend.js';
import type { Bounds, Point } from './bounds.js';
import { cropOf, maskOf } from './cut-out.js';
import type { PixelIndex } from './pixel-index.js';
import type { Stats } from './stats.js';

/** What is known of a component without its pixels. */
export interface ComponentSummary {
  /** Its number, from 1. */
  label: number;
  /** The number of pixels. */
  area: number;
  /** The smallest box around its pixels. */
  bounds: Bounds;
  /** The mean position of its pixels. */
  centroid: Point;
  /** Whether it has a pixel in the first or last column, row or slice. A single slice is no border. */
  touchesBorder: boolean;
  /** With `join: 'equal'`, its pixels' value: a number, or one for each channel. From `fromLabels`, its id. */
  value?: number | number[];
}

/** The heap that one takes as an object, roughly. */
export const BYTES_PER_COMPONENT = 320;

export function touchesBorder(stats: Stats, label: number, { width, height, depth = 1 }: Shape): boolean {
  return (
    stats.minX[label] === 0 ||
    stats.minY[label] === 0 ||
    stats.maxX[label] === width - 1 ||
    stats.maxY[label] === height - 1 ||
    (depth > 1 && (stats.minZ?.[label] === 0 || stats.maxZ?.[label] === depth - 1))
  );
}

export function valueAt(values: ArrayLike<number>, first: number, channels: number): number | number[] {
  return channels === 1
    ? values[first]
    : Array.from({ length: channels }, (_, channel) => values[first + channel]);
}

/** One row of a table, as an object. */
export function summarize(
  stats: Stats,
  label: number,
  shape: Shape,
  values?: ArrayLike<number>,
): ComponentSummary {
  const left = stats.minX[label];
  const top = stats.minY[label];
  const bounds: Bounds = {
    left,
    top,
    width: stats.maxX[label] - left + 1,
    height: stats.maxY[label] - top + 1,
  };
  const centroid: Point = { x: stats.centroidX[label], y: stats.centroidY[label] };
  if (stats.minZ && stats.maxZ && stats.centroidZ) {
    bounds.front = stats.minZ[label];
    bounds.depth = stats.maxZ[label] - bounds.front + 1;
    centroid.z = stats.centroidZ[label];
  }
  const area = stats.area[label];
  const summary: ComponentSummary = {
    label,
    area,
    bounds,
    centroid,
    touchesBorder: touchesBorder(stats, label, shape),
  };
  if (values) {
    const channels = values.length / stats.area.length;
    summary.value = valueAt(values, label * channels, channels);
  }
  return summary;
}

/** Where a component's pixels are kept. */
export interface PixelSource {
  index: PixelIndex;
  /** Throws if the labels have been transferred or reused. */
  labelImage(): LabelImage;
}

/** One component of a `Labeling`. */
export class Component implements ComponentSummary {
  label: number;
  area: number;
  bounds: Bounds;
  centroid: Point;
  touchesBorder: boolean;
  declare value?: number | number[];
  readonly #source: PixelSource;

  /** @internal */
  constructor(source: PixelSource, summary: ComponentSummary) {
    if (!source?.index) throw notConstructible('Component', "a Labeling's get or at");
    this.#source = source;
    this.label = summary.label;
    this.area = summary.area;
    this.bounds = summary.bounds;
    this.centroid = summary.centroid;
    this.touchesBorder = summary.touchesBorder;
    if (summary.value !== undefined) this.value = summary.value;
  }

  /**
   * The indices of its pixels in the image, ascending. Asking every component takes time linear in the image.
   * @throws `ERR_ISLETS_STALE_LABELS` if the labels have been reused as `out`.
   */
  pixels(options?: ThreadOptions): Uint32Array {
    return this.#source.index.pixelsOf(this.#labelImage(options), this.label, this.bounds);
  }

  /**
   * An image the size of `bounds`, with 1 at the component's pixels. Its `transform` or `affine` is the box's.
   * @throws `ERR_ISLETS_STALE_LABELS` if the labels have been reused as `out`.
   */
  mask(options?: ThreadOptions): Mask {
    return maskOf(this.#labelImage(options), this.label, this.bounds);
  }

  /**
   * The part of `image` inside `bounds`, with 0 in every channel of the pixels that are not the component's.
   * @throws `ERR_ISLETS_SHAPE_MISMATCH` if `image` is not the size of the labelled image.
   * @throws `ERR_ISLETS_STALE_LABELS` if the labels have been reused as `out`.
   * @example
   * const cutOut = label(mask).largest()?.crop(image);
   */
  crop(image: ImageInput, options?: ThreadOptions | number): Image {
    const source = checkImage(image);
    const labels = this.#labelImage(withoutIndex(options));
    checkSameShape('image', source, labels);
    return cropOf(labels, this.label, this.bounds, source);
  }

  // `bounds` is a plain object, which its owner may have padded past the image's edge.
  #labelImage(options: unknown): LabelImage {
    checkThreads(threadsIn(options));
    const labels = this.#source.labelImage();
    const { left, top, front = 0, width, height, depth = 1 } = this.bounds;
    checkInteger('bounds.width', width, 1, labels.width - checkInteger('bounds.left', left));
    checkInteger('bounds.height', height, 1, labels.height - checkInteger('bounds.top', top));
    checkInteger('bounds.depth', depth, 1, (labels.depth ?? 1) - checkInteger('bounds.front', front));
    return labels;
  }
}
