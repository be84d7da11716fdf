import { checkLength, type Image, imageLike, isFlat, type Mask } from '../image/image.js';
import {
  ARRAY_CLASSES,
  allocate,
  checkAttached,
  type PixelArray,
  sampleTypeOf,
} from '../image/pixel-array.js';
import { type AsyncOptions, abortError, type Job, runAsync, takeStepsAsync } from '../support/async.js';
import {
  checkInteger,
  checkNoMore,
  checkThreads,
  type ThreadOptions,
  threadsIn,
  withoutIndex,
} from '../support/checks.js';
import { notConstructible, rangeError, wrongType } from '../support/errors.js';
import { forEachItem, type Steps, takeSteps } from '../support/steps.js';
import type { Backend } from './backend.js';
import { Component, type ComponentSummary, type PixelSource } from './component.js';
import type { GridConnectivity } from './grid-connectivity.js';
import { ComponentTable, type TableParts } from './measurement.js';
import { PixelIndex } from './pixel-index.js';
import {
  bySize,
  type Comparator,
  checkValues,
  inOrder,
  type KeepLargestOptions,
  largest,
  notSmall,
  offBorder,
  passing,
  type RemoveSmallOptions,
  type Selection,
} from './selection.js';
import type { Stats } from './stats.js';

export interface LabelingParts extends TableParts {
  /** Every label from 1 to `count` must occur. */
  labels: Uint32Array;
  /** Left out, it is computed on first use. */
  stats?: Stats;
  /** The labels are in the caller's `out`, which a later call may reuse. */
  isBorrowed?: boolean;
  /** By which the components were found, if it is known and a standard one. */
  connectivity?: GridConnectivity;
}

// Up to this many components, an async selection chooses among them before it returns.
const MOST_CHOSEN_AT_ONCE = 16_384;

// How many calls have written to each `out`, so that an older result can tell that its labels are gone.
const timesWritten = new WeakMap<Uint32Array, number>();

/**
 * A label image with its table of components. It can be passed wherever an image can. Whatever reads its pixels throws
 * `ERR_ISLETS_STALE_LABELS` once they have been reused as `out`.
 * @example
 * const cells = label(mask).clearBorder().removeSmall({ minArea: 20 });
 * for (const { area, centroid } of cells) console.log(area, centroid);
 */
export class Labeling extends ComponentTable<Component> {
  /** A label for each pixel: 0 for the background, else 1 to `count`. */
  readonly labels: Uint32Array;
  readonly #backend: Backend;
  readonly #source: PixelSource;
  readonly #writing: number | undefined;
  readonly #connectivity: GridConnectivity | undefined;

  /** @internal */
  constructor(backend: Backend, parts: LabelingParts) {
    if (!backend?.tabulate) throw notConstructible('Labeling', 'label or fromLabels');
    super(backend, parts);
    this.labels = parts.labels;
    this.#backend = backend;
    this.#connectivity = parts.connectivity;
    this.#source = { index: new PixelIndex(this), labelImage: () => imageLike(this, this.data) };
    if (parts.stats) this.#keepStats(parts.stats);
    if (parts.isBorrowed) {
      this.#writing = (timesWritten.get(parts.labels) ?? 0) + 1;
      timesWritten.set(parts.labels, this.#writing);
    }
  }

  /** @internal */
  static connectivityOf(labeling: Labeling): GridConnectivity | undefined {
    return labeling.#connectivity;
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

  /** The area, bounds and centroid of every label, as columns. Computed on first use if it was skipped. */
  get stats(): Stats {
    return this.#keepStats(this.#backend.tabulate(this.#source.labelImage(), this.count));
  }

  /**
   * The component at a pixel, or undefined for the background. A volume of several slices needs `z`.
   * @throws `ERR_ISLETS_INVALID_VALUE` if a coordinate is fractional or outside the image.
   */
  at(x: number, y: number, z?: number): Component | undefined;
  at(
    x: number,
    y: number,
    z: number | undefined = isFlat(this) ? 0 : undefined,
    ...extra: unknown[]
  ): Component | undefined {
    checkNoMore('at', extra);
    if (this.depth === undefined && z !== 0) throw wrongType('z', 'left out in 2D', z);
    const slice = this.depth === undefined ? 0 : checkInteger('z', z, 0, this.depth - 1);
    const row = checkInteger('y', y, 0, this.height - 1) + this.height * slice;
    const label = this.data[checkInteger('x', x, 0, this.width - 1) + this.width * row];
    return label === 0 ? undefined : this.get(label);
  }

  /**
   * The components that pass a test. Like the selections below, it gives a new `Labeling`, numbered from 1.
   * @example
   * const wide = labeling.filter(({ bounds }) => bounds.width > bounds.height);
   */
  filter(predicate: (component: Component) => unknown, options?: ThreadOptions): Labeling {
    return this.#select(passing(predicate, options)).run();
  }

  /** `filter`, with the work on pixels off the event loop. The predicate itself may not be async. */
  filterAsync(
    predicate: (component: Component) => unknown,
    options?: ThreadOptions & AsyncOptions,
  ): Promise<Labeling> {
    return runAsync(options, (rest) => this.#select(passing(predicate, rest)));
  }

  /**
   * All but the small components.
   * @throws `ERR_ISLETS_INVALID_TYPE` unless exactly one limit is given.
   * @example
   * const cleaned = labeling.removeSmall({ minArea: 20 });
   */
  removeSmall(options: RemoveSmallOptions): Labeling {
    return this.#select(notSmall(options)).run();
  }

  /** `removeSmall`, off the event loop. */
  removeSmallAsync(options: RemoveSmallOptions & AsyncOptions): Promise<Labeling> {
    return runAsync<RemoveSmallOptions, Labeling>(options, (rest) => this.#select(notSmall(rest)));
  }

  /**
   * The `k` largest components, in their present order. Among equals, the first ones stay. Default: 1.
   * @throws `ERR_ISLETS_INVALID_VALUE` if `k` is negative or fractional.
   * @throws `ERR_ISLETS_UNSUPPORTED` if `perValue` is set and the components have no values.
   * @example
   * const organs = label(classes, { join: 'equal' }).keepLargest(1, { perValue: true });
   */
  keepLargest(k = 1, options?: KeepLargestOptions | number): Labeling {
    return this.#select(largest(k, withoutIndex(options))).run();
  }

  /** `keepLargest`, off the event loop. */
  keepLargestAsync(k = 1, options?: KeepLargestOptions & AsyncOptions): Promise<Labeling> {
    return runAsync(options, (rest) => this.#select(largest(k, rest)));
  }

  /** The components that do not touch the border. */
  clearBorder(options?: ThreadOptions): Labeling {
    return this.#select(offBorder(options)).run();
  }

  /** `clearBorder`, off the event loop. */
  clearBorderAsync(options?: ThreadOptions & AsyncOptions): Promise<Labeling> {
    return runAsync(options, (rest) => this.#select(offBorder(rest)));
  }

  /** The same components, numbered from the largest. Equals keep their order. */
  sortBySize(options?: ThreadOptions): Labeling {
    return this.#select(bySize(options)).run();
  }

  /** `sortBySize`, off the event loop. */
  sortBySizeAsync(options?: ThreadOptions & AsyncOptions): Promise<Labeling> {
    return runAsync(options, (rest) => this.#select(bySize(rest)));
  }

  /**
   * The same components, numbered in another order. `'reading'` goes line by line and then from left to right, also
   * where heights are unequal or the page is skewed by up to 7°. With a comparator, equals keep their order.
   * @throws `ERR_ISLETS_INVALID_TYPE` if the comparator returns anything but a number.
   * @example
   * const frames = label(sheet, { criteria: above(0, { channel: 'alpha' }) }).sort('reading');
   * const fromTheLeft = frames.sort((a, b) => a.centroid.x - b.centroid.x);
   */
  sort(order: 'reading' | Comparator, options?: ThreadOptions): Labeling {
    return this.#select(inOrder(order, options)).run();
  }

  /** `sort`, off the event loop. */
  sortAsync(order: 'reading' | Comparator, options?: ThreadOptions & AsyncOptions): Promise<Labeling> {
    return runAsync(options, (rest) => this.#select(inOrder(order, rest)));
  }

  /** An image with 1 wherever there is a component. */
  toMask(options?: ThreadOptions): Mask {
    return this.#maskJob(options).run();
  }

  /** `toMask`, off the event loop. */
  toMaskAsync(options?: ThreadOptions & AsyncOptions): Promise<Mask> {
    return runAsync(options, (rest) => this.#maskJob(rest));
  }

  /**
   * An image with each component's `value` at its pixels and 0 elsewhere, in the type and channels of the values.
   * @throws `ERR_ISLETS_UNSUPPORTED` if the components have no values.
   * @example
   * const cleaned = label(classes, { join: 'equal' }).removeSmall({ minArea: 20 }).toValues();
   */
  toValues(options?: ThreadOptions): Image {
    return this.#valuesJob(options).run();
  }

  /** `toValues`, off the event loop. */
  toValuesAsync(options?: ThreadOptions & AsyncOptions): Promise<Image> {
    return runAsync(options, (rest) => this.#valuesJob(rest));
  }

  protected toRow(summary: ComponentSummary): Component {
    return new Component(this.#source, summary);
  }

  // As an own property, the table hides the getter and travels with postMessage.
  #keepStats(stats: Stats): Stats {
    Reflect.defineProperty(this, 'stats', { value: stats, enumerable: true });
    return stats;
  }

  #maskJob(options: unknown): Job<Mask> {
    const work = this.#backend.maskOfLabels(this.data, threadsIn(options));
    return finishedBy(work, ({ data }) => imageLike(this, data));
  }

  #valuesJob(options: unknown): Job<Image> {
    const threads = threadsIn(options);
    const values = checkValues(this, 'toValues');
    checkAttached('values', values);
    const channels = values.length / (this.count + 1);
    const work = this.#backend.valuesOfLabels(this.data, values, channels, threads);
    return finishedBy(work, ({ data }) => ({ ...imageLike(this, data), ...(channels > 1 && { channels }) }));
  }

  #select(selection: Selection): Job<Labeling> {
    checkThreads(selection.threads);
    return {
      run: () => takeSteps(this.#prepare(selection)).run(),
      start: async (signal) => {
        if (!selection.isSlow && this.count <= MOST_CHOSEN_AT_ONCE && Object.hasOwn(this, 'stats')) {
          return takeSteps(this.#prepare(selection)).start(signal);
        }
        // The caller may change the labels as soon as this returns, so a longer choice is made on a copy.
        const copy = await this.#renumber(undefined, this.count, this.values, selection.threads).start(
          signal,
        );
        const work = await takeStepsAsync(copy.#prepare(selection), this.#backend.nextTurn, signal);
        await this.#backend.nextTurn();
        if (signal?.aborted) throw abortError(signal);
        return work.start(signal);
      },
    };
  }

  /** Chooses the components, and returns the work on pixels that is left. */
  *#prepare({ choose, threads }: Selection): Steps<Job<Labeling>> {
    const { count, stats, values } = this;
    const checkTable = (): void => {
      checkAttached('stats.area', stats.area);
      if (values) checkAttached('values', values);
    };
    checkTable();
    const kept = yield* choose(this, this.#backend);
    const newLabels = allocate(Uint32Array, count + 1);
    yield* forEachItem(kept, (label, place) => {
      newLabels[label] = place + 1;
    });
    const keptValues = values && (yield* selectValues(values, values.length / (count + 1), kept));
    checkTable();
    return this.#renumber(newLabels, kept.length, keptValues, threads);
  }

  #renumber(
    newLabels: Uint32Array | undefined,
    count: number,
    values: PixelArray | undefined,
    threads: unknown,
  ): Job<Labeling> {
    const work = this.#backend.renumber(this.#source.labelImage(), newLabels, count, threads);
    return finishedBy(
      work,
      (result) =>
        new Labeling(this.#backend, {
          ...result,
          frame: this,
          count,
          values,
          connectivity: this.#connectivity,
        }),
    );
  }
}

function finishedBy<Result, Output>(work: Job<Result>, wrap: (result: Result) => Output): Job<Output> {
  return { run: () => wrap(work.run()), start: (signal) => work.start(signal).then(wrap) };
}

function* selectValues(values: PixelArray, channels: number, kept: Uint32Array): Steps<PixelArray> {
  const selected = allocate(ARRAY_CLASSES[sampleTypeOf(values)], (kept.length + 1) * channels);
  yield* forEachItem(kept, (label, place) => {
    for (let c = 0; c < channels; c++) selected[(place + 1) * channels + c] = values[label * channels + c];
  });
  return selected;
}
