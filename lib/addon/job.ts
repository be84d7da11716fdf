import * as timers from 'node:timers';
import { debuglog } from 'node:util';
import { checkObject } from '../support/checks.js';
import { abortError, checkSignal, watchSignal } from './abort.js';
import type { Callback, NativeArgument } from './load.js';
import { configuredAddon as addon } from './runtime.js';

// Taken now, so that a test suite's fake timers do not hold results back.
const { setImmediate } = timers;
const debug = debuglog('islets');
const ABORTED_WHEN = ['before it started', 'while it ran', 'after its work was done'];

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
  const { signal, rest } = splitOptions(options);
  if (signal?.aborted) throw abortError(signal);
  const job = prepare(rest as Options);
  // A predicate has run by now, and may have aborted.
  if (signal?.aborted) throw abortError(signal);
  return job.finish((await start(job, signal)) as never);
}

function splitOptions(options: unknown): { signal: AbortSignal | undefined; rest: object } {
  const given = options === undefined ? {} : checkObject('options', options);
  // Inherited options count, as they do in a sync call.
  const rest: Record<string, unknown> = {};
  for (const key in given) if (key !== 'signal') rest[key] = given[key];
  return { signal: checkSignal(given.signal), rest };
}

function start({ name, threads = 0, args }: Job<unknown>, signal: AbortSignal | undefined): Promise<unknown> {
  const caller: { stack?: string } = {};
  Error.captureStackTrace(caller, runAsync);
  return new Promise((resolve, reject) => {
    const fail = (error: Error): void => {
      error.stack = `${error.name}: ${error.message}${String(caller.stack).replace(/^.*/, '')}`;
      reject(error);
    };
    const onEnd: Callback = (error, result, progress) => {
      stopWatching?.();
      if (signal?.aborted) debug('%s was aborted %s', name, ABORTED_WHEN[progress]);
      if (error) fail(error);
      else resolve(result);
    };
    // Node hands over up to 1,000 results in a row. Callers that answer each with a new call would starve I/O.
    const ticket = addon.jobs[name].start(threads, (...outcome) => setImmediate(onEnd, ...outcome), ...args);
    const stopWatching =
      signal &&
      watchSignal(signal, () => {
        addon.cancel(ticket);
        fail(abortError(signal));
      });
  });
}
