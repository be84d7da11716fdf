// What every mask function promises, whatever it computes.
import { describe, expect, test } from 'vitest';
import * as islets from '../../lib';
import { toGrey } from '../../lib/io';
import { callBinding } from '../support/binding.js';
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
  blur: [1.5],
  subtractBackground: [3],
  dilate: [1],
  erode: [1],
  opening: [1],
  closing: [1],
};
const TAKE_MASKS = ['fillHoles', 'distanceTransform', 'dilate', 'erode', 'opening', 'closing'];
const TAKE_SPACING = [
  'distanceTransform',
  'blur',
  'subtractBackground',
  'dilate',
  'erode',
  'opening',
  'closing',
];
const SKIP_NAN = ['otsuThreshold', 'otsu', 'blur', 'subtractBackground'];

function sampleFor(name, side, ArrayClass = Uint8Array) {
  const next = random(1);
  const shape =
    name === 'horizon' ? { width: 9 * side, height: 8 * side } : { width: side, height: side, depth: side };
  return generate(shape, (x) => (x < 2 || next() < 0.3 ? 0 : 25 + 75 * next()), ArrayClass);
}

/** Typed arrays as text, which vitest compares much faster. */
const digest = (result) =>
  result.data ? { ...result, data: Buffer.from(result.data.buffer).toString('base64') } : result;

const valuesOf = (result) => result.data ?? result;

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

  test.skipIf(['otsuThreshold', 'horizon'].includes(name))('keeps the shape, spacing and place', () => {
    const place = { spacing: [1, 2, 3], unit: 'mm', crs: 'EPSG:4326', transform: [1, 2, 0, 4, 0, -2] };
    expect(call({ ...sampleFor(name, 3), ...place })).toMatchObject({
      width: 3,
      height: 3,
      depth: 3,
      ...place,
    });
  });

  test.skipIf(name === 'surfaceBorderPixels')('takes a volume of one slice as an image', () => {
    const image = {
      ...sampleFor(name, 9),
      width: 27,
      height: name === 'horizon' ? 216 : 27,
      depth: undefined,
    };
    expect(valuesOf(call({ ...image, depth: 1 }))).toEqual(valuesOf(call(image)));
  });

  test.runIf(TAKE_MASKS.includes(name))('takes criteria', () => {
    const image = sampleFor(name, 9);
    const criteria = islets.below(90);
    const expected = call(islets.threshold(image, criteria));
    expect(call(image, { criteria })).toEqual(expected);
    expect(call(image, { criteria: (index) => image.data[index] < 90 })).toEqual(expected);
    expect(call(image)).not.toEqual(expected);
  });

  test.skipIf([...TAKE_MASKS, 'threshold', 'horizon'].includes(name))('takes a channel', () => {
    const { data, ...shape } = sampleFor(name, 9);
    const image = { ...shape, width: 3, channels: 3, data };
    const options = name === 'sauvola' ? { range: 127.5 } : {};
    const green = { ...shape, width: 3, data: data.filter((_, index) => index % 3 === 1) };
    expect(call(image, { channel: 1 })).toEqual(call(green));
    for (const channel of ['luma', 'mean'])
      expect(call(image, { channel })).toEqual(
        call(toGrey(image, { method: channel, round: false }), options),
      );
  });

  test.runIf(TAKE_SPACING.includes(name))("takes spacing in place of the image's", () => {
    const image = generate({ width: 9, height: 9, depth: 9 }, (x, y) =>
      Number(Math.hypot(x - 4, y - 4) < 2.9),
    );
    image.data[4 * 91] = 0;
    const spacing = [4, 2, 4];
    const { data } = call({ ...image, spacing: [7, 7, 7] }, { spacing });
    expect(data).toEqual(call({ ...image, spacing }).data);
    expect(data).not.toEqual(call(image).data);
  });

  test('treats nodata as NaN', () => {
    const outcomes = [Number.NaN, 999].map((value) => {
      const image = { ...sampleFor(name, 5, Float32Array), nodata: value };
      image.data[8] = value;
      try {
        return call(image);
      } catch ({ code, message }) {
        return [code, message.match(/pixel \d+/)[0]];
      }
    });
    expect(outcomes[1]).toEqual(outcomes[0]);
    const whole = sampleFor(name, 5);
    expect(call({ ...whole, nodata: 255 })).toEqual(call(whole));
  });

  test.skipIf(SKIP_NAN.includes(name))('refuses NaN, unless it reads a mask, where NaN is background', () => {
    const [image, withZero] = [Number.NaN, 0].map((value) => {
      const sample = sampleFor(name, 5, Float32Array);
      sample.data[8] = value;
      return sample;
    });
    if (name === 'threshold' || TAKE_MASKS.includes(name)) expect(call(image)).toEqual(call(withZero));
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
  ['otsu', [grey, { mask: draw('1') }], 'SHAPE_MISMATCH', /mask/],
  ['otsu', [grey, { criteria: () => true }], 'UNSUPPORTED', /mask to be given/],
  ['blur', [grey], 'INVALID_TYPE', /sigma/],
  ['blur', [grey, -1], 'INVALID_VALUE', /sigma/],
  ['blur', [grey, [1, 1, 1]], 'INVALID_VALUE', /sigma/],
  ['blur', [grey, 2, { spacing: [1e-9, 1] }], 'INVALID_VALUE', /spacing/],
  ['blur', [colour, 1], 'UNSUPPORTED', /channel option/],
  ['subtractBackground', [grey, 0], 'INVALID_VALUE', /radius/],
  ['subtractBackground', [grey, 1, { direction: 'up' }], 'INVALID_VALUE', /direction/],
  ['dilate', [grey, -1], 'INVALID_VALUE', /radius/],
  ['opening', [grey, '2'], 'INVALID_TYPE', /radius/],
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
  ['horizon', [{ ...grey, height: 1, depth: 2 }], 'UNSUPPORTED', /2D/],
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
  const plane = [...one, 0, undefined];
  for (const [job, ...args] of [
    ['otsuThresholds', ...one, 1, undefined, undefined, false],
    ['otsu', ...one, 0, undefined, ...two, undefined, false],
    ['blur', ...one, 0, undefined, 1, Number.NaN, 1],
    ['morph', ...one, undefined, 0, -1, 1, 1, 1],
    ['sauvola', ...plane, 0, 0.2, 1],
    ['sauvola', ...two, 2, undefined, 3, 0.2, 1],
    ['hysteresis', ...plane, Number.NaN, 1],
    ['borderPixels', ...two, -1, undefined, Int32Array.of(1, 0, 0), true],
    ['distanceTransform', ...one, undefined, Number.NaN, 1, 1],
    ['gradient', ...plane, 1e18],
    ['canny', ...plane, 1, 0.5, 7, true],
    ['horizonByThreshold', grey.data, 2, 1, 2, 1, 0, undefined, 3, 1, 0],
  ]) {
    expectCode(() => callBinding(job, ...args), 'INVALID_VALUE');
  }
});

// Long rows are worked in stretches, and rows are shared among threads. A tall image has neither seam where a wide one does.
test.each([
  ['gradient', (image, options) => islets.gradient(image, { sigma: 1.5, ...options })],
  ['sauvola', (image, options) => islets.sauvola(image, { window: 5, ...options })],
  ['blur', (image, options) => islets.blur(image, 1.5, options)],
  ['otsu', (image, options) => islets.otsu(image, options)],
])('%s of a wide image is that of its transpose', (_, filter) => {
  const [width, height] = [4201, 13];
  const next = random(4);
  // A subarray starts off a cache line.
  const data = new Float32Array(width * height + 3).map(() => Math.floor(100 * next())).subarray(3);
  const tall = generate({ width: height, height: width }, (x, y) => data[y + x * width], Float32Array);
  const wanted = filter(tall, { threads: 1 }).data;
  const differs = (value, at) =>
    !(Math.abs(value - wanted[Math.floor(at / width) + (at % width) * height]) < 1e-4);
  expect(filter({ data, width, height }, { threads: 3 }).data.findIndex(differs)).toBe(-1);
});
