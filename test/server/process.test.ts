import { describe, expect, test } from 'vitest';
import { runNode } from '../support/project.js';
import { isUnderAsan, runProgram, runProgramInLittleMemory } from './support.js';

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

  test.for(['sync', 'async'])('does not keep the results that a loop drops (%s)', async (form, { skip }) => {
    skip(isUnderAsan, 'ASan holds freed memory in quarantine');
    const { made, grown } = await runProgram('dropped-results.cjs', [form]);
    expect(grown).toBeLessThan(made / 10);
  });

  test('frees the AsyncLocalStorage store of its first async call', async () => {
    const program = `
      const { labelAsync } = require('islets');
      let store = {};
      const watched = new WeakRef(store);
      new (require('node:async_hooks').AsyncLocalStorage)().run(store, () => {
        labelAsync({ data: Uint8Array.of(1), width: 1, height: 1 }).then(() => (store = undefined));
      });
      process.once('beforeExit', () => (gc(), console.log(watched.deref() === undefined)));
    `;
    expect(await runNode(['--expose-gc', '-e', program])).toMatchObject({ stdout: 'true\n' });
  });

  test.runIf(isLinux)('gets a catchable error when memory runs out, and carries on', ({ skip }) => {
    skip(isUnderAsan, 'ASan cannot start under a limit on address space');
    const outcomes = runProgramInLittleMemory('out-of-memory.cjs');
    const failure = 'RangeError ERR_ISLETS_OUT_OF_MEMORY';
    expect(outcomes).toEqual([...Array(4).fill(failure), ...Array(4).fill(1024), failure]);
  });
});
