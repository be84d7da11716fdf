// The home of a run that has no output. It lasts as long as the table is needed.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { aboutFile } from '../io/errors.js';
import { isRemote } from '../io/zarr/location.js';
import { openStore } from '../io/zarr/open-store.js';
import { columnKey, columnsOf, type TableAttributes } from './output.js';
import type { TableFiles } from './table.js';

const temporary = new Set<string>();
const forgotten = new FinalizationRegistry<string>((home) => removeScratch(home).catch(() => {}));

/** For a process that is about to end. */
export function discardScratch(): void {
  for (const folder of temporary) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  temporary.clear();
}

function removeAtExit(folder: string): string {
  if (!process.listeners('exit').includes(discardScratch)) process.on('exit', discardScratch);
  temporary.add(folder);
  return folder;
}

export function makeTemporaryFolder(): string {
  try {
    return removeAtExit(mkdtempSync(join(tmpdir(), 'islets-')));
  } catch (error) {
    throw aboutFile(`write to ${tmpdir()}`, error);
  }
}

export async function removeScratch(home: string): Promise<void> {
  await openStore(home).remove('');
  temporary.delete(home);
}

/** A table of one page moves into memory, so that most callers have nothing to close. */
export async function keepTable(home: string, table: TableAttributes): Promise<TableFiles> {
  const store = openStore(home);
  if (table.count > table.pageRows) {
    if (!isRemote(home)) removeAtExit(home);
    const files: TableFiles = {
      location: home,
      get: store.get,
      close() {
        forgotten.unregister(files);
        return removeScratch(home);
      },
    };
    forgotten.register(files, home, files);
    return files;
  }
  const keys = columnsOf(table, table.valueChannels).map((column) => columnKey(column, 0));
  const stored = await Promise.all(keys.map((key) => store.get(key)));
  await removeScratch(home);
  return { location: home, get: async (key) => stored[keys.indexOf(key)] };
}
