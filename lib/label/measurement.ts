import type { Image } from '../image/image.js';
import { checkAttached, type PixelArray } from '../image/pixel-array.js';
import { copyPlace } from '../image/place.js';
import { checkInteger, checkNoMore } from '../support/checks.js';
import { wrongValue } from '../support/errors.js';
import type { Backend } from './backend.js';
import { type ComponentSummary, summarize } from './component.js';
import type { Stats } from './stats.js';

export interface TableParts {
  /** The labelled image's size, spacing and place. */
  frame: Omit<Image, 'data'>;
  count: number;
  values?: PixelArray;
}

/** What `Measurement` and `Labeling` share: a table, and its rows as objects made on demand. */
export abstract class ComponentTable<Row extends ComponentSummary> implements Iterable<Row> {
  readonly width: number;
  readonly height: number;
  /** Undefined for a 2D image. */
  readonly depth: number | undefined;
  /** That of the labelled image, if it had one. */
  declare readonly spacing?: number[];
  /** These four are those of the labelled image, if it had them. */
  declare readonly unit?: string;
  declare readonly transform?: number[];
  declare readonly crs?: string;
  declare readonly affine?: number[];
  /** The number of components. Their labels are 1 to `count`. */
  readonly count: number;
  /** Where components have a `value`: that of label n starts at n × channels. */
  declare readonly values?: PixelArray;
  abstract readonly stats: Stats;
  readonly #backend: Backend;

  /** @internal */
  constructor(backend: Backend, { frame, count, values }: TableParts) {
    this.#backend = backend;
    this.width = frame.width;
    this.height = frame.height;
    this.depth = frame.depth;
    if (frame.spacing) this.spacing = [...frame.spacing];
    copyPlace(frame, this);
    this.count = count;
    if (values) this.values = values;
  }

  protected abstract toRow(summary: ComponentSummary): Row;

  /**
   * The component with this label, from 1 to `count`.
   * @throws `ERR_ISLETS_INVALID_VALUE` if there is no such label.
   */
  get(label: number): Row;
  get(label: number, ...extra: unknown[]): Row {
    checkNoMore('get', extra);
    if (this.count === 0) throw wrongValue('label', "a component's, of which there are none", label);
    checkInteger('label', label, 1, this.count);
    checkAttached('stats.area', this.stats.area);
    return this.toRow(summarize(this.stats, label, this, this.values));
  }

  /** The component with the most pixels, the first among equals. Undefined if there is none. */
  largest(): Row | undefined;
  largest(...extra: unknown[]): Row | undefined {
    checkNoMore('largest', extra);
    const { area } = this.stats;
    let best = 1;
    for (let label = 2; label <= this.count; label++) if (area[label] > area[best]) best = label;
    return this.count > 0 ? this.get(best) : undefined;
  }

  *[Symbol.iterator](): IterableIterator<Row> {
    for (let label = 1; label <= this.count; label++) yield this.get(label);
  }

  /**
   * The components, in order of label.
   * @throws `ERR_ISLETS_TOO_LARGE` if the result would take too much of the heap.
   */
  toJSON(): Row[] {
    this.#backend.checkRoomFor?.(this.count);
    return [...this];
  }
}

/** The components of an image, without a label image. */
export class Measurement extends ComponentTable<ComponentSummary> {
  /** The area, bounds and centroid of every label, as columns. */
  readonly stats: Stats;

  /** @internal */
  constructor(backend: Backend, parts: TableParts & { stats: Stats }) {
    super(backend, parts);
    this.stats = parts.stats;
  }

  protected toRow(summary: ComponentSummary): ComponentSummary {
    return summary;
  }
}
