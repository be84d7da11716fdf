// What a finished run leaves: an OME-Zarr 0.4 label image of one level, and in it a group with the table's columns.
import type { Image, Shape } from '../image/image.js';
import { inParallel } from '../io/zarr/in-parallel.js';
import type { Store } from '../io/zarr/store.js';
import type { Triple } from '../io/zarr/volume.js';
import { toJson } from './plan.js';
import { AREA, CENTROID, MAX, MIN, VALUE } from './rows.js';

export const LABELS_KEY = '0';
export const TABLE_KEY = 'table';
export const TABLE_VERSION = 1;

/** An image without its samples. `translation` is where its first pixel lies, in `unit`. */
export interface Frame extends Omit<Image, 'data' | 'channels' | 'nodata' | 'spacing'> {
  spacing?: number[];
  translation?: number[];
}

/** Stored under `islets` in the attributes of the table's group. */
export interface TableAttributes extends Frame {
  version: number;
  count: number;
  pageRows: number;
  valueChannels: number;
}

export interface Column {
  name: string;
  type: 'uint32' | 'uint64' | 'float64';
  /** The numbers that it holds for each component, and where they begin in a working row. */
  width: number;
  field: number;
}

const DTYPES = { uint32: '<u4', uint64: '<u8', float64: '<f8' };
const OME_UNITS: Record<string, string> = {
  pm: 'picometer',
  Å: 'angstrom',
  nm: 'nanometer',
  µm: 'micrometer',
  mm: 'millimeter',
  cm: 'centimeter',
  dm: 'decimeter',
  m: 'meter',
  km: 'kilometer',
  in: 'inch',
  ft: 'foot',
  yd: 'yard',
  mi: 'mile',
};
const GROUP = { zarr_format: 2 };

export function labelTypeFor(count: number): 'uint32' | 'uint64' {
  return count < 2 ** 32 ? 'uint32' : 'uint64';
}

export function putUint64(words: Uint32Array, index: number, value: number): void {
  words[2 * index] = value;
  words[2 * index + 1] = value / 2 ** 32;
}

/** An image has no z. */
function inOwnAxes<Item>({ depth }: Shape, items: Item[]): Item[] {
  return items.slice(depth === undefined ? 1 : 0);
}

export function chunkKey(shape: Shape, coordinates: Triple): string {
  return [LABELS_KEY, ...inOwnAxes(shape, coordinates)].join('/');
}

export function columnsOf({ depth }: Shape, valueChannels: number): Column[] {
  const axes = depth === undefined ? ['X', 'Y'] : ['X', 'Y', 'Z'];
  const alongAxes = (prefix: string, type: Column['type'], first: number): Column[] =>
    axes.map((letter, axis) => ({ name: prefix + letter, type, width: 1, field: first + axis }));
  const columns: Column[] = [
    { name: 'area', type: 'uint64', width: 1, field: AREA },
    ...alongAxes('min', 'uint32', MIN),
    ...alongAxes('max', 'uint32', MAX),
    ...alongAxes('centroid', 'float64', CENTROID),
    { name: 'value', type: 'float64', width: valueChannels, field: VALUE },
  ];
  return columns.filter(({ width }) => width > 0);
}

export function columnKey({ name, width }: Column, page: number): string {
  return `${TABLE_KEY}/${name}/${page}${width > 1 ? '/0' : ''}`;
}

export function arrayDocument(shape: number[], chunks: number[], dtype: string, codec = 'zstd') {
  const compressor = { id: codec, level: 1 };
  return {
    ...GROUP,
    shape,
    chunks,
    dtype,
    compressor,
    fill_value: 0,
    order: 'C',
    filters: null,
    dimension_separator: '/',
  };
}

function writeAll(store: Store, documents: [key: string, document: unknown][]): Promise<void> {
  return inParallel(documents.length, documents.length, (index) =>
    store.put(documents[index][0], toJson(documents[index][1])),
  );
}

export function writeTableMetadata(store: Store, table: TableAttributes): Promise<void> {
  const arrays = columnsOf(table, table.valueChannels).map(({ name, type, width }): [string, unknown] => {
    const across = width > 1 ? [width] : [];
    const document = arrayDocument([table.count, ...across], [table.pageRows, ...across], DTYPES[type]);
    return [`${TABLE_KEY}/${name}/.zarray`, document];
  });
  return writeAll(store, [
    ...arrays,
    [`${TABLE_KEY}/.zgroup`, GROUP],
    [`${TABLE_KEY}/.zattrs`, { islets: table }],
  ]);
}

function omeAttributes(frame: Frame) {
  const { spacing = [], translation, unit = '' } = frame;
  const inOrder = ([x, y, z]: number[], otherwise: number) =>
    inOwnAxes(frame, [z ?? otherwise, y ?? otherwise, x ?? otherwise]);
  const coordinateTransformations = [
    { type: 'scale', scale: inOrder(spacing, 1) },
    ...(translation ? [{ type: 'translation', translation: inOrder(translation, 0) }] : []),
  ];
  const omeUnit = Object.hasOwn(OME_UNITS, unit) ? OME_UNITS[unit] : unit || undefined;
  const axes = inOwnAxes(frame, ['z', 'y', 'x']).map((name) => ({ name, type: 'space', unit: omeUnit }));
  const datasets = [{ path: LABELS_KEY, coordinateTransformations }];
  return {
    multiscales: [{ version: '0.4', name: 'islets', axes, datasets }],
    'image-label': { version: '0.4' },
  };
}

/** Until this has run, nothing opens the output as a Zarr. */
export async function writeLabelMetadata(store: Store, table: TableAttributes, chunk: Triple): Promise<void> {
  const shape = inOwnAxes(table, [table.depth ?? 1, table.height, table.width]);
  const labels = arrayDocument(shape, inOwnAxes(table, chunk), DTYPES[labelTypeFor(table.count)]);
  await writeAll(store, [
    [`${LABELS_KEY}/.zarray`, labels],
    ['.zattrs', omeAttributes(table)],
  ]);
  await store.put('.zgroup', toJson(GROUP));
}
