import { describe, expect, test } from 'vitest';
import { runProgram, runProgramInLittleMemory } from './support.js';

const isLinux = process.platform === 'linux';

describe('worker threads', () => {
  test('can all use the addon at once', async () => {
    expect(await runProgram('workers.cjs', ['together'])).toEqual(Array(8).fill(65_536));
  });

  test('can be terminated mid-call, and the next one loads the addon again', async () => {
    expect(await runProgram('workers.cjs', ['terminated'])).toEqual([65_536]);
  });
});

describe('the process', () => {
  test.each([
    ['ends while the pool is idle', 'idle', [262_144]],
    ['waits for a call that nothing awaits', 'unawaited', [262_144]],
    ['ends after an abort', 'aborted', ['AbortError']],
    ['can exit with calls running and queued', 'forced', []],
  ])('%s', async (_, ending, results) => {
    expect(await runProgram('exit.cjs', [ending])).toEqual(results);
  });

  test.runIf(isLinux)('gets no more threads than ISLETS_THREADS, whatever the calls ask for', async () => {
    expect(await runProgram('threads.cjs', [], { ISLETS_THREADS: '3' })).toBe(3);
  });

  test.each(['sync', 'async'])('does not keep the results that a loop drops (%s)', async (form) => {
    const { made, grown } = await runProgram('dropped-results.cjs', [form]);
    expect(grown).toBeLessThan(made / 10);
  });

  test.runIf(isLinux)('gets a catchable error when memory runs out, and carries on', () => {
    const outcomes = runProgramInLittleMemory('out-of-memory.cjs');
    const failure = 'RangeError ERR_ISLETS_OUT_OF_MEMORY';
    expect(outcomes).toEqual([...Array(4).fill(failure), ...Array(4).fill(1024)]);
  });
});
