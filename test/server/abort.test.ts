import { getEventListeners } from 'node:events';
import { describe, expect, test } from 'vitest';
import { label, labelAsync, measureAsync } from '../../lib/index.js';
import { draw, noise } from '../support/images.js';
import { runProgram } from './support.js';

describe('an AbortSignal', () => {
  test('that is already aborted rejects with its reason as the cause, before any work', async () => {
    const criteria = () => expect.unreachable();
    await expect(labelAsync(draw('#'), { criteria, signal: AbortSignal.abort('why') })).rejects.toMatchObject(
      {
        name: 'AbortError',
        code: 'ABORT_ERR',
        cause: 'why',
      },
    );
  });

  test('can be aborted by a predicate', async () => {
    const controller = new AbortController();
    const options = { criteria: () => controller.abort(), signal: controller.signal };
    await expect(labelAsync(draw('#'), options)).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('has one listener for many calls, and none after them', async () => {
    const { signal } = new AbortController();
    const calls = Array.from({ length: 50 }, () => measureAsync(draw('#'), { signal }));
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    await Promise.all(calls);
    expect(getEventListeners(signal, 'abort')).toHaveLength(0);
  });

  test('stops only its own calls, at whatever moment it fires', async () => {
    const image = noise({ width: 400, height: 400 }, 0.3, 1);
    const options = { connectivity: 4, threads: 3 };
    const { area } = label(image, options).stats;
    const controllers = Array.from({ length: 120 }, () => new AbortController());
    const calls = controllers.map(async ({ signal }, index) => {
      const result = await labelAsync(image, { ...options, signal }).catch((error) => error);
      expect(result.name === 'AbortError').toBe(signal.aborted);
      if (signal.aborted) return;
      expect(Buffer.from(result.stats.area.buffer).equals(Buffer.from(area.buffer))).toBe(true);
      setImmediate(() => controllers[index + 1 + (index % 7)]?.abort());
    });
    controllers[60].abort();
    await Promise.all(calls);
  });

  const debugging = { NODE_DEBUG: 'islets', ISLETS_THREADS: '1' };

  test('takes queued work off the queue', async () => {
    expect(await runProgram('abort.cjs', ['queued'], debugging)).toBe('label was aborted before it started');
  });

  test.each(['foreground', 'equal', 'tolerance'])(
    'interrupts running work, with the %s join',
    async (join) => {
      expect(await runProgram('abort.cjs', ['running', join], debugging)).toBe(
        'label was aborted while it ran',
      );
    },
  );
});
