// The documents that describe a Zarr array or group, in versions 2 and 3.
import { describe, unsupported } from '../../support/errors.js';
import { product } from '../axes.js';
import { damaged } from '../errors.js';
import { decodeSamples, type StoredType, sizeOf, storedType } from '../samples.js';
import { bytesOf } from '../source.js';
import { guardedName } from './codecs.js';
import { joinKeys } from './location.js';
import type { Store } from './store.js';

export type Json = Record<string, unknown>;

/** An array, as plain data that can be sent to a worker. */
export interface ArrayMetadata {
  /** From the root of the store. */
  path: string;
  file: '.zarray' | 'zarr.json';
  shape: number[];
  /** What is decoded at once: in a sharded array, the inner chunks. */
  chunks: number[];
  type: StoredType;
  /** What zarrita is given as the content of `file`. */
  document: Json;
}

export interface ZarrNode {
  attributes: Json;
  /** A group has none. */
  array?: ArrayMetadata;
  dimensionNames?: unknown;
}

const MOST_CHUNK_BYTES = 2 ** 30;
const KINDS = { u: 'uint', i: 'int', f: 'float', b: 'uint' } as const;

export const asObject = (value: unknown): Json =>
  typeof value === 'object' && value !== null ? (value as Json) : {};
export const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

export async function readJson(store: Store, key: string): Promise<Json | undefined> {
  const stored = await store.get(key);
  if (!stored) return undefined;
  // Python writes NaN and Infinity bare.
  const text = new TextDecoder()
    .decode(stored.bytes)
    .replace(/"(?:[^"\\]|\\.)*"|(NaN|-?Infinity)/g, (whole, bare) => (bare ? `"${bare}"` : whole));
  try {
    return asObject(JSON.parse(text));
  } catch {
    throw damaged(`its ${key} is not JSON`);
  }
}

function checkSides(name: string, value: unknown, least: number, axes = asList(value).length): number[] {
  const isRight = (side: unknown) => Number.isSafeInteger(side) && (side as number) >= least;
  if (Array.isArray(value) && value.length === axes && value.every(isRight)) return value;
  throw damaged(`its ${name} is ${describe(value)}`);
}

/** Takes `<u2` or `uint16`. */
function checkType(name: unknown): StoredType {
  const [, letter, bytes] = /^[<>|]([uifb])(\d)$/.exec(name === 'bool' ? '|b1' : String(name)) ?? [];
  const [, kind = letter, bits = 8 * Number(bytes)] =
    /^([uif])(?:int|nt|loat)(\d+)$/.exec(String(name)) ?? [];
  const type = kind && storedType(KINDS[kind as keyof typeof KINDS], Number(bits));
  if (type) return type;
  throw unsupported(`its type is ${describe(name)}, not a boolean, an integer or a float of up to 64 bits`);
}

/** The fill value as zarrita must see it: a number of the type that it decodes, which for a float16 is its bits. */
function checkFill(given: unknown, type: StoredType): unknown {
  let value = Number(given ?? 0);
  if (type.startsWith('float') && /^0x[\da-f]+$/i.test(String(given))) {
    const bytes = Buffer.from(
      String(given)
        .slice(2)
        .padStart(2 * sizeOf(type), '0'),
      'hex',
    );
    value = decodeSamples(new Uint8Array(bytes), type, true)[0];
  } else if (type.startsWith('float') ? Number.isNaN(value) && given !== 'NaN' : !Number.isInteger(value)) {
    throw damaged(`its fill value is ${describe(given)}`);
  }
  if (type !== 'float16') return Number.isFinite(value) ? value : String(value);
  const allBits = Uint16Array.from({ length: 2 ** 16 }, (_, bits) => bits);
  const halves = decodeSamples(bytesOf(allBits), type);
  if (!Number.isFinite(value)) return halves.findIndex((half) => Object.is(half, value));
  const distance = (bits: number) => Math.abs(halves[bits] - value);
  return allBits.reduce((nearest, bits) => (distance(bits) < distance(nearest) ? bits : nearest));
}

/** The most that a step of decoding may give. A filter may store wider samples than the array's. */
function boundFor(chunks: number[], type: StoredType, hasFilters: boolean): number {
  if (product(chunks) * sizeOf(type) > MOST_CHUNK_BYTES)
    throw unsupported(`its chunks of (${chunks.join(', ')}) take more than 1 GiB each`);
  return Math.ceil(1.01 * product(chunks) * (hasFilters ? 8 : sizeOf(type))) + 1024;
}

type Described = Omit<ArrayMetadata, 'path' | 'file'>;

export function describeVersion2(stored: Json): Described {
  const shape = checkSides('shape', stored.shape, 0);
  const chunks = checkSides('chunk shape', stored.chunks, 1, shape.length);
  const type = checkType(stored.dtype);
  const filters = asList(stored.filters);
  if (type === 'float16' && filters.length > 0) throw unsupported('it has filters on float16 samples');
  if (![undefined, null, '.', '/'].includes(stored.dimension_separator as string))
    throw damaged(`its dimension separator is ${describe(stored.dimension_separator)}`);
  const mostBytes = boundFor(chunks, type, filters.length > 0);
  const guarded = (codec: unknown) => {
    const { id, ...settings } = asObject(codec);
    return { ...settings, id: guardedName(String(id)), mostBytes };
  };
  const document = {
    ...stored,
    dtype: String(stored.dtype)
      .replace('b1', 'u1')
      .replace('f2', 'u2')
      .replace(/^.(?=.1)/, '|'),
    fill_value: checkFill(stored.fill_value, type),
    filters: filters.map(guarded),
    compressor: stored.compressor ? guarded(stored.compressor) : null,
  };
  return { shape, chunks, type, document };
}

function describeVersion3({ attributes: _, ...stored }: Json): Described {
  const shape = checkSides('shape', stored.shape, 0);
  const grid = asObject(stored.chunk_grid);
  if (grid.name !== 'regular') throw unsupported(`its chunk grid is ${describe(grid.name)}, not regular`);
  if (asList(stored.storage_transformers).length > 0) throw unsupported('it has storage transformers');
  const outer = checkSides('chunk shape', asObject(grid.configuration).chunk_shape, 1, shape.length);
  const type = checkType(stored.data_type);
  const listed = (codecs: unknown) =>
    asList(codecs).map((codec) => (typeof codec === 'string' ? { name: codec } : asObject(codec)));
  const codecs = listed(stored.codecs);
  const sharding = codecs.find(({ name }) => name === 'sharding_indexed');
  if (sharding && codecs.length > 1) throw unsupported('it has codecs around its shards');
  const shard = sharding && asObject(sharding.configuration);
  const chunks = shard ? checkSides('inner chunk shape', shard.chunk_shape, 1, shape.length) : outer;
  if (outer.some((side, axis) => side % chunks[axis] !== 0))
    throw damaged('its chunks do not fill its shards');

  const inner = shard ? listed(shard.codecs) : codecs;
  const hasFilters = inner.some(({ name }) => name === 'cast_value');
  const mostBytes = boundFor(chunks, type, hasFilters);
  const guarded = (list: Json[]) =>
    list.map(({ name, configuration }) => ({
      name: guardedName(String(name)),
      configuration: { ...asObject(configuration), mostBytes },
    }));
  const configuration = shard && {
    ...shard,
    codecs: guarded(inner),
    index_codecs: guarded(listed(shard.index_codecs)),
  };
  const document = {
    ...stored,
    data_type: type === 'float16' ? 'uint16' : type,
    fill_value: checkFill(stored.fill_value, type),
    codecs: shard ? [{ ...sharding, configuration }] : guarded(inner),
  };
  return { shape, chunks, type, document };
}

/** The array or group at a path, if there is one. */
export async function readNode(store: Store, path: string): Promise<ZarrNode | undefined> {
  const read = (file: string) => readJson(store, joinKeys(path, file));
  const node = await read('zarr.json');
  if (node) {
    const attributes = asObject(node.attributes);
    if (node.node_type !== 'array') return { attributes };
    const array: ArrayMetadata = { path, file: 'zarr.json', ...describeVersion3(node) };
    return { attributes, array, dimensionNames: node.dimension_names };
  }
  const [stored, attributes] = await Promise.all([read('.zarray'), read('.zattrs')]);
  if (!stored) return attributes || (await read('.zgroup')) ? { attributes: attributes ?? {} } : undefined;
  const array: ArrayMetadata = { path, file: '.zarray', ...describeVersion2(stored) };
  return { attributes: attributes ?? {}, array, dimensionNames: attributes?._ARRAY_DIMENSIONS };
}
