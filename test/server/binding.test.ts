import { describe, expect, test } from 'vitest';
import { addon } from '../../lib/host/load.js';
import { expectCode } from '../support/errors.js';
import { runProgramInLittleMemory } from './support.js';

describe('the binding, called directly', () => {
  // Without a limit, a call that asks for gigabytes would get them.
  test.runIf(process.platform === 'linux')(
    'answers nonsense with a result or a coded error, in every job',
    () => {
      const tallies = runProgramInLittleMemory('nonsense.cjs');
      const jobsWhere = (isSo) => Object.keys(addon.jobs).filter((name) => isSo(tallies[name]));
      expect(Object.values(tallies).flatMap(({ faults }) => faults)).toEqual([]);
      expect(
        jobsWhere(({ refused }) => refused === 0),
        'jobs to add to real-calls.cjs',
      ).toEqual([]);
      expect(
        jobsWhere(({ accepted }) => accepted === 0),
        'jobs whose work never ran',
      ).toEqual([]);
    },
  );

  test('checks the arguments that all jobs share', () => {
    const { run, start } = addon.jobs.label;
    for (const call of [
      () => run(),
      () => run('1'),
      () => start(0),
      () => start(0, {}),
      () => addon.cancel(),
    ]) {
      expectCode(call, 'INVALID_TYPE');
    }
    for (const call of [
      () => run(-1),
      () => run(...Array(1000).fill(0)),
      () => addon.configure(99, 1),
      () => addon.configure(0, 0),
    ]) {
      expectCode(call, 'INVALID_VALUE');
    }
  });

  test('refuses an argument too many', () => {
    expectCode(
      () => addon.jobs.maskOfLabels.run(0, Uint32Array.of(7), 1),
      'INVALID_VALUE',
      /fewer arguments/,
    );
  });

  test('ignores a ticket that it did not give', async () => {
    const outcome = await new Promise((resolve) => {
      const ticket = addon.jobs.maskOfLabels.start(
        0,
        (error, result) => resolve(error ?? result),
        Uint32Array.of(7),
      );
      for (const stranger of [Number.NaN, -1, ticket + 0.5, Infinity]) addon.cancel(stranger);
    });
    expect(outcome).toEqual({ data: Uint8Array.of(1) });
  });
});
