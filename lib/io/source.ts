import { type FileHandle, open } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { allocate } from '../image/pixel-array.js';
import { unsupported, wrongType, wrongValue } from '../support/errors.js';
import { cutShort } from './errors.js';

export const CHUNK_BYTES = 1 << 20;

/** A file's bytes, to be read in any order. */
export interface Source {
  readonly size: number;
  /** Exactly these bytes, which the caller may change. */
  read(offset: number, length: number): Promise<Buffer>;
}

export interface Chunks extends AsyncIterable<Uint8Array> {
  /** Passes over bytes without reading them, where that can be done. */
  skip?(length: number): void;
}

/** An open file. A pipe can be read only once and in order, so it has no `source`. */
export interface Input {
  source?: Source;
  chunks: Chunks;
  close(): Promise<void>;
}

export function checkPath(name: string, path: unknown, expected = 'a path or a file URL'): string {
  if (path instanceof URL) {
    try {
      return checkPath(name, fileURLToPath(path));
    } catch {
      throw wrongValue(name, expected, path.href);
    }
  }
  if (typeof path !== 'string') throw wrongType(name, expected, path);
  if (path === '' || path.includes('\0')) throw wrongValue(name, expected, path);
  return path;
}

export function bytesOf(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

function createSource(size: number, fill: (target: Buffer, offset: number) => unknown): Source {
  return {
    size,
    async read(offset, length) {
      if (!(offset >= 0 && length >= 0 && offset + length <= size)) throw cutShort();
      const target = bytesOf(allocate(Uint8Array, length));
      await fill(target, offset);
      return target;
    },
  };
}

export function memorySource(bytes: Uint8Array): Source {
  return createSource(bytes.length, async (target, offset) => {
    for (let done = 0; done < target.length; done += CHUNK_BYTES) {
      if (done > 0) await setImmediate();
      target.set(bytes.subarray(offset + done, offset + Math.min(done + CHUNK_BYTES, target.length)), done);
    }
  });
}

function fileSource(file: FileHandle, size: number): Source {
  return createSource(size, async (target, offset) => {
    for (let done = 0; done < target.length; ) {
      const { bytesRead } = await file.read(
        target,
        done,
        Math.min(target.length - done, 2 ** 30),
        offset + done,
      );
      if (bytesRead === 0) throw cutShort();
      done += bytesRead;
    }
  });
}

/** The bytes from `start` to `end`, in order. */
export function chunksOf(source: Source, start = 0, end = source.size): Chunks {
  let offset = start;
  return {
    skip(length) {
      offset += length;
    },
    async *[Symbol.asyncIterator]() {
      while (offset < end) {
        const chunk = await source.read(offset, Math.min(CHUNK_BYTES, end - offset));
        offset += chunk.length;
        yield chunk;
      }
    },
  };
}

/** Opens a path, a file's bytes, or a pipe. */
export async function openInput(from: string | Uint8Array | AsyncIterable<Uint8Array>): Promise<Input> {
  if (typeof from !== 'string') {
    if (Symbol.asyncIterator in from) return { chunks: from, close: async () => {} };
    const source = memorySource(from);
    return { source, chunks: chunksOf(source), close: async () => {} };
  }
  const file = await open(from);
  const close = () => file.close();
  try {
    const stats = await file.stat();
    if (stats.isFIFO()) return { chunks: file.createReadStream(), close };
    if (!stats.isFile())
      throw unsupported(`it is a ${stats.isDirectory() ? 'folder' : 'device'}, not a file`);
    const source = fileSource(file, stats.size);
    return { source, chunks: chunksOf(source), close };
  } catch (error) {
    await close();
    throw error;
  }
}
