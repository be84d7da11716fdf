export { abortError, checkSignal } from '../support/async.js';

// One listener a signal, however many calls share it: Node warns of a leak from the eleventh.
const watchers = new WeakMap<AbortSignal, Set<() => void>>();

function notifyWatchers(this: AbortSignal): void {
  for (const watcher of watchers.get(this) ?? []) watcher();
}

/** Returns a function that stops watching. */
export function watchSignal(signal: AbortSignal, onAbort: () => void): () => void {
  const all = watchers.get(signal) ?? new Set();
  if (all.size === 0) signal.addEventListener('abort', notifyWatchers);
  watchers.set(signal, all.add(onAbort));
  return () => {
    all.delete(onAbort);
    if (all.size === 0) signal.removeEventListener('abort', notifyWatchers);
  };
}
