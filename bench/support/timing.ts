import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Does the work once and returns the milliseconds that it took. */
export type Timed = () => number | Promise<number>;

export function timed(work: () => unknown): Timed {
  return () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  };
}

let gc: (() => void) | undefined;

export function collectGarbage(): void {
  if (!gc) {
    setFlagsFromString('--expose-gc');
    gc = runInNewContext('gc') as () => void;
  }
  gc();
}

/**
 * The Python peers free a result at once, and so write the next into the same pages. This lets us do likewise. The
 * second collection waits until the first has freed its buffers.
 */
export function timedInReusedMemory(work: () => unknown): Timed {
  return () => {
    collectGarbage();
    collectGarbage();
    return timed(work)();
  };
}

/** The time of an async call, and the longest that it kept the event loop from turning. */
export async function watch(call: () => Promise<unknown>): Promise<[total: number, stall: number]> {
  const start = performance.now();
  let last = start;
  let stall = 0;
  const tick = (): void => {
    stall = Math.max(stall, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  await call().finally(() => clearInterval(timer));
  tick();
  return [last - start, stall];
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Median times. The contenders take turns, so that a noisy spell slows them all alike. */
export async function race<Name extends string>(
  contenders: Record<Name, Timed>,
  rounds: number,
): Promise<Record<Name, number>> {
  const entries = Object.entries<Timed>(contenders).map(([name, run]) => ({
    name,
    run,
    times: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { run, times } of entries) times.push(await run());
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}
