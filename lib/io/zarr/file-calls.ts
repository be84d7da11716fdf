import * as fs from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { promisify } from 'node:util';

type Awaitable<Value> = Value | Promise<Value>;

/** The calls that a folder store makes for each file. */
export interface FileCalls {
  open(path: string): Awaitable<number>;
  fstat(file: number): Awaitable<fs.BigIntStats>;
  /** Gives the number of bytes read. */
  read(file: number, into: Uint8Array, position: number): Awaitable<number>;
  close(file: number): Awaitable<void>;
  /** Undefined if there is no such file. */
  stat(path: string): Awaitable<fs.BigIntStats | undefined>;
  /** With `flush`, the bytes are on the disk when it ends. */
  create(path: string, bytes: Uint8Array, flush: boolean): Awaitable<void>;
  rename(from: string, to: string): Awaitable<void>;
}

const EXACT = { bigint: true } as const;
const MILLISECONDS_A_TURN = 50;

export function unlessAbsent(error: unknown): undefined {
  if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
}

export const asyncCalls: FileCalls = {
  open: (path) => promisify(fs.open)(path, 'r'),
  fstat: (file) => promisify(fs.fstat)(file, EXACT),
  read: async (file, into, position) =>
    (await promisify(fs.read)(file, into, 0, into.length, position)).bytesRead,
  close: promisify(fs.close),
  stat: (path) => fs.promises.stat(path, EXACT).catch(unlessAbsent),
  create: (path, bytes, flush) => fs.promises.writeFile(path, bytes, { flag: 'wx', flush }),
  rename: fs.promises.rename,
};

let turnedAt = 0;

/** For a thread that has nothing else to do. On a local disk, the hand-over to libuv costs more than the call. */
export const blockingCalls: FileCalls = {
  async open(path) {
    // The thread must still hear an order to stop.
    if (Date.now() - turnedAt > MILLISECONDS_A_TURN) {
      await setImmediate();
      turnedAt = Date.now();
    }
    return fs.openSync(path, 'r');
  },
  fstat: (file) => fs.fstatSync(file, EXACT),
  read: (file, into, position) => fs.readSync(file, into, 0, into.length, position),
  close: fs.closeSync,
  stat: (path) => fs.statSync(path, { ...EXACT, throwIfNoEntry: false }),
  async create(path, bytes, flush) {
    const file = fs.openSync(path, 'wx');
    try {
      fs.writeFileSync(file, bytes);
      // This alone takes long, and the thread can encode the next chunk meanwhile.
      if (flush) await promisify(fs.fsync)(file);
    } finally {
      fs.closeSync(file);
    }
  },
  rename: fs.renameSync,
};
