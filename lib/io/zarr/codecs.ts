// zarrita's own decoders have no bound on their output, pass a cut blosc chunk, and ignore checksums. These stand in
// for them under other names, so that a program's own use of zarrita is not affected.
import { gunzipSync, inflateSync } from 'node:zlib';
import { damaged } from '../errors.js';
import { bytesOf } from '../source.js';
import { decompressZstd } from '../zstd.js';

type Zarrita = typeof import('zarrita', { with: { 'resolution-mode': 'import' }});
type Decode = (bytes: Uint8Array, mostBytes: number, zarrita: Zarrita) => Promise<Uint8Array> | Uint8Array;

const BLOSC_HEADER = { length: 16, decodedSizeAt: 4, storedSizeAt: 12 };
const CHECKSUM_BYTES = 4;
const CASTAGNOLI = 0x82f63b78;
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? CASTAGNOLI : 0);
  return crc;
});

function crc32c(bytes: Uint8Array): number {
  let crc = -1;
  for (let index = 0; index < bytes.length; index++)
    crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[index]) & 255];
  return ~crc >>> 0;
}

const zlibOptions = (mostBytes: number) => ({ maxOutputLength: mostBytes, chunkSize: mostBytes });

async function byZarrita(name: string, bytes: Uint8Array, { registry }: Zarrita): Promise<Uint8Array> {
  const Codec = await registry.get(name)?.();
  if (!Codec) throw new Error(`zarrita has no codec ${name}`);
  const codec = Codec.fromConfig({}, undefined as never) as unknown as {
    decode(bytes: Uint8Array): Uint8Array;
  };
  return codec.decode(bytes);
}

const DECODERS: Record<string, Decode> = {
  zstd: (bytes, mostBytes) => decompressZstd(bytes, mostBytes),
  gzip: (bytes, mostBytes) => gunzipSync(bytes, zlibOptions(mostBytes)),
  zlib: (bytes, mostBytes) => inflateSync(bytes, zlibOptions(mostBytes)),
  blosc(bytes, mostBytes, zarrita) {
    const header = bytesOf(bytes);
    const isWhole =
      bytes.length >= BLOSC_HEADER.length &&
      header.readUInt32LE(BLOSC_HEADER.storedSizeAt) === bytes.length &&
      header.readUInt32LE(BLOSC_HEADER.decodedSizeAt) <= mostBytes;
    if (!isWhole) throw damaged('its blosc data is truncated or damaged');
    return byZarrita('blosc', bytes, zarrita);
  },
  lz4(bytes, mostBytes, zarrita) {
    if (bytesOf(bytes).readUInt32LE() > mostBytes) throw damaged('its LZ4 data is damaged');
    return byZarrita('lz4', bytes, zarrita);
  },
  crc32c(bytes) {
    const content = bytes.subarray(0, -CHECKSUM_BYTES);
    if (bytes.length < CHECKSUM_BYTES || bytesOf(bytes).readUInt32LE(content.length) !== crc32c(content))
      throw damaged('its checksum is wrong');
    return content;
  },
};

/** The name under which our stand-in for a codec is registered, or else the codec's own. */
export function guardedName(name: string): string {
  const bare = name.replace(/^numcodecs\./, '');
  return Object.hasOwn(DECODERS, bare) ? `islets-${bare}` : name;
}

function register(zarrita: Zarrita): Zarrita {
  for (const [name, decode] of Object.entries(DECODERS)) {
    const fromConfig = ({ mostBytes }: { mostBytes: number }) => ({
      kind: 'bytes_to_bytes',
      async decode(stored: Uint8Array) {
        // zarrita copies with `slice`, which in a Buffer makes no copy.
        const { buffer, byteOffset, length } = await decode(stored, mostBytes, zarrita);
        return new Uint8Array(buffer, byteOffset, length);
      },
      ...(name === 'crc32c' && { computeEncodedSize: (size: number) => size + CHECKSUM_BYTES }),
    });
    // zarrita puts the prefix before the codecs of a version 2 array.
    for (const prefix of ['', 'numcodecs.'])
      zarrita.registry.set(prefix + guardedName(name), () => ({ fromConfig }) as never);
  }
  return zarrita;
}

let loading: Promise<Zarrita> | undefined;

export function loadZarrita(): Promise<Zarrita> {
  loading ??= import('zarrita').then(register);
  return loading;
}
