import { randomUUID } from 'node:crypto';
import type { BigIntStats } from 'node:fs';
import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { allocate } from '../../image/pixel-array.js';
import { aboutFile } from '../errors.js';
import { asyncCalls, blockingCalls, unlessAbsent } from './file-calls.js';
import { contains, realLocation } from './location.js';
import { ABSENT, type ByteRange, outsideRoots, type Store, type Stored, type StoreOptions } from './store.js';

const PASSING_FAULTS = ['EIO', 'ESTALE', 'EAGAIN', 'EBUSY', 'ETIMEDOUT', 'EMFILE', 'ENFILE'];
const MOST_BYTES_A_READ = 2 ** 30;

// A copy can be given the old time of modification, but not the old time of change.
const stampOf = (stats: BigIntStats | undefined): string =>
  stats ? `${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}` : ABSENT;

function spanOf(range: ByteRange | undefined, size: number): [offset: number, length: number] {
  if (!range) return [0, size];
  if ('offset' in range) return [range.offset, Math.max(0, Math.min(range.length, size - range.offset))];
  return [Math.max(0, size - range.suffixLength), Math.min(size, range.suffixLength)];
}

export function folderStore(folder: string, options: StoreOptions): Store {
  const { roots, drafts = '', isTemporary, mayBlock } = options;
  const calls = mayBlock ? blockingCalls : asyncCalls;

  function pathOf(key: string): string {
    const path = join(folder, key);
    const real = roots && realLocation(path);
    if (real && !roots.some((root) => contains(root, real))) throw outsideRoots(path);
    return path;
  }

  async function at<Result>(
    key: string,
    verb: string,
    act: (path: string) => Promise<Result>,
  ): Promise<Result> {
    const path = pathOf(key);
    try {
      return await act(path);
    } catch (error) {
      const mayPass = PASSING_FAULTS.includes(String((error as NodeJS.ErrnoException).code));
      throw Object.assign(aboutFile(`${verb} ${path}`, error) as Error, { mayPass });
    }
  }

  async function get(path: string, range: ByteRange | undefined): Promise<Stored | undefined> {
    const file = await Promise.resolve(calls.open(path)).catch(unlessAbsent);
    if (file === undefined) return undefined;
    try {
      const stats = await calls.fstat(file);
      const [offset, length] = spanOf(range, Number(stats.size));
      const bytes = allocate(Uint8Array, length);
      let done = 0;
      for (let got = -1; done < length && got !== 0; done += got)
        got = await calls.read(file, bytes.subarray(done, done + MOST_BYTES_A_READ), offset + done);
      return { bytes: bytes.subarray(0, done), stamp: stampOf(stats) };
    } finally {
      await calls.close(file);
    }
  }

  async function moveIntoPlace(draft: string, path: string): Promise<void> {
    try {
      await calls.rename(draft, path);
    } catch (error) {
      unlessAbsent(error);
      await stat(draft);
      await mkdir(dirname(path), { recursive: true });
      await calls.rename(draft, path);
    }
  }

  async function put(path: string, bytes: Uint8Array): Promise<string> {
    // Drafts lie apart, so a killed writer leaves none among the chunks, and removing their folder stops a writer.
    const draft = pathOf(join(drafts, `${randomUUID()}.tmp`));
    try {
      await calls.create(draft, bytes, !isTemporary);
      await moveIntoPlace(draft, path);
      return stampOf(await calls.stat(path));
    } catch (error) {
      await rm(draft, { force: true });
      throw error;
    }
  }

  return {
    location: folder,
    get: (key, range) => at(key, 'read', (path) => get(path, range)),
    stamp: (key) => at(key, 'read', async (path) => stampOf(await calls.stat(path))),
    put: (key, bytes) => at(key, 'write', (path) => put(path, bytes)),
    list: async (key) => (await at(key, 'list', (path) => readdir(path).catch(unlessAbsent))) ?? [],
    remove: (key) => at(key, 'remove', (path) => rm(path, { recursive: true, force: true, maxRetries: 3 })),
  };
}
