// Running out of JavaScript heap cannot be caught: it ends the process. So large results are sized first.
import { rangeError } from '../support/errors.js';
import { host } from './node-host.js';

const ALWAYS_ALLOWED = 2 ** 23;

/** The bytes that one result may take: half of what is free. */
function heapRoom(): number {
  return Math.max(ALWAYS_ALLOWED, host.freeHeap() / 2);
}

/** How many things of this size one result may hold, up to `limit`. For a job that must stop before it has more. */
export function mostThatFit(bytesEach: number, limit: number): number {
  return Math.min(limit, Math.floor(heapRoom() / bytesEach));
}

/** Refuses to make `count` `things` if their estimated `bytes` do not fit. */
export function checkHeapRoom(bytes: number, count: number, things: string, advice: string): void {
  if (bytes <= ALWAYS_ALLOWED || bytes <= heapRoom()) return;
  const message = `Expected few enough ${things} to fit in memory, but there are ${count}. ${advice}`;
  throw rangeError('ERR_ISLETS_TOO_LARGE', message);
}
