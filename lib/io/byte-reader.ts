import { pipeline, Readable, type Transform } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { allocate } from '../image/pixel-array.js';
import { cutShort, damaged } from './errors.js';
import { bytesOf, CHUNK_BYTES, type Chunks } from './source.js';

/** The most bytes that one byte of Deflate data can stand for. */
export const DEFLATE_RATIO = 1032;

/** Reads bytes in order, and holds little more than it is asked for. */
export class ByteReader {
  readonly #input: Chunks;
  readonly #chunks: AsyncIterator<Uint8Array>;
  #held: Buffer = Buffer.alloc(0);
  #remaining: number;

  /** At most `size` bytes are to come. It is exact for chunks that can skip. */
  constructor(chunks: Chunks, size = Infinity) {
    this.#input = chunks;
    this.#chunks = chunks[Symbol.asyncIterator]();
    this.#remaining = size;
  }

  /** No more bytes than this are left. */
  get remaining(): number {
    return this.#remaining;
  }

  /** Fails early if the input is known to be shorter than this. */
  expect(length: number): void {
    if (length > this.#remaining) throw cutShort();
  }

  /** The next bytes, which stay unread. There are fewer only at the end. */
  async peek(length: number): Promise<Buffer> {
    while (this.#held.length < length) {
      const { value, done } = await this.#chunks.next();
      if (done) break;
      this.#held = this.#held.length === 0 ? bytesOf(value) : Buffer.concat([this.#held, value]);
    }
    return this.#held.subarray(0, length);
  }

  /** Exactly `length` bytes, in a buffer of their own that is aligned for any sample type. */
  async read(length: number): Promise<Buffer> {
    this.expect(length);
    const bytes = bytesOf(allocate(Uint8Array, length));
    let done = 0;
    for await (const piece of this.pieces(length)) done += piece.copy(bytes, done);
    return bytes;
  }

  async skip(length: number): Promise<void> {
    this.expect(length);
    const jump = this.#input.skip ? Math.max(length - this.#held.length, 0) : 0;
    for await (const _ of this.pieces(length - jump));
    this.#input.skip?.(jump);
    this.#remaining -= jump;
  }

  /** The rest, which is in gzip form. */
  gunzipped(): ByteReader {
    const chunks = throughZlib(this.pieces(), createGunzip({ chunkSize: 1 << 18 }));
    return new ByteReader(chunks, this.#remaining * DEFLATE_RATIO);
  }

  /** The next `length` bytes as they arrive, or all the rest, in pieces of up to `longest`. */
  async *pieces(length = Infinity, longest = Infinity): AsyncGenerator<Buffer> {
    for (let left = length; left > 0; ) {
      if ((await this.peek(1)).length === 0) {
        if (left === Infinity) return;
        throw cutShort();
      }
      const piece = this.#held.subarray(0, Math.min(left, longest, this.#held.length));
      this.#held = this.#held.subarray(piece.length);
      this.#remaining -= piece.length;
      left -= piece.length;
      yield piece;
    }
  }

  /** Reads to the end, where compressed data has its checksum, but not through a bomb. */
  async finish(): Promise<void> {
    let surplus = 0;
    for await (const piece of this.pieces()) {
      surplus += piece.length;
      if (surplus > CHUNK_BYTES) throw damaged('it holds far more data than its header describes');
    }
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }
}

/** Passes bytes through a zlib stream, no faster than they are taken. */
export async function* throughZlib(
  chunks: AsyncIterable<Uint8Array>,
  zlib: Transform,
): AsyncGenerator<Buffer> {
  try {
    // A failure of either stream surfaces in the iteration.
    yield* pipeline(Readable.from(chunks, { objectMode: false }), zlib, () => {});
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'Z_BUF_ERROR') throw cutShort();
    throw code?.startsWith('Z_') ? damaged(`its compressed data is damaged (${message})`, error) : error;
  }
}
