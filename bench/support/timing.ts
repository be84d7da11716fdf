/** Does the work once and returns the milliseconds that it took. */
export type Timed = () => number | Promise<number>;

export function timed(work: () => unknown): Timed {
  return () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  };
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
