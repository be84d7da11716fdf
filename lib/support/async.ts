// What async calls share, whether or not there is a host behind them.
import { checkObject } from './checks.js';
import { wrongType } from './errors.js';
import { type Steps, takeStep } from './steps.js';

const MILLISECONDS_PER_SLICE = 5;

/** One piece of work, with its input already checked. The same job can be run sync or async. */
export interface Job<Output> {
  run(): Output;
  start(signal: AbortSignal | undefined): Promise<Output>;
}

export interface AsyncOptions {
  /** Stops the work, whether queued or running, and rejects the promise with an `AbortError`. */
  signal?: AbortSignal;
}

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
  const work = prepare(rest as Options);
  // A predicate has run by now, and may have aborted.
  if (signal?.aborted) throw abortError(signal);
  return work.start(signal);
}

function splitOptions(options: unknown): { signal: AbortSignal | undefined; rest: object } {
  const given = options === undefined ? {} : checkObject('options', options);
  // Inherited options count, as they do in a sync call.
  const rest: Record<string, unknown> = {};
  for (const key in given) if (key !== 'signal') rest[key] = given[key];
  return { signal: checkSignal(given.signal), rest };
}

/** Takes the steps, and waits for `nextTurn` every few milliseconds. */
export async function takeStepsAsync<Output>(
  steps: Steps<Output>,
  nextTurn: () => Promise<void>,
  signal: AbortSignal | undefined,
): Promise<Output> {
  for (let since = Date.now(); ; ) {
    const step = takeStep(steps);
    if (step.done) return step.value;
    if (Date.now() - since < MILLISECONDS_PER_SLICE) continue;
    await nextTurn();
    if (signal?.aborted) throw abortError(signal);
    since = Date.now();
  }
}
