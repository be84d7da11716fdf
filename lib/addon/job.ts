import { checkObject } from '../support/checks.js';
import { abortError, checkSignal, watchSignal } from './abort.js';
import type { NativeArgument } from './load.js';
import { configuredAddon as addon } from './runtime.js';

/** One piece of native work, with its input already checked. The same job can be run sync or async. */
export interface Job<Output> {
  /** Its name in the tables of native/node. */
  name: string;
  /** From `checkThreads`. */
  threads?: number;
  args: NativeArgument[];
  /** Turns the native result into the public one. Annotate the parameter with the fields that the job sets. */
  finish(result: never): Output;
}

export interface AsyncOptions {
  /** Stops the work, whether queued or running, and rejects the promise with an `AbortError`. */
  signal?: AbortSignal;
}

/** Runs a job whose result needs no finishing. */
export function callNative<Result>(name: string, ...args: NativeArgument[]): Result {
  return addon.jobs[name].run(0, ...args) as Result;
}

export function runSync<Output>({ name, threads = 0, args, finish }: Job<Output>): Output {
  return finish(addon.jobs[name].run(threads, ...args) as never);
}

/**
 * Runs a job off the event loop. `prepare` gets the options without `signal`. The job's input is copied before
 * this returns, and whatever goes wrong rejects the promise.
 */
export async function runAsync<Options extends object, Output>(
  options: (Options & AsyncOptions) | undefined,
  prepare: (options: Options) => Job<Output>,
): Promise<Output> {
  const { signal: given, ...rest } = options === undefined ? {} : checkObject('options', options);
  const signal = checkSignal(given);
  if (signal?.aborted) throw abortError(signal);
  const job = prepare(rest as Options);
  // A predicate has run by now, and may have aborted.
  if (signal?.aborted) throw abortError(signal);
  return job.finish((await start(job, signal)) as never);
}

function start({ name, threads = 0, args }: Job<unknown>, signal: AbortSignal | undefined): Promise<unknown> {
  const caller: { stack?: string } = {};
  Error.captureStackTrace(caller, runAsync);
  return new Promise((resolve, reject) => {
    const fail = (error: Error): void => {
      error.stack = `${error.name}: ${error.message}${String(caller.stack).replace(/^.*/, '')}`;
      reject(error);
    };
    const onEnd = (error: Error | undefined, result: unknown): void => {
      stopWatching?.();
      if (error) fail(error);
      else resolve(result);
    };
    const ticket = addon.jobs[name].start(threads, onEnd, ...args);
    const stopWatching =
      signal &&
      watchSignal(signal, () => {
        addon.cancel(ticket);
        fail(abortError(signal));
      });
  });
}
