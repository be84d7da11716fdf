import { AsyncLocalStorage } from 'node:async_hooks';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { job, runAsync } from '../../lib/host/job.js';
import { above, label, labelAsync, measure, measureAsync } from '../../lib/index.js';
import { tabulate } from '../../lib/label/selection.jobs.js';
import { ARRAY_CLASSES, draw, generate, noise, random } from '../support/images.js';

const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('latin1');

/** Everything in a result, in a form that compares quickly. */
function contents({ count, labels, stats, values }) {
  return { count, arrays: [labels, values, ...Object.values(stats)].map((array) => array && bytesOf(array)) };
}

const JOINS = ['foreground', 'equal', { tolerance: 1 }];

describe('an async call', () => {
  test('gives what the sync call gives', async () => {
    const side = fc.integer({ min: 0, max: 140 });
    const depth = fc.option(fc.integer({ min: 0, max: 4 }), { nil: undefined });
    const options = fc.record({
      join: fc.constantFrom(...JOINS),
      criteria: fc.constantFrom(undefined, above(1), (index) => index % 3 > 0),
      wrap: fc.boolean(),
      threads: fc.constantFrom(undefined, 1, 5),
    });
    const shapes = fc.record({ width: side, height: side, depth });
    const classes = fc.constantFrom(...ARRAY_CLASSES);
    await fc.assert(
      fc.asyncProperty(shapes, classes, fc.nat(), options, async (shape, ArrayClass, seed, options) => {
        const next = random(seed);
        const image = generate(shape, () => Math.floor(next() * 4), ArrayClass);
        expect(contents(await labelAsync(image, options))).toEqual(contents(label(image, options)));
        expect(contents(await measureAsync(image, options))).toEqual(contents(measure(image, options)));
      }),
      { numRuns: 60 },
    );
  });

  test('gives the same large table, which the pool fills', async () => {
    const image = generate({ width: 600, height: 600 }, (x, y) => 1 + ((x + y) % 2));
    const options = { connectivity: 4, join: 'equal' };
    const result = await labelAsync(image, options);
    expect(result.count).toBe(360_000);
    expect(contents(result)).toEqual(contents(label(image, options)));
  });

  test('reads inherited options, as a sync call does', async () => {
    const options = Object.create({ connectivity: 4 });
    expect((await labelAsync(draw('#.', '.#'), options)).count).toBe(2);
  });

  const meddlings = {
    overwritten: (data) => data.fill(1),
    transferred: (data) => structuredClone(data.buffer, { transfer: [data.buffer] }),
    shrunk: (data) => data.buffer.resize(0),
  };
  test.each(Object.keys(meddlings))('answers for the input as it was before it was %s', async (how) => {
    const image = noise({ width: 700, height: 500 }, 0.45, 1);
    const { length } = image.data;
    const copies = JOINS.map(() => new Uint8Array(new ArrayBuffer(length, { maxByteLength: length })));
    const results = JOINS.map((join, index) => {
      copies[index].set(image.data);
      const result = labelAsync({ ...image, data: copies[index] }, { join });
      meddlings[how](copies[index]);
      return result;
    });
    for (const [index, result] of (await Promise.all(results)).entries()) {
      expect(contents(result)).toEqual(contents(label(image, { join: JOINS[index] })));
    }
  });

  test('gives 64 equal results to 64 simultaneous calls, with sync calls in between', async () => {
    const image = noise({ width: 640, height: 480 }, 0.4, 2);
    const expected = contents(label(image, { threads: 1 }));
    const calls = Array.from({ length: 64 }, (_, index) => {
      if (index % 8 === 0) expect(contents(label(image, { threads: 4 }))).toEqual(expected);
      return labelAsync(image, { threads: 1 + (index % 5) });
    });
    const results = await Promise.all(calls);
    for (const result of results) expect(contents(result)).toEqual(expected);
    expect(new Set(results.map(({ labels }) => labels.buffer)).size).toBe(64);
  });

  test('lets the event loop turn between the calls of a chain', async () => {
    const image = draw('#.#');
    const chains = 8;
    let inThisTurn = 0;
    let mostInOneTurn = 0;
    let ticker = setImmediate(function tick() {
      inThisTurn = 0;
      ticker = setImmediate(tick);
    });
    const chain = async () => {
      for (let call = 0; call < 100; call++) {
        await measureAsync(image);
        mostInOneTurn = Math.max(mostInOneTurn, ++inThisTurn);
      }
    };
    await Promise.all(Array.from({ length: chains }, chain));
    clearImmediate(ticker);
    expect(mostInOneTurn).toBeLessThanOrEqual(chains);
  });

  test("keeps the caller's async context", async () => {
    const storage = new AsyncLocalStorage();
    const storeAfterCall = () => labelAsync(draw('#')).then(() => storage.getStore());
    expect(await Promise.all([1, 2].map((id) => storage.run(id, storeAfterCall)))).toEqual([1, 2]);
  });

  test.each([3, 500])('has arrays that move to another thread without a copy, at side %i', async (side) => {
    const image = noise({ width: side, height: side }, 0.3, 3);
    for (const result of [label(image), await labelAsync(image)]) {
      const expected = contents(result);
      const buffers = [result.labels, ...Object.values(result.stats)].map((array) => array.buffer);
      expect(contents(structuredClone(result, { transfer: buffers }))).toEqual(expected);
      expect(buffers.map((buffer) => buffer.byteLength)).toEqual(buffers.map(() => 0));
    }
  });
});

describe("an async call's error", () => {
  const image = draw('#');
  const labels = { data: Uint32Array.of(9), width: 1, height: 1 };
  const labelBeyondCount = job(tabulate({ labels, count: 1 }), undefined, () => {});
  const abortedAtOnce = () => {
    const controller = new AbortController();
    const result = labelAsync(image, { signal: controller.signal });
    controller.abort();
    return result;
  };

  test.each([
    ['a bad image', () => labelAsync(null), 'ERR_ISLETS_INVALID_TYPE'],
    ['bad options', () => labelAsync(image, 4), 'ERR_ISLETS_INVALID_TYPE'],
    ['a bad signal', () => labelAsync(image, { signal: new AbortController() }), 'ERR_ISLETS_INVALID_TYPE'],
    ['out', () => labelAsync(image, { out: new Uint32Array(1) }), 'ERR_ISLETS_UNKNOWN_OPTION'],
    ['a failure on the pool', () => runAsync({}, () => labelBeyondCount), 'ERR_ISLETS_STALE_LABELS'],
    ['an abort', abortedAtOnce, 'ABORT_ERR'],
  ])("is a rejection with the caller's stack, for %s", async (_, call, code) => {
    // Not async, so that only a stack taken during the call can name it.
    const requestHandler = () => call();
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 30;
    const result = requestHandler();
    Error.stackTraceLimit = stackTraceLimit;
    await expect(result).rejects.toMatchObject({ code, stack: expect.stringContaining('requestHandler') });
  });
});
