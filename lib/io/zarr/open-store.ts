import { setTimeout } from 'node:timers/promises';
import { abortError } from '../../host/abort.js';
import { damaged } from '../errors.js';
import { folderStore } from './folder-store.js';
import { httpStore } from './http-store.js';
import { contains, isKey, isRemote, isWeb, realLocation } from './location.js';
import { s3Store } from './s3-store.js';
import { outsideRoots, type Store, type StoreOptions } from './store.js';

// A wrong address should not keep anyone waiting.
const DEFAULT_PATIENCE = 3000;
const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 5000;

/** Tries again after errors that are marked `mayPass`. The last one loses its mark. */
export async function patiently<Result>(
  act: () => Promise<Result>,
  { patience = DEFAULT_PATIENCE, signal }: StoreOptions,
): Promise<Result> {
  let giveUpAt: number | undefined;
  for (let pause = FIRST_PAUSE; ; pause = Math.min(2 * pause, LONGEST_PAUSE)) {
    if (signal?.aborted) throw abortError(signal);
    try {
      return await act();
    } catch (error) {
      giveUpAt ??= Date.now() + patience;
      if (!(error as { mayPass?: boolean } | undefined)?.mayPass) throw error;
      if (Date.now() >= giveUpAt) throw Object.assign(error as Error, { mayPass: false });
    }
    // At random, so that workers do not all come back at once.
    await setTimeout(pause * (0.5 + Math.random() / 2), undefined, { signal });
  }
}

/** The store at a checked location. It tries again after failures that may pass. */
export function openStore(location: string, options: StoreOptions = {}): Store {
  const real = realLocation(location);
  if (options.roots?.every((root) => !contains(root, real))) throw outsideRoots(location);
  const open = isWeb(location) ? httpStore : isRemote(location) ? s3Store : folderStore;
  const store = open(location, options);
  const on = async <Result>(key: string, act: () => Promise<Result>): Promise<Result> => {
    if (!isKey(key)) throw damaged(`Cannot use ${location}: its metadata points outside it`);
    return patiently(act, options);
  };
  return {
    location,
    get: (key, range) => on(key, () => store.get(key, range)),
    stamp: (key) => on(key, () => store.stamp(key)),
    put: (key, bytes) =>
      on(key, async () => {
        await options.beforeWrite?.();
        return store.put(key, bytes);
      }),
    list: (key) => on(key, () => store.list(key)),
    remove: (key) => on(key, () => store.remove(key)),
  };
}
