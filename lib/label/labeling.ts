import { checkLength, imageLike, type Mask } from '../image/image.js';
import { ARRAY_CLASSES, allocate, type PixelArray, sampleTypeOf } from '../image/pixel-array.js';
import { checkFunction, checkInteger } from '../support/checks.js';
import { notConstructible, rangeError, wrongType } from '../support/errors.js';
import type { Backend, LabelImage } from './backend.js';
import { Component, type ComponentSummary, type PixelSource, touchesBorder } from './component.js';
import { ComponentTable, type TableParts } from './measurement.js';
import { labelsBySize, labelsNotSmall, labelsWhere, type RemoveSmallOptions } from './selection.js';
import type { Stats } from './stats.js';

export interface LabelingParts extends TableParts {
  /** Every label from 1 to `count` must occur. */
  labels: Uint32Array;
  /** Left out, it is computed on first use. */
  stats?: Stats;
  /** The labels are in the caller's `out`, which a later call may reuse. */
  isBorrowed?: boolean;
}

// How many calls have written to each `out`, so that an older result can tell that its labels are gone.
const timesWritten = new WeakMap<Uint32Array, number>();

/** A label image with its table of components. It can be passed wherever an image can. */
export class Labeling extends ComponentTable<Component> {
  /** A label for each pixel: 0 for the background, else 1 to `count`. */
  readonly labels: Uint32Array;
  readonly #source: PixelSource;
  readonly #writing: number | undefined;

  /** @internal */
  constructor(backend: Backend, parts: LabelingParts) {
    if (!backend?.tabulate) throw notConstructible('Labeling', 'label or fromLabels');
    super(backend, parts);
    this.labels = parts.labels;
    this.#source = { backend, labelImage: () => imageLike(this, this.data) };
    if (parts.stats) this.#keepStats(parts.stats);
    if (parts.isBorrowed) {
      this.#writing = (timesWritten.get(parts.labels) ?? 0) + 1;
      timesWritten.set(parts.labels, this.#writing);
    }
  }

  /** The labels, under the name that images use. */
  get data(): Uint32Array {
    if (timesWritten.get(this.labels) !== this.#writing) {
      const message =
        "Expected this result's labels, but their array has since been passed as out to another call";
      throw rangeError('ERR_ISLETS_STALE_LABELS', message);
    }
    const { labels, width, height, depth } = this;
    checkLength('labeling', { data: labels, width, height, depth, channels: 1 });
    return labels;
  }

  get stats(): Stats {
    return this.#keepStats(this.#source.backend.tabulate(this.#source.labelImage(), this.count));
  }

  /** The component at a pixel, or undefined for the background. */
  at(x: number, y: number, z?: number): Component | undefined {
    if (this.depth === undefined && z !== undefined && z !== 0) throw wrongType('z', 'left out in 2D', z);
    const slice = this.depth === undefined ? 0 : checkInteger('z', z, 0, this.depth - 1);
    const row = checkInteger('y', y, 0, this.height - 1) + this.height * slice;
    const label = this.data[checkInteger('x', x, 0, this.width - 1) + this.width * row];
    return label === 0 ? undefined : this.get(label);
  }

  /** The components that pass a test. Like the selections below, it gives a new `Labeling`, numbered from 1. */
  filter(predicate: (component: Component) => unknown): Labeling {
    checkFunction('predicate', predicate);
    return this.#select(labelsWhere(this.count, (label) => predicate(this.get(label))));
  }

  /** All but the small components. */
  removeSmall(options: RemoveSmallOptions): Labeling {
    return this.#select(labelsNotSmall(this.stats.area, options));
  }

  /** The `k` largest components, in their present order. Among equals, the first ones stay. */
  keepLargest(k = 1): Labeling {
    return this.#select(labelsBySize(this.stats.area).subarray(0, checkInteger('k', k)).sort());
  }

  /** The components that do not touch the border. */
  clearBorder(): Labeling {
    const { stats } = this;
    return this.#select(labelsWhere(this.count, (label) => !touchesBorder(stats, label, this)));
  }

  /** The same components, numbered from the largest. Equals keep their order. */
  sortBySize(): Labeling {
    return this.#select(labelsBySize(this.stats.area));
  }

  /** An image with 1 wherever there is a component. */
  toMask(): Mask {
    return imageLike(this, this.#source.backend.maskOfLabels(this.data));
  }

  protected toRow(summary: ComponentSummary): Component {
    return new Component(this.#source, summary);
  }

  // As an own property, the table hides the getter and travels with postMessage.
  #keepStats(stats: Stats): Stats {
    Reflect.defineProperty(this, 'stats', { value: stats, enumerable: true });
    return stats;
  }

  #select(kept: Uint32Array): Labeling {
    const { backend } = this.#source;
    const newLabels = new Uint32Array(this.count + 1);
    for (let place = 0; place < kept.length; place++) newLabels[kept[place]] = place + 1;
    const labels: LabelImage = imageLike(this, backend.relabel(this.data, newLabels));
    return new Labeling(backend, {
      frame: this,
      count: kept.length,
      labels: labels.data,
      stats: backend.tabulate(labels, kept.length),
      values: this.values && selectValues(this.values, this.values.length / (this.count + 1), kept),
    });
  }
}

function selectValues(values: PixelArray, channels: number, kept: Uint32Array): PixelArray {
  const selected = allocate(ARRAY_CLASSES[sampleTypeOf(values)], (kept.length + 1) * channels);
  for (let place = 0; place < kept.length; place++) {
    for (let channel = 0; channel < channels; channel++) {
      selected[(place + 1) * channels + channel] = values[kept[place] * channels + channel];
    }
  }
  return selected;
}
