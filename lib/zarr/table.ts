import { setImmediate } from 'node:timers/promises';
import { copyPlace } from '../image/place.js';
import { aboutFile, damaged } from '../io/errors.js';
import { decodeSamples, sizeOf } from '../io/samples.js';
import { below, checkLocation } from '../io/zarr/location.js';
import { asObject, readJson } from '../io/zarr/metadata.js';
import { openStore } from '../io/zarr/open-store.js';
import type { Store } from '../io/zarr/store.js';
import { unfinished } from '../io/zarr/volume.js';
import { decompressZstd } from '../io/zstd.js';
import { type ComponentSummary, summarize } from '../label/component.js';
import type { Stats } from '../label/stats.js';
import { notConstructible, unsupported, withCode } from '../support/errors.js';
import {
  type Column,
  columnKey,
  columnsOf,
  labelTypeFor,
  TABLE_KEY,
  TABLE_VERSION,
  type TableAttributes,
} from './output.js';
import { readSession } from './session.js';

/** The columns of `Stats` for some components in a row. Index 0 is `firstLabel`, and areas may pass 2³². */
export interface TablePage extends Omit<Stats, 'area'> {
  firstLabel: number;
  area: Float64Array;
  /** With `join: 'equal'`, each component's value, or one for each channel. */
  value?: Float64Array;
}

/** Where a table's pages come from. */
export interface TableFiles extends Pick<Store, 'location' | 'get'> {
  close?(): Promise<void>;
}

const COMPONENTS_A_TURN = 2048;

/**
 * The components that `labelZarr` found. It reads them from the store a page at a time, in the order of their labels.
 * @example
 * for await (const { label, area, bounds } of table) console.log(label, area, bounds);
 */
export class ZarrTable implements AsyncIterable<ComponentSummary> {
  /** The number of components. */
  readonly count: number;
  readonly width: number;
  readonly height: number;
  declare readonly depth?: number;
  declare readonly spacing?: number[];
  declare readonly unit?: string;
  /** The type that holds the labels. */
  readonly labelType: 'uint32' | 'uint64';
  readonly #attributes: TableAttributes;
  #files: TableFiles | undefined;

  /** @internal */
  constructor(files: TableFiles, attributes: TableAttributes) {
    if (!files?.get) throw notConstructible('ZarrTable', 'labelZarr or openZarrTable');
    const { count, width, height, depth, spacing } = attributes;
    this.count = count;
    this.width = width;
    this.height = height;
    if (depth !== undefined) this.depth = depth;
    if (spacing !== undefined) this.spacing = spacing;
    copyPlace(attributes, this);
    this.labelType = labelTypeFor(count);
    this.#attributes = attributes;
    this.#files = files;
  }

  /**
   * The table as columns, up to 262,144 components at a time. This is much faster than an object for each.
   * @throws `ERR_ISLETS_DAMAGED_FILE` for a chunk that is missing or damaged, which the message names.
   */
  async *pages(): AsyncGenerator<TablePage> {
    const { count, pageRows, valueChannels } = this.#attributes;
    const columns = columnsOf(this, valueChannels);
    for (let first = 0; first < count; first += pageRows) {
      const rows = Math.min(pageRows, count - first);
      const entries = columns.map(async (column) => {
        const cells = await this.#readColumn(column, first / pageRows);
        return [column.name, cells.subarray(0, rows * column.width)];
      });
      yield { firstLabel: first + 1, ...Object.fromEntries(await Promise.all(entries)) };
    }
  }

  /** @internal */
  async *pieces(): AsyncGenerator<ComponentSummary[]> {
    for await (const page of this.pages()) {
      for (let first = 0; first < page.area.length; first += COMPONENTS_A_TURN) {
        yield Array.from({ length: Math.min(COMPONENTS_A_TURN, page.area.length - first) }, (_, offset) => {
          const summary = summarize(page as unknown as Stats, first + offset, this, page.value);
          summary.label += page.firstLabel;
          return summary;
        });
        await setImmediate();
      }
    }
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<ComponentSummary> {
    for await (const piece of this.pieces()) for (const component of piece) yield component;
  }

  /** Removes the files of a table that has no output to live in. After this, no table can be read any more. */
  async close(): Promise<void> {
    const files = this.#files;
    this.#files = undefined;
    await files?.close?.();
  }

  async #readColumn(column: Column, page: number) {
    const files = this.#files;
    if (!files) throw unsupported('The table has been closed');
    const key = columnKey(column, page);
    const stored = await files.get(key);
    const size = this.#attributes.pageRows * column.width * sizeOf(column.type);
    // Pages come all at once, and each takes milliseconds to decode.
    await setImmediate();
    try {
      if (!stored) throw damaged('it is missing');
      const bytes = await decompressZstd(stored.bytes, size);
      if (bytes.length !== size) throw damaged('it is truncated');
      return decodeSamples(bytes, column.type);
    } catch (error) {
      throw aboutFile(`read the chunk ${below(files.location, key)}`, error);
    }
  }
}

async function readAttributes(store: Store): Promise<TableAttributes> {
  const [group, attributes] = await Promise.all([
    store.get('.zgroup'),
    readJson(store, `${TABLE_KEY}/.zattrs`),
  ]);
  if (!group && (await readSession(store))) throw unfinished();
  if (!group || !attributes?.islets)
    throw withCode(new Error('it holds no table of components'), 'ERR_ISLETS_UNKNOWN_FORMAT');
  const table = asObject(attributes.islets);
  if (table.version !== TABLE_VERSION)
    throw unsupported(
      `its table has version ${table.version}, and this islets reads version ${TABLE_VERSION}`,
    );
  const { count, width, height, depth = 0, pageRows, valueChannels } = table;
  const isCount = (value: unknown) => Number.isSafeInteger(value) && (value as number) >= 0;
  if (![count, width, height, depth, pageRows, valueChannels].every(isCount) || pageRows === 0)
    throw damaged("its table's attributes are damaged");
  return table as unknown as TableAttributes;
}

/**
 * Opens the table that `labelZarr` stored in its output.
 * @param output A path, or a file, http, https or s3 URL.
 * @throws `ERR_ISLETS_DAMAGED_FILE` if the run has not finished.
 * @throws `ERR_ISLETS_UNKNOWN_FORMAT` if there is no table.
 * @throws `ERR_ISLETS_UNSUPPORTED` if a later version of islets wrote it in another layout.
 */
export async function openZarrTable(output: string | URL): Promise<ZarrTable> {
  const store = openStore(checkLocation('output', output));
  try {
    return new ZarrTable(store, await readAttributes(store));
  } catch (error) {
    throw aboutFile(`read ${store.location}`, error);
  }
}
