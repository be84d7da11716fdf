// What every mask function promises, whatever it computes.
import { describe, expect, test } from 'vitest';
import * as islets from '../../lib';
import { callNative } from '../../lib/addon/job.js';
import { expectCode } from '../support/errors.js';
import { draw, generate, random } from '../support/images.js';

const functions = { ...islets };

const CALLS = {
  threshold: [islets.above(50)],
  otsuThreshold: [],
  otsu: [],
  sauvola: [],
  hysteresis: [60, 98],
  fillHoles: [],
  borderPixels: [],
  surfaceBorderPixels: [],
  distanceTransform: [],
  gradient: [],
  canny: [],
  horizon: [],
};

function sampleFor(name, side, ArrayClass = Uint8Array) {
  const next = random(1);
  const shape =
    name === 'horizon' ? { width: 9 * side, height: 8 * side } : { width: side, height: side, depth: side };
  return generate(shape, (x) => (x < 2 || next() < 0.3 ? 0 : 25 + 75 * next()), ArrayClass);
}

/** Typed arrays as text, which vitest compares much faster. */
const digest = (result) =>
  result.data ? { ...result, data: Buffer.from(result.data.buffer).toString('base64') } : result;

describe.each(Object.entries(CALLS))('%s', (name, args) => {
  const call = (image, options?) => functions[name](image, ...args, options);
  const callAsync = (image, options?) => functions[`${name}Async`](image, ...args, options);

  test('gives one answer on any threads and async, and leaves its input alone', async () => {
    const image = sampleFor(name, 85);
    const before = digest(image);
    const expected = digest(call(image, { threads: 1 }));
    expect(digest(call(image, { threads: 3 }))).toEqual(expected);
    expect(digest(image)).toEqual(before);
    const promised = callAsync(image);
    image.data.fill(0);
    expect(digest(await promised)).toEqual(expected);
  });

  test('can be aborted', async () => {
    const controller = new AbortController();
    const promised = callAsync(sampleFor(name, 20), { signal: controller.signal });
    controller.abort();
    await expect(promised).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('works on an empty image, however long its other sides', () => {
    for (const [width, height] of [
      [0, 2 ** 31 - 1],
      [2 ** 31 - 1, 0],
    ]) {
      const empty = { ...sampleFor(name, 0), width, height };
      const result = call(empty);
      expect(result.data?.length ?? result.length ?? result).toBe(0);
    }
  });

  test('refuses unknown options and short data', async () => {
    const image = sampleFor(name, 3);
    expectCode(() => call(image, { thread: 1 }), 'UNKNOWN_OPTION');
    expectCode(() => call({ ...image, width: 50 }), 'LENGTH_MISMATCH');
    await expect(callAsync(image, { thread: 1 })).rejects.toMatchObject({
      code: 'ERR_ISLETS_UNKNOWN_OPTION',
    });
  });

  test.skipIf(['otsuThreshold', 'horizon'].includes(name))('keeps the shape and spacing', () => {
    expect(call({ ...sampleFor(name, 3), spacing: [1, 2, 3] })).toMatchObject({
      width: 3,
      height: 3,
      depth: 3,
      spacing: [1, 2, 3],
    });
  });

  test('refuses NaN, unless it reads a mask, where NaN is background', () => {
    const [image, withZero] = [Number.NaN, 0].map((value) => {
      const sample = sampleFor(name, 5, Float32Array);
      sample.data[8] = value;
      return sample;
    });
    if (['threshold', 'fillHoles', 'distanceTransform'].includes(name))
      expect(call(image)).toEqual(call(withZero));
    else expectCode(() => call(image), 'INVALID_VALUE', /pixel 8 is NaN/);
  });
});

test('sums of samples refuse infinity', () => {
  const image = { data: Float64Array.of(1, -Infinity), width: 2, height: 1 };
  for (const name of ['otsuThreshold', 'otsu', 'sauvola', 'gradient', 'canny'])
    expectCode(() => functions[name](image), 'INVALID_VALUE', /pixel 1 is infinite/);
});

test('gradients and variances refuse values that would overflow them', () => {
  const step = (height) => generate({ width: 8, height: 3 }, (x) => (x < 4 ? 0 : height), Float64Array);
  for (const name of ['sauvola', 'gradient', 'canny'])
    expectCode(() => functions[name](step(1e200)), 'INVALID_VALUE', /pixel 4 is beyond/);
  expect(islets.canny(step(2 ** 127))).toEqual(islets.canny(step(1)));
});

const grey = draw('12', '34');
const colour = { ...grey, width: 1, channels: 2 };

test.each([
  ['hysteresis', [grey, 5, 4], 'INVALID_VALUE', /higher/],
  ['hysteresis', [grey, Number.NaN, 4], 'INVALID_VALUE', /lower/],
  ['hysteresis', [grey, 1], 'INVALID_TYPE', /higher/],
  ['hysteresis', [colour, 1, 2], 'UNSUPPORTED', /one channel/],
  ['threshold', [grey, 128], 'INVALID_TYPE', /above\(128\)/],
  ['otsuThreshold', [grey, { channel: 1 }], 'INVALID_VALUE', /channel/],
  ['sauvola', [grey, { window: 4 }], 'INVALID_VALUE', /odd/],
  ['sauvola', [grey, { range: 0 }], 'INVALID_VALUE', /range/],
  ['sauvola', [grey, { k: Infinity }], 'INVALID_VALUE', /k /],
  ['fillHoles', [grey, { maxArea: -1 }], 'INVALID_VALUE', /maxArea/],
  ['fillHoles', [grey, { connectivity: 6 }], 'INVALID_VALUE', /connectivity/],
  ['borderPixels', [grey, { output: 'both' }], 'INVALID_VALUE', /output/],
  ['surfaceBorderPixels', [grey], 'UNSUPPORTED', /volume/],
  ['distanceTransform', [{ ...grey, spacing: [1, 0] }], 'INVALID_VALUE', /spacing/],
  ['gradient', [grey, { sigma: -1 }], 'INVALID_VALUE', /sigma/],
  ['gradient', [colour], 'UNSUPPORTED', /one channel/],
  ['canny', [grey, { quantiles: [0.9, 0.8] }], 'INVALID_VALUE', /ascending/],
  ['canny', [grey, { quantiles: [10, 20] }], 'INVALID_VALUE', /from 0 to 1/],
  ['canny', [grey, { quantiles: [0, 1], thresholds: [1, 2] }], 'UNSUPPORTED', /both/],
  ['horizon', [{ ...grey, depth: 1 }], 'UNSUPPORTED', /2D/],
  ['horizon', [grey, { threshold: 1, criteria: islets.below(1) }], 'UNSUPPORTED', /both/],
  ['horizon', [grey, { offset: Infinity }], 'INVALID_VALUE', /offset/],
])('%s refuses bad input (%#)', (name, args, code, message) => {
  expectCode(() => functions[name](...args), code, message);
});

test('the binding checks again what TypeScript would have refused', () => {
  const [one, two] = [
    [grey.data, 2, 2, undefined, 1],
    [grey.data, 1, 2, undefined, 2],
  ];
  for (const [job, ...args] of [
    ['otsuThresholds', ...one, Uint32Array.of(1)],
    ['sauvola', ...one, 0, 0.2, 1],
    ['sauvola', ...two, 3, 0.2, 1],
    ['hysteresis', ...one, Number.NaN, 1],
    ['borderPixels', ...two, Int32Array.of(1, 0, 0), true],
    ['distanceTransform', ...one, undefined, Number.NaN, 1, 1],
    ['gradient', ...one, 1e18],
    ['canny', ...one, 1, 0.5, 7, true],
    ['horizonByThreshold', grey.data, 2, 1, 2, 1, 3, 1, 0],
  ]) {
    expectCode(() => callNative(job, ...args), 'INVALID_VALUE');
  }
});
