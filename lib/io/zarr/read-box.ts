// Reads a box of a volume, chunk by chunk, through zarrita.
import { createHash } from 'node:crypto';
import { callNative } from '../../host/job.js';
import type { PixelArray } from '../../image/pixel-array.js';
import * as jobs from '../../label/blocks.jobs.js';
import { unsupported } from '../../support/errors.js';
import { product, unravel } from '../axes.js';
import { aboutFile, damaged } from '../errors.js';
import { decodeSamples, sizeOf } from '../samples.js';
import { bytesOf } from '../source.js';
import { loadZarrita } from './codecs.js';
import { inParallel } from './in-parallel.js';
import { below, joinKeys } from './location.js';
import type { ArrayMetadata } from './metadata.js';
import { ABSENT, accessError, type ByteRange, type Stamp, type Store } from './store.js';
import type { Triple, Volume } from './volume.js';

export interface Box {
  origin: Triple;
  sides: Triple;
}

/** What a box was read from. */
export interface Provenance {
  stamps: Map<string, Stamp>;
  /** Of the stored bytes. */
  digest: string;
}

const ROLES = ['z', 'y', 'x', 'sample'] as const;
const MOST_CHUNKS_AT_ONCE = 16;
const BYTES_AT_ONCE = 2 ** 25;

/** The store that zarrita sees. It serves our version of the metadata, and notes what else is read. */
class Witness {
  readonly stamps = new Map<string, Stamp>();
  readonly #digests: string[] = [];
  readonly #store: Store;
  readonly #array: ArrayMetadata;

  constructor(store: Store, array: ArrayMetadata) {
    this.#store = store;
    this.#array = array;
  }

  async get(key: string): Promise<Uint8Array | undefined> {
    const { file, document } = this.#array;
    return key === `/${file}` ? Buffer.from(JSON.stringify(document)) : this.getRange(key);
  }

  async getRange(chunkKey: string, range?: ByteRange): Promise<Uint8Array | undefined> {
    const key = joinKeys(this.#array.path, chunkKey.slice(1));
    const stored = await this.#store.get(key, range);
    this.stamps.set(key, stored ? stored.stamp : ABSENT);
    // zarrita asks for a chunk in a shard only once it has read the shard's index.
    if (!stored && range && 'offset' in range && range.offset > 0) throw damaged('it has vanished');
    if (!stored) return undefined;
    if (range && stored.bytes.length < ('offset' in range ? range.length : range.suffixLength))
      throw damaged('it is truncated');
    const digest = createHash('sha256').update(stored.bytes).digest('base64');
    this.#digests.push(`${key} ${JSON.stringify(range)} ${digest}`);
    return stored.bytes;
  }

  get digest(): string {
    return createHash('sha256').update(this.#digests.sort().join('\n')).digest('base64');
  }
}

/** The key of the file that holds a chunk. */
function keyOf({ path, file, chunks, document }: ArrayMetadata, coordinates: number[]): string {
  if (file === '.zarray')
    return joinKeys(path, coordinates.join(String(document.dimension_separator ?? '.')));
  const { chunk_grid: grid, chunk_key_encoding: encoding } = document as {
    chunk_grid: { configuration: { chunk_shape: number[] } };
    chunk_key_encoding?: { name?: string; configuration?: { separator?: string } };
  };
  const outer = coordinates.map((at, axis) =>
    Math.floor((at * chunks[axis]) / grid.configuration.chunk_shape[axis]),
  );
  const [steps, separator] = encoding?.name === 'v2' ? [outer, '.'] : [['c', ...outer], '/'];
  return joinKeys(path, steps.join(encoding?.configuration?.separator ?? separator));
}

function explain(error: unknown, chunk: string): unknown {
  const { name, codec, cause = error } = error as Error & { codec?: string };
  if (name === 'UnknownCodecError')
    return unsupported(`Cannot read ${chunk}: its codec ${codec} is not known`);
  for (const known of [error, cause] as NodeJS.ErrnoException[]) {
    if (known?.name === 'AbortError' || known?.message?.startsWith('Cannot ')) {
      if (/^(ERR_ISLETS_|ABORT_ERR)/.test(String(known.code))) return known;
    } else if (String(known?.code).startsWith('ERR_ISLETS_'))
      return aboutFile(`read the chunk ${chunk}`, known);
  }
  return aboutFile(`read the chunk ${chunk}`, damaged('it is truncated or damaged', error));
}

async function openArray(witness: Witness, { file, path }: ArrayMetadata, store: Store) {
  const { open } = await loadZarrita();
  try {
    return await (file === '.zarray'
      ? open.v2(witness, { kind: 'array', attrs: false })
      : open.v3(witness, { kind: 'array' }));
  } catch (error) {
    const reason = damaged(`its metadata is not valid (${(error as Error).message})`, error);
    throw aboutFile(`read ${below(store.location, path)}`, reason);
  }
}

/**
 * Fills `target`, which has the volume's sample type, with a box in raster order.
 * @throws `ERR_ISLETS_DAMAGED_FILE` for a chunk that does not decode to its size, which the message names.
 */
export async function readBox(
  store: Store,
  volume: Volume,
  box: Box,
  target: PixelArray,
): Promise<Provenance> {
  const { array, axes, channels } = volume;
  const witness = new Witness(store, array);
  // A new one for each box, since zarrita keeps the index of every shard that it has seen.
  const opened = await openArray(witness, array, store);
  const [origin, sides] = [
    [...box.origin, 0],
    [...box.sides, channels],
  ];
  const targetStrides = Uint32Array.from(sides, (_, role) => product(sides.slice(role + 1)));
  const spans = axes.map((axis, place) => {
    const role = ROLES.indexOf(axis as (typeof ROLES)[number]);
    const [first, length] = typeof axis === 'number' ? [axis, 1] : [origin[role], sides[role]];
    const side = array.chunks[place];
    const firstChunk = Math.floor(first / side);
    return {
      role,
      first,
      end: first + length,
      side,
      firstChunk,
      count: Math.ceil((first + length) / side) - firstChunk,
    };
  });
  const chunkCounts = spans.map(({ count }) => count);

  async function copyChunk(coordinates: number[]): Promise<void> {
    const { data, stride } = await opened.getChunk(coordinates);
    const source = decodeSamples(bytesOf(data as ArrayBufferView), array.type);
    if (source.length !== product(array.chunks))
      throw damaged(`it holds ${source.length} samples, not ${product(array.chunks)}`);
    const [counts, sourceStrides] = [Uint32Array.of(1, 1, 1, 1), new Uint32Array(4)];
    let [sourceFirst, targetFirst] = [0, 0];
    for (const [place, { role, first, end, side }] of spans.entries()) {
      const corner = coordinates[place] * side;
      const start = Math.max(first, corner);
      sourceFirst += (start - corner) * stride[place];
      if (role < 0) continue;
      targetFirst += (start - first) * targetStrides[role];
      counts[role] = Math.min(end, corner + side) - start;
      sourceStrides[role] = stride[place];
    }
    // A target may hold more bytes than one view can span.
    const last = counts.reduce((sum, count, role) => sum + (count - 1) * targetStrides[role], targetFirst);
    const part = bytesOf(target.subarray(targetFirst, last + 1));
    callNative(jobs.copyBox({ source, sourceFirst, sourceStrides, target: part, targetStrides, counts }));
  }

  const fitting = Math.floor(BYTES_AT_ONCE / (product(array.chunks) * sizeOf(array.type)));
  await inParallel(product(chunkCounts), Math.max(1, Math.min(fitting, MOST_CHUNKS_AT_ONCE)), (index) => {
    const coordinates = unravel(index, chunkCounts).map((step, place) => spans[place].firstChunk + step);
    return copyChunk(coordinates).catch((error) => {
      throw explain(error, below(store.location, keyOf(array, coordinates)));
    });
  });

  // A chunk that is not stored holds the fill value, but in a store that has gone away no chunk is stored.
  if ([...witness.stamps.values()].includes(ABSENT) && !(await store.get(joinKeys(array.path, array.file))))
    throw accessError(`Cannot read ${store.location}: it is no longer there`, true);
  return witness;
}
