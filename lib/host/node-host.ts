// First, so that a bundled islets fails with the loader's advice.
import './load.js';
import { availableParallelism } from 'node:os';
import * as timers from 'node:timers';
import { debuglog } from 'node:util';
import { checkInteger, checkOneOf, MAX_THREADS } from '../support/checks.js';
import { abortError, watchSignal } from './abort.js';
import type { Host, NativeCall } from './core.js';
import { containerCpuLimit } from './cpu-limit.js';
import { IdleTrim } from './idle-trim.js';
import { addon, type Callback } from './load.js';
import { adopt, isOfAnotherRealm } from './realm.js';
import { trimHeap } from './trim.jobs.js';

// Few programs come to need it, and it takes longer to load than the addon.
const loadV8 = (): typeof import('node:v8') => require('node:v8');

// Taken now, so that a test suite's fake timers do not hold results back.
const { setImmediate } = timers;
const debug = debuglog('islets');
const ABORTED_WHEN = ['before it started', 'while it ran', 'after its work was done'];

function chooseThreads(setting: string | undefined): number {
  if (!setting) return Math.min(availableParallelism(), containerCpuLimit(), MAX_THREADS);
  return checkInteger(
    'ISLETS_THREADS',
    /^\s*\d+\s*$/.test(setting) ? Number(setting) : setting,
    1,
    MAX_THREADS,
  );
}

const kernel = checkOneOf('ISLETS_KERNEL', process.env.ISLETS_KERNEL || addon.kernels[0], addon.kernels);
const threads = chooseThreads(process.env.ISLETS_THREADS);
addon.configure(addon.kernels.indexOf(kernel), threads);

const isForeign = isOfAnotherRealm(addon.kernels);

const idleTrim = new IdleTrim(() => {
  // Nobody waits for it, and nothing is lost if it fails.
  start(trimHeap({ spareBytes: 0 }), 1, undefined).catch(() => {});
});

function run<Result>({ name, args }: NativeCall<Result>, threads: number): Result {
  return addon.jobs[name].run(threads, ...args) as Result;
}

function runAndAdopt<Result>(call: NativeCall<Result>, threads: number): Result {
  try {
    return adopt(run(call, threads));
  } catch (error) {
    throw adopt(error);
  }
}

function start<Result>(
  { name, args }: NativeCall<Result>,
  threads: number,
  signal: AbortSignal | undefined,
): Promise<Result> {
  const caller: { stack?: string } = {};
  Error.captureStackTrace(caller, start);
  return new Promise((resolve, reject) => {
    const fail = (error: Error): void => {
      error.stack = `${error.name}: ${error.message}${String(caller.stack).replace(/^.*/, '')}`;
      reject(error);
    };
    const onEnd: Callback = (error, result, progress) => {
      stopWatching?.();
      idleTrim.callEnded(result);
      if (signal?.aborted) debug('%s was aborted %s', name, ABORTED_WHEN[progress]);
      if (isForeign) adopt(error ?? result);
      if (error) fail(error);
      else resolve(result as Result);
    };
    // Node hands over up to 1,000 results in a row. Callers that answer each with a new call would starve I/O.
    const ticket = addon.jobs[name].start(threads, (...outcome) => setImmediate(onEnd, ...outcome), ...args);
    idleTrim.callStarted();
    const stopWatching =
      signal &&
      watchSignal(signal, () => {
        addon.cancel(ticket);
        fail(abortError(signal));
      });
  });
}

export const host: Host = {
  run: isForeign ? runAndAdopt : run,
  start,
  nextTurn: () => new Promise((resolve) => setImmediate(resolve)),
  runtime: () => ({ kernel, kernels: [...addon.kernels], threads }),
  freeHeap() {
    const { heap_size_limit: limit, used_heap_size: used } = loadV8().getHeapStatistics();
    return limit - used;
  },
};
