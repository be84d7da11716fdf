// The program of a thread in the pool.
import { setMaxListeners } from 'node:events';
import { parentPort } from 'node:worker_threads';
import { runTask } from '../steps/run-task.js';
import { toFailure } from '../task.js';
import type { Order } from './threads.js';

let stopper = new AbortController();

parentPort?.on('message', async (order: Order) => {
  if (order === 'stop') return stopper.abort();
  stopper = new AbortController();
  setMaxListeners(0, stopper.signal);
  const { task, ...options } = order;
  parentPort?.postMessage(await runTask(task, { ...options, signal: stopper.signal }).catch(toFailure));
});
