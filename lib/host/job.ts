import { abortError, type Job, takeStepsAsync } from '../support/async.js';
import { checkThreads } from '../support/checks.js';
import { codedIfOutOfMemory } from '../support/errors.js';
import { forEachIndex, ITEMS_PER_STEP, takeSteps } from '../support/steps.js';
import type { NativeCall } from './core.js';
import { host } from './node-host.js';

export { type AsyncOptions, type Job, runAsync } from '../support/async.js';
export { ITEMS_PER_STEP };

/** `threads` is the caller's option, still unchecked. `finish` turns the native result into the public one. */
export function job<Result, Output>(
  call: NativeCall<Result>,
  threads: unknown,
  finish: (result: Result) => Output,
): Job<Output> {
  const limit = checkThreads(threads);
  return {
    run: () => finishWith(finish, host.run(call, limit)),
    start: async (signal) => finishWith(finish, await host.start(call, limit, signal)),
  };
}

function finishWith<Result, Output>(finish: (result: Result) => Output, result: Result): Output {
  try {
    return finish(result);
  } catch (error) {
    throw codedIfOutOfMemory(error);
  }
}

/**
 * A job whose public result takes long to build. `build` yields every few thousand items, and an async call lets the
 * event loop turn there.
 */
export function finishInSlices<Result, Output>(
  call: NativeCall<Result>,
  threads: unknown,
  build: (result: Result) => Generator<void, Output>,
): Job<Output> {
  const native = job(call, threads, build);
  return {
    run: () => takeSteps(native.run()),
    start: async (signal) => takeStepsAsync(await native.start(signal), host.nextTurn, signal),
  };
}

/** A job whose input takes long to read. `prepare` yields as `finishInSlices`' `build` does. */
export function prepareInSlices<Output>(prepare: Generator<void, Job<Output>>): Job<Output> {
  return {
    run: () => takeSteps(prepare).run(),
    async start(signal) {
      const work = await takeStepsAsync(prepare, host.nextTurn, signal);
      if (signal?.aborted) throw abortError(signal);
      return work.start(signal);
    },
  };
}

/** For `finishInSlices`: an array of `count` items. */
export function* listInSlices<Item>(count: number, itemAt: (index: number) => Item): Generator<void, Item[]> {
  const items: Item[] = [];
  yield* forEachIndex(0, count, (index) => items.push(itemAt(index)));
  return items;
}

/** Runs a job whose result needs no finishing. */
export function callNative<Result>(call: NativeCall<Result>): Result {
  return host.run(call, 0);
}

export function runSync<Output>(work: Job<Output>): Output {
  return work.run();
}
