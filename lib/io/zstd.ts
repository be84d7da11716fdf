// Zstandard, which Node 20's zlib lacks. The reference library, compiled to WebAssembly, works on the calling thread.
import { rangeError } from '../support/errors.js';
import { damaged } from './errors.js';

interface Library {
  isLoaded: Promise<void>;
  compressBound(size: number): number;
  compress(bytes: Uint8Array, level: number): Buffer;
  decompress(bytes: Uint8Array, room: number): Buffer;
}

// Input and output share the library's 2 GiB, and it does not check its allocations.
const MOST_BYTES = 2 ** 30 + 2 ** 29;

async function libraryFor(bytes: number): Promise<Library> {
  if (bytes > MOST_BYTES) {
    throw rangeError('ERR_ISLETS_TOO_LARGE', 'it has a block of Zstandard data that takes over 1.5 GiB');
  }
  const library: Library = require('@foxglove/wasm-zstd');
  await library.isLoaded;
  return library;
}

/** Decodes whole frames. Data that is cut short, or that would exceed `mostBytes`, counts as damaged. */
export async function decompressZstd(bytes: Uint8Array, mostBytes: number): Promise<Buffer> {
  const library = await libraryFor(bytes.length + mostBytes);
  try {
    return library.decompress(bytes, mostBytes);
  } catch (cause) {
    throw damaged('its Zstandard data is truncated or damaged', cause);
  }
}

/** One frame that states its size, as numcodecs requires. */
export async function compressZstd(bytes: Uint8Array, level = 1): Promise<Buffer> {
  return (await libraryFor(2 * bytes.length)).compress(bytes, level);
}
