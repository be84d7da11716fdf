import { statSync } from 'node:fs';
import { runtime } from '../../host/runtime.js';
import { aboutFile } from '../../io/errors.js';
import { checkLocation, isRemote, realLocation } from '../../io/zarr/location.js';
import {
  checkFinite,
  checkFunction,
  checkOptions,
  checkThreads,
  type ThreadOptions,
} from '../../support/checks.js';
import { wrongType, wrongValue } from '../../support/errors.js';
import { checkTask, type Outcome, toError, toFailure } from '../task.js';
import { briefly, checkQueue, closeOrDrop, connect, QUEUE_NAME, queueError, reasonOf } from './redis.js';
import { runOnThread } from './threads.js';

export interface WorkerOptions extends ThreadOptions {
  /** The `redis://` or `rediss://` URL that `labelZarr` is given. */
  queue: string | URL;
  /** Folders, and http, https or s3 URLs. The worker touches nothing outside them, not even through a link. */
  roots: readonly (string | URL)[];
  /** How long this worker may be silent before another takes its task over, in seconds. Default: 10. */
  stallSeconds?: number;
  /** Hears of failed tasks and lost connections. The worker goes on. */
  onError?: (error: Error) => void;
}

export interface ZarrWorker {
  /** Takes no more tasks, and resolves once those under way have ended. */
  close(): Promise<void>;
}

const DEFAULT_STALL_SECONDS = 10;
// Then the task goes back to the queue, and perhaps to a worker that can reach the store.
const PATIENCE = 15_000;
// A task that kills every worker that takes it must end the run some time.
const MOST_STALLS = 8;
const REPEAT_MILLISECONDS = 30_000;

function checkRoots(roots: unknown): string[] {
  if (!Array.isArray(roots)) throw wrongType('roots', 'an array of folders and URLs', roots);
  if (roots.length === 0) throw wrongValue('roots', 'at least one folder or URL', roots);
  return Array.from(roots, (root, index) => {
    const location = checkLocation(`roots[${index}]`, root);
    try {
      if (!isRemote(location)) statSync(location);
    } catch (error) {
      throw aboutFile(`use the root ${location}`, error);
    }
    return realLocation(location);
  });
}

/**
 * Takes the tasks of `labelZarr` from a queue until it is closed, one for each thread. It outlasts restarts of Redis.
 * @throws `ERR_ISLETS_QUEUE_MISSING` if bullmq or ioredis is not installed.
 * @throws `ERR_ISLETS_QUEUE_FAILED` if Redis cannot be reached at the start, or refuses the password.
 * @throws `ERR_ISLETS_FILE_ACCESS` if a folder among the roots does not exist.
 * @example
 * const worker = await startWorker({ queue: 'redis://queue.internal', roots: ['/data', 's3://scans/2026'] });
 * process.once('SIGTERM', () => worker.close());
 */
export async function startWorker(options: WorkerOptions): Promise<ZarrWorker> {
  const given = checkOptions(options, ['queue', 'roots', 'threads', 'stallSeconds', 'onError']);
  const address = checkQueue(given.queue);
  const roots = checkRoots(given.roots);
  const concurrency = Math.min(checkThreads(given.threads) || Infinity, runtime().threads);
  const { stallSeconds = DEFAULT_STALL_SECONDS, onError = () => {} } = given;
  const lockDuration = Math.round(1000 * checkFinite('stallSeconds', stallSeconds, 1, 86_400));
  const report = checkFunction('onError', onError as (error: Error) => void);
  const running = new Set<Promise<unknown>>();

  async function take(data: unknown): Promise<Outcome> {
    const start = async () => runOnThread(checkTask(data), { roots, patience: PATIENCE });
    const work = start().catch(toFailure);
    running.add(work);
    const outcome = await work;
    running.delete(work);
    if (!('failure' in outcome) || outcome.failure.code === 'ERR_ISLETS_SUPERSEDED') return outcome;
    const error = toError(outcome.failure);
    report(error);
    // Only a fault of the store is worth another try.
    if (outcome.failure.code === 'ERR_ISLETS_FILE_ACCESS') throw error;
    return outcome;
  }

  const { bullmq, connection } = await connect(address);
  const worker = new bullmq.Worker(QUEUE_NAME, (job) => take(job.data), {
    connection,
    concurrency,
    lockDuration,
    stalledInterval: Math.round(lockDuration / 2),
    maxStalledCount: MOST_STALLS,
    runRetryDelay: 1000,
  });
  let reportedAt = -Infinity;
  worker.on('error', (error) => {
    // A lost lock only means that another worker has the task too.
    if (/\block\b|Missing key/i.test(error.message) || Date.now() - reportedAt < REPEAT_MILLISECONDS) return;
    reportedAt = Date.now();
    report(queueError(address, `${reasonOf(error)}. Trying again`));
  });
  await briefly(worker.waitUntilReady());

  async function close(): Promise<void> {
    const closed = worker.close();
    while (running.size > 0) await Promise.all(running);
    await closeOrDrop({ close: () => closed, disconnect: () => worker.disconnect() });
  }
  let closing: Promise<void> | undefined;
  return { close: () => (closing ??= close()) };
}
