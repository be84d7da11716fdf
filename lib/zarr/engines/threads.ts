// Tasks run on worker threads, since the codecs block. All runs and workers of a process share one pool.
import { join } from 'node:path';
import { SHARE_ENV, Worker } from 'node:worker_threads';
import { watchSignal } from '../../host/abort.js';
import { runtime } from '../../host/runtime.js';
import { inParallel } from '../../io/zarr/in-parallel.js';
import { patiently } from '../../io/zarr/open-store.js';
import type { StoreOptions } from '../../io/zarr/store.js';
import { type Done, type Engine, type Outcome, type Task, toError, toFailure } from '../task.js';

type TaskOptions = Pick<StoreOptions, 'roots' | 'patience' | 'mayBlock' | 'signal'>;

export type Order = 'stop' | ({ task: Task } & Omit<TaskOptions, 'signal'>);

// Then a thread ends, and gives its memory back.
const IDLE_MILLISECONDS = 20_000;

const idle = new Map<Worker, NodeJS.Timeout>();
const waiting: (() => void)[] = [];
let busy = 0;

function forget(thread: Worker): void {
  clearTimeout(idle.get(thread));
  idle.delete(thread);
}

function takeThread(): Worker {
  const thread = [...idle.keys()].pop();
  if (thread) {
    forget(thread);
    thread.ref();
    return thread;
  }
  // The flags of the main program, such as --input-type or a loader, are not for this one.
  const started = new Worker(join(__dirname, 'thread.js'), { env: SHARE_ENV, execArgv: [] });
  return started.on('error', () => forget(started));
}

function putBack(thread: Worker): void {
  thread.unref();
  const end = () => {
    forget(thread);
    void thread.terminate();
  };
  idle.set(thread, setTimeout(end, IDLE_MILLISECONDS).unref());
}

function send(thread: Worker, task: Task, { signal, ...options }: TaskOptions): Promise<Outcome> {
  return new Promise((resolve) => {
    const stopWatching = signal && watchSignal(signal, () => thread.postMessage('stop' satisfies Order));
    const settle = (outcome: Outcome): void => {
      stopWatching?.();
      thread.off('message', onMessage).off('error', onError);
      resolve(outcome);
    };
    const onMessage = (outcome: Outcome): void => {
      putBack(thread);
      settle(outcome);
    };
    const onError = (error: Error): void => settle(toFailure(error));
    thread.on('message', onMessage).on('error', onError);
    thread.postMessage({ task, ...options } satisfies Order);
  });
}

/** Resolves only once the task has stopped, even after an abort. */
export async function runOnThread(task: Task, options: TaskOptions): Promise<Outcome> {
  if (busy < runtime().threads) busy++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    options.signal?.throwIfAborted();
    return await send(takeThread(), task, options);
  } finally {
    const next = waiting.shift();
    if (next) next();
    else busy--;
  }
}

export function threadEngine(threads: number, options: TaskOptions): Engine {
  async function attempt(task: Task): Promise<Done> {
    const outcome = await runOnThread(task, { ...options, mayBlock: true });
    if ('failure' in outcome) throw toError(outcome.failure);
    return outcome;
  }
  return {
    run: (tasks, onDone) =>
      inParallel(tasks.length, threads, async (index) => {
        onDone(index, await patiently(() => attempt(tasks[index]), options));
      }),
    async close() {},
  };
}
