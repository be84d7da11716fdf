import { randomUUID } from 'node:crypto';
import { constants, rmSync, type Stats } from 'node:fs';
import { access, open, readlink, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { aboutFile } from './errors.js';

export type Content =
  string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const drafts = new Set<string>();

/** Removes the files that are half written, for a process that is about to be ended by a signal. */
export function discardDrafts(): void {
  for (const draft of drafts) rmSync(draft, { force: true });
}

async function statIfThere(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

// Unlike realpath, this also follows a link to a file that is not there yet. `stat` has ruled out a loop.
async function followLinks(path: string): Promise<string> {
  const target = await readlink(path).catch(() => undefined);
  return target === undefined ? path : followLinks(resolve(await realpath(dirname(path)), target));
}

// Node's permission model forbids fsync, which only guards against a loss of power.
function unlessForbidden(error: NodeJS.ErrnoException): void {
  if (error.code !== 'ERR_ACCESS_DENIED') throw error;
}

async function replace(path: string, content: Content, existing: Stats | undefined): Promise<void> {
  // Renaming would get past a file's write protection.
  if (existing) await access(path, constants.W_OK);
  const draft = join(dirname(path), `.islets-${randomUUID()}.tmp`);
  drafts.add(draft);
  try {
    const file = await open(draft, 'wx', existing?.mode);
    try {
      // This undoes the umask, where the file system has permissions at all.
      if (existing) await file.chmod(existing.mode).catch(() => {});
      await writeFile(file, content);
      await file.sync().catch(unlessForbidden);
    } finally {
      await file.close();
    }
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  } finally {
    drafts.delete(draft);
  }
}

/**
 * Writes a file completely or not at all: a draft beside it takes its name only once it is whole. An existing file
 * keeps its permissions, a symbolic link stays one, and a pipe or device is simply written to.
 */
export async function writeAtomically(path: string, content: Content): Promise<void> {
  try {
    const existing = await statIfThere(path);
    if (existing && !existing.isFile()) await writeFile(path, content);
    else await replace(await followLinks(path), content, existing);
  } catch (error) {
    throw aboutFile(`write ${path}`, error);
  }
}
