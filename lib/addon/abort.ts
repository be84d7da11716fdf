import { wrongType } from '../support/errors.js';

export function checkSignal(signal: unknown): AbortSignal | undefined {
  const candidate = signal as Partial<AbortSignal> | null | undefined;
  const isSignal =
    typeof candidate?.aborted === 'boolean' &&
    typeof candidate.addEventListener === 'function' &&
    typeof candidate.removeEventListener === 'function';
  if (signal !== undefined && !isSignal) throw wrongType('signal', 'an AbortSignal', signal);
  return signal as AbortSignal | undefined;
}

/** Shaped like the error of Node's own functions. */
export function abortError(signal: AbortSignal): Error {
  const error = new Error('The operation was aborted', { cause: signal.reason });
  return Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
}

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
