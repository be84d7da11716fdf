// Runs tasks on BullMQ, which hands them to workers, tries failed ones again, and takes them back from a worker that
// died or stalled. Redis holds nothing that cannot be lost: adding a job that is still there does nothing, and one that
// has run before ends at once. So a lost job and a lost event have the same cure, which is to add all open ones again.
import type { JobsOptions, Queue, QueueEvents } from 'bullmq';
import { watchSignal } from '../../host/abort.js';
import { type Done, type Engine, type Failure, type Outcome, type Task, toError } from '../task.js';
import {
  briefly,
  closeOrDrop,
  connect,
  QUEUE_NAME,
  type QueueAddress,
  queueError,
  reasonOf,
} from './redis.js';

const JOB_OPTIONS: JobsOptions = {
  attempts: 6,
  backoff: { type: 'exponential', delay: 500 },
  removeOnComplete: true,
  removeOnFail: true,
  stackTraceLimit: 0,
};
const JOBS_A_REQUEST = 256;
const LOOK_MILLISECONDS = 500;
/** After so long without news, jobs are added again: soon if none is waiting, and later in any case. */
const SILENCE_MILLISECONDS = { ifIdle: 2000, atMost: 30_000 };
/** Redis is starting, or is handing over to a replica. */
const PASSING_REPLY = /^(LOADING|READONLY|BUSY|MASTERDOWN|TRYAGAIN|NOSCRIPT)\b/;

const idOf = ({ session, stage, first }: Task): string => `${session}-${stage}-${first}`;

interface Batch {
  open: Map<string, { index: number; task: Task }>;
  onDone(index: number, done: Done): void;
  resolve(): void;
  reject(error: unknown): void;
}

class QueueEngine implements Engine {
  workers: number | undefined;
  readonly #address: QueueAddress;
  readonly #queue: Queue;
  readonly #events: QueueEvents;
  readonly #signal: AbortSignal;
  #timer: NodeJS.Timeout | undefined;
  #batch: Batch | undefined;
  #heardAt = 0;
  #isAdding = false;
  #isClosed = false;

  constructor(address: QueueAddress, queue: Queue, events: QueueEvents, signal: AbortSignal) {
    this.#address = address;
    this.#queue = queue;
    this.#events = events;
    this.#signal = signal;
    // The connections mend themselves.
    queue.on('error', () => {});
    events.on('error', () => {});
    events.on('completed', ({ jobId, returnvalue }) => this.#hear(jobId, returnvalue as unknown as Outcome));
    events.on('failed', ({ jobId, failedReason }) =>
      this.#hear(jobId, { failure: this.#failureFrom(failedReason) }),
    );
  }

  async run(tasks: Task[], onDone: Batch['onDone']): Promise<void> {
    this.#signal.throwIfAborted();
    if (tasks.length === 0) return;
    const stopWatching = watchSignal(this.#signal, () => this.#batch?.reject(this.#signal.reason));
    await new Promise<void>((resolve, reject) => {
      const open = new Map(tasks.map((task, index) => [idOf(task), { index, task }]));
      this.#batch = { open, onDone, resolve, reject };
      void this.#add(this.#batch);
    }).finally(stopWatching);
  }

  /** Looks now, and then every so often. */
  async watch(): Promise<void> {
    const [workers, waiting] = await Promise.all([
      // Some hosted servers refuse to list their clients.
      briefly(this.#queue.getWorkersCount().catch(() => null)),
      briefly(this.#queue.getWaitingCount()),
    ]);
    if (this.#isClosed) return;
    this.workers = waiting === undefined ? 0 : (workers ?? undefined);
    const limit = waiting === 0 ? SILENCE_MILLISECONDS.ifIdle : SILENCE_MILLISECONDS.atMost;
    if (this.#batch && !this.#isAdding && Date.now() - this.#heardAt > limit) void this.#add(this.#batch);
    this.#timer = setTimeout(() => this.watch(), LOOK_MILLISECONDS);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    const left = [...(this.#batch?.open.keys() ?? [])];
    this.#batch = undefined;
    // A job that stays finds that its session has ended, and does nothing.
    await briefly(Promise.all(left.map((id) => this.#queue.remove(id))));
    await Promise.all([this.#queue, this.#events].map(closeOrDrop));
  }

  async #add(batch: Batch): Promise<void> {
    this.#isAdding = true;
    const jobs = Array.from(batch.open, ([jobId, { task }]) => ({
      name: task.stage,
      data: task,
      opts: { ...JOB_OPTIONS, jobId },
    }));
    try {
      for (let first = 0; first < jobs.length && this.#batch === batch; first += JOBS_A_REQUEST)
        await this.#queue.addBulk(jobs.slice(first, first + JOBS_A_REQUEST));
    } catch (error) {
      const { name, message } = error as Error;
      if (name === 'ReplyError' && !PASSING_REPLY.test(message))
        batch.reject(queueError(this.#address, reasonOf(error)));
    }
    this.#isAdding = false;
    this.#heardAt = Date.now();
  }

  #hear(id: string, outcome: Outcome): void {
    const batch = this.#batch;
    const job = batch?.open.get(id);
    if (!batch || !job) return;
    this.#heardAt = Date.now();
    batch.open.delete(id);
    if (typeof outcome !== 'object' || outcome === null) {
      batch.reject(queueError(this.#address, `another program takes jobs from the queue "${QUEUE_NAME}"`));
    } else if ('failure' in outcome) {
      batch.reject(toError(outcome.failure));
    } else {
      batch.onDone(job.index, outcome);
      if (batch.open.size === 0) batch.resolve();
    }
  }

  /** A worker fails a job only for a fault of the store. Any other reason is BullMQ's own. */
  #failureFrom(reason: string): Failure {
    if (reason.startsWith('Cannot '))
      return { name: 'Error', message: reason, code: 'ERR_ISLETS_FILE_ACCESS' };
    const { name, message, code } = queueError(
      this.#address,
      `a task failed for good: ${reason}`,
    ) as NodeJS.ErrnoException;
    return { name, message, code };
  }
}

export async function queueEngine(address: QueueAddress, signal: AbortSignal): Promise<Engine> {
  const { bullmq, connection } = await connect(address, signal);
  const queue = new bullmq.Queue(QUEUE_NAME, { connection });
  const events = new bullmq.QueueEvents(QUEUE_NAME, { connection });
  const engine = new QueueEngine(address, queue, events, signal);
  await Promise.all([briefly(events.waitUntilReady()), engine.watch()]);
  return engine;
}
