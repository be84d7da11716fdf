import { type ChildProcessByStdio, spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import type { Timed } from './timing.js';

const ARRAY_CLASSES = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

/** An interpreter that can import these modules: `PYTHON` if it is set, else the first that can. */
export function findPython(...modules: string[]): string | undefined {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : ['python3', '/usr/bin/python3', 'python'];
  const probe = `import ${['numpy', ...modules].join(', ')}`;
  return candidates.find((python) => spawnSync(python, ['-c', probe]).status === 0);
}

/**
 * The functions of one Python file, in a process of their own. Typed arrays arrive there as flat NumPy arrays and
 * images as shaped ones; NumPy arrays come back as flat typed arrays (bool as uint8, 64-bit integers as float64).
 */
export class PythonPeer {
  readonly #folder = mkdtempSync(join(tmpdir(), 'islets-peer-'));
  readonly #process: ChildProcessByStdio<Writable, Readable, null>;
  readonly #replies: AsyncIterator<string>;
  #files = 0;

  constructor(python: string, file: string) {
    const args = ['-B', join(__dirname, 'bridge.py'), file, this.#folder];
    this.#process = spawn(python, args, { stdio: ['pipe', 'pipe', 'inherit'] });
    this.#replies = createInterface(this.#process.stdout)[Symbol.asyncIterator]();
  }

  call<Result>(name: string, ...args: unknown[]): Promise<Result> {
    return this.#ask({ action: 'call', name, args });
  }

  /** For a function that sets up and returns the work to be timed. The clock runs inside Python. */
  async timed(name: string, ...args: unknown[]): Promise<Timed> {
    const work = await this.#ask<number>({ action: 'prepare', name, args });
    return () => this.#ask<number>({ action: 'time', work });
  }

  /** Frees what `timed` has set up so far. */
  forget(): Promise<void> {
    return this.#ask({ action: 'forget' });
  }

  close(): void {
    this.#process.stdin.end();
    rmSync(this.#folder, { recursive: true });
  }

  async #ask<Result>(request: object): Promise<Result> {
    this.#process.stdin.write(`${JSON.stringify(this.#encode(request))}\n`);
    const { value, done } = await this.#replies.next();
    if (done) throw new Error('The Python peer failed');
    return JSON.parse(value, (_, item) => {
      if (item?.$float) return Number(item.$float);
      if (!item?.$array) return item;
      const bytes = new Uint8Array(readFileSync(item.$array));
      rmSync(item.$array);
      return new ARRAY_CLASSES[item.dtype as keyof typeof ARRAY_CLASSES](bytes.buffer);
    });
  }

  #encode(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.#encode(item));
    if (ArrayBuffer.isView(value)) return this.#store(value, [-1]);
    const { data, width, height, depth, channels } = value as Record<string, unknown>;
    if (ArrayBuffer.isView(data) && width !== undefined) {
      const shape = [depth, height, width, channels === 1 ? undefined : channels];
      return this.#store(
        data,
        shape.filter((side) => side !== undefined),
      );
    }
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.#encode(item)]));
  }

  #store(array: ArrayBufferView, shape: unknown[]): object {
    const file = join(this.#folder, `in-${this.#files++}`);
    writeFileSync(file, new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    const dtype = Object.entries(ARRAY_CLASSES).find(([, Class]) => array instanceof Class)?.[0] ?? 'uint8';
    return { $array: file, dtype, shape };
  }
}
