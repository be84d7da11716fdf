// A working file: the length of a JSON header, the header, and arrays that are compressed one by one.
import { aboutFile, damaged } from '../io/errors.js';
import { bytesOf } from '../io/source.js';
import { below } from '../io/zarr/location.js';
import { accessError, type Store } from '../io/zarr/store.js';
import { compressZstd, decompressZstd } from '../io/zstd.js';
import { fromJson, toJson } from './plan.js';

interface Header<Fields> {
  fields: Fields;
  sizes: [stored: number, decoded: number][];
}

export interface WorkRecord<Fields> {
  fields: Fields;
  wholes(index: number): Promise<Uint32Array>;
  doubles(index: number): Promise<Float64Array>;
}

const LENGTH_BYTES = 4;

export async function encodeRecord(
  fields: unknown,
  arrays: (Uint32Array | Float64Array)[],
): Promise<Uint8Array> {
  const packed = await Promise.all(arrays.map((array) => compressZstd(bytesOf(array))));
  const header = toJson({
    fields,
    sizes: packed.map(({ length }, index) => [length, arrays[index].byteLength]),
  });
  return Buffer.concat([bytesOf(Uint32Array.of(header.length)), header, ...packed]);
}

/** An earlier step wrote the file, so its absence means that the store has gone away for now. */
export function vanished(store: Store, key: string): Error {
  return accessError(`Cannot read ${below(store.location, key)}: it is no longer there`, true);
}

export function damagedWork(store: Store, key: string): unknown {
  const reason = damaged('it is truncated or damaged. The same run, started again, replaces it');
  return aboutFile(`read ${below(store.location, key)}`, reason);
}

/** A copy of the bytes, if they do not lie where such elements may. */
export function aligned(bytes: Uint8Array): Uint8Array {
  return bytes.byteOffset % Float64Array.BYTES_PER_ELEMENT === 0 ? bytes : new Uint8Array(bytes);
}

export async function readRecord<Fields>(store: Store, key: string): Promise<WorkRecord<Fields>> {
  const stored = await store.get(key);
  if (!stored) throw vanished(store, key);
  const bytes = bytesOf(stored.bytes);
  const headerEnd = LENGTH_BYTES + (bytes.length < LENGTH_BYTES ? 0 : bytes.readUInt32LE());
  const header = fromJson<Header<Fields>>(bytes.subarray(LENGTH_BYTES, headerEnd));
  if (!header?.sizes) throw damagedWork(store, key);
  const { fields, sizes } = header;

  async function decode(index: number): Promise<Uint8Array> {
    const start = sizes.slice(0, index).reduce((end, [length]) => end + length, headerEnd);
    const [length, decodedLength] = sizes[index];
    if (decodedLength === 0) return new Uint8Array();
    const decoded = await decompressZstd(bytes.subarray(start, start + length), decodedLength).catch(
      () => {},
    );
    if (decoded?.length !== decodedLength) throw damagedWork(store, key);
    return aligned(decoded);
  }

  return {
    fields,
    wholes: (index) =>
      decode(index).then(({ buffer, byteOffset, length }) => new Uint32Array(buffer, byteOffset, length / 4)),
    doubles: (index) =>
      decode(index).then(
        ({ buffer, byteOffset, length }) => new Float64Array(buffer, byteOffset, length / 8),
      ),
  };
}
