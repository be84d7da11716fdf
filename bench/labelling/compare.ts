import type { Settings } from '../support/suite.js';
import { race, type Timed } from '../support/timing.js';
import type { Contender, Runner, Task } from './contender.js';
import { fingerprint } from './fingerprint.js';

const TURN_MS = 10;
// Long enough to take in several collections, which the median of single calls would leave out.
const GARBAGE_TURN_MS = 80;

/** Milliseconds a call, by contender. One that is not installed has none. */
export type Times<Name extends string = string> = Partial<Record<Name, number>>;

/** Times batches of as many calls as fill a turn. Finding that number also warms the JIT compiler. */
async function inBatches(runner: Runner, turnMs: number): Promise<Timed> {
  let calls = 1;
  const timeBatch = async (): Promise<number> => {
    const each = (await runner.turn(calls)) / calls;
    calls = Math.min(Math.ceil(turnMs / each), calls * 10);
    return each;
  };
  for (let before = 0; calls > 2 * before; ) {
    before = calls;
    await timeBatch();
  }
  return timeBatch;
}

/** Checks that contenders with the same task agree, then races them all. */
export async function compare<Name extends string>(
  { quick }: Settings,
  contenders: Record<Name, Contender | undefined>,
  rounds = 7,
): Promise<Times<Name>> {
  const started: { name: string; runner: Runner; turnMs: number }[] = [];
  const firstAnswers = new Map<Task, { name: string; found: string }>();
  try {
    for (const [name, contender] of Object.entries<Contender | undefined>(contenders)) {
      if (!contender) continue;
      const { task, makesGarbage } = contender;
      const runner = await contender.start();
      started.push({ name, runner, turnMs: makesGarbage && !quick ? GARBAGE_TURN_MS : TURN_MS });
      const found = fingerprint(await runner.answer());
      const first = firstAnswers.get(task) ?? { name, found };
      firstAnswers.set(task, first);
      if (found !== first.found) {
        const where = `${task.name}, ${task.connectivity}-connected`;
        throw new Error(`On ${where}, ${first.name} finds ${first.found} but ${name} finds ${found}`);
      }
    }
    const batches: Record<string, Timed> = {};
    for (const { name, runner, turnMs } of started) batches[name] = await inBatches(runner, turnMs);
    return (await race(batches, quick ? 1 : rounds)) as Times<Name>;
  } finally {
    for (const { runner } of started) await runner.stop?.();
  }
}
