import { Transform, type TransformCallback } from 'node:stream';
import { checkAttached, checkPixelArray } from '../image/pixel-array.js';
import { ComponentScanner, type ScannerOptions } from './scanner.js';

// sharp delivers a whole image as one chunk. Scanning it in pieces lets a slow reader hold the work back.
const SAMPLES_AT_ONCE = 1 << 18;
const CHUNKS_QUEUED = 2;

class ComponentStream extends Transform {
  readonly #scanner: ComponentScanner;
  #resume: (() => void) | undefined;

  constructor(options: ScannerOptions) {
    // Outside object mode, Node would turn a Uint16Array into bytes, which would then pass for 8-bit samples.
    super({ objectMode: true, writableHighWaterMark: CHUNKS_QUEUED });
    this.#scanner = new ComponentScanner(options);
  }

  override _transform(chunk: unknown, _encoding: string, done: TransformCallback): void {
    this.#scan(chunk).then(() => done(), done);
  }

  override _flush(done: TransformCallback): void {
    try {
      for (const component of this.#scanner.end()) this.push(component);
    } catch (error) {
      done(error as Error);
      return;
    }
    done();
  }

  override _read(size: number): void {
    const resume = this.#resume;
    this.#resume = undefined;
    if (resume) resume();
    else super._read(size);
  }

  async #scan(chunk: unknown): Promise<void> {
    const samples = checkPixelArray('chunk', chunk);
    for (let first = 0, { length } = samples; first < length; first += SAMPLES_AT_ONCE) {
      if (first > 0) await this.#readerCatchesUp();
      if (this.destroyed) return;
      checkAttached('chunk', samples);
      for (const component of this.#scanner.push(samples.subarray(first, first + SAMPLES_AT_ONCE)))
        this.push(component);
    }
  }

  // Also lets the event loop turn.
  async #readerCatchesUp(): Promise<void> {
    if (this.readableLength >= this.readableHighWaterMark) {
      await new Promise<void>((resolve) => {
        this.#resume = resolve;
      });
    }
    await new Promise(setImmediate);
  }
}

/**
 * A `ComponentScanner` as a stream: raw samples go in, and components come out as soon as they are complete.
 * Input that ends in mid-row fails the stream with `ERR_ISLETS_INCOMPLETE_INPUT`.
 * @throws `ERR_ISLETS_UNSUPPORTED` as `ComponentScanner` does.
 * @example
 * const components = source.pipe(createComponentStream({ width: 4096 }));
 * for await (const { area } of components) console.log(area);
 */
export function createComponentStream(options: ScannerOptions): Transform {
  return new ComponentStream(options);
}
