import fc from 'fast-check';
import { expect, test } from 'vitest';
import { argmax, argmaxAsync } from '../../lib';
import { expectCode } from '../support/errors';
import { ARRAY_CLASSES, random } from '../support/images';
import { expectSameArray, onEveryKernel } from './support';

const onePixel = (data, more = {}) =>
  argmax({ data, width: 1, height: 1, classes: data.length, ...more }).data;

function bestClass(scores) {
  const numbers = scores.filter((score) => !Number.isNaN(score));
  return Math.max(0, scores.indexOf(Math.max(...numbers)));
}

test.each(ARRAY_CLASSES)('each pixel gets its first best class, in a %o', (ArrayClass) => {
  const levels = [0, -0, 1, 2, -1, 0.5, -128, 255, 2 ** 31, 2 ** 24 + 1, Infinity, -Infinity, Number.NaN];
  const cases = fc.record({
    shape: fc.constantFrom(
      { width: 7, height: 3 },
      { width: 5, height: 4, depth: 7 },
      { width: 2051, height: 1 },
    ),
    classes: fc.integer({ min: 2, max: 9 }),
    layout: fc.constantFrom('planar', 'interleaved'),
    seed: fc.integer(),
  });
  fc.assert(
    fc.property(cases, ({ shape, classes, layout, seed }) => {
      const next = random(seed);
      const pixels = shape.width * shape.height * (shape.depth ?? 1);
      const data = new ArrayClass(pixels * classes).map(() => levels[Math.floor(next() * levels.length)]);
      const at = (pixel, id) => data[layout === 'planar' ? id * pixels + pixel : pixel * classes + id];
      const wanted = Array.from({ length: pixels }, (_, pixel) =>
        bestClass(Array.from({ length: classes }, (_, id) => at(pixel, id))),
      );
      onEveryKernel(() => expectSameArray(argmax({ data, ...shape, classes }, { layout }).data, wanted));
    }),
    { numRuns: 10 },
  );
});

test.each(['planar', 'interleaved'])('threads share %s scores', (layout) => {
  const [pixels, classes] = [300_007, 11];
  const data = new Uint8Array(pixels * classes);
  const wanted = new Uint8Array(pixels).map((_, pixel) => (pixel * 7) % classes);
  wanted.forEach((id, pixel) => {
    data[layout === 'planar' ? id * pixels + pixel : pixel * classes + id] = 1;
  });
  expectSameArray(argmax({ data, width: pixels, height: 1, classes }, { layout, threads: 3 }).data, wanted);
});

test('class ids widen as they must', () => {
  const last = (classes) => onePixel(new Float32Array(classes).fill(1, -1));
  expect([256, 257, 65537].map(last)).toEqual([
    Uint8Array.of(255),
    Uint16Array.of(256),
    Uint32Array.of(65536),
  ]);
});

test('NaN and nodata never win', () => {
  expect(onePixel(Float32Array.of(Number.NaN, -Infinity))[0]).toBe(1);
  expect(onePixel(Float32Array.of(Number.NaN, Number.NaN))[0]).toBe(0);
  expect(onePixel(Uint8Array.of(3, 255, 4), { nodata: 255 })[0]).toBe(2);
  expect(onePixel(Uint8Array.of(3, 255, 4), { nodata: -1 })[0]).toBe(1);
  expect(onePixel(Float32Array.of(0, 0.1), { nodata: 0.1 })[0]).toBe(0);
});

test('the result has the size and place of the scores, even if they are overwritten at once', async () => {
  const frame = { width: 2, height: 1, spacing: [2, 3], unit: 'm', transform: [5, 2, 0, 9, 0, -3] };
  const data = Float32Array.of(1, 0, 0, 1);
  const pending = argmaxAsync({ data, ...frame, classes: 2 });
  data.fill(0);
  expect(await pending).toEqual({ data: Uint8Array.of(0, 1), ...frame });
  expect(argmax({ data: new Float32Array(0), width: 0, height: 4, classes: 3 }).data).toHaveLength(0);
});

test('bad scores are refused', () => {
  const scores = { data: new Float32Array(12), width: 2, height: 2, classes: 3 };
  expectCode(() => argmax({ ...scores, classes: 2 }), 'LENGTH_MISMATCH', /Did you mean classes: 3/);
  expectCode(() => argmax({ ...scores, classes: undefined }), 'INVALID_TYPE', /classes/);
  expectCode(() => argmax({ ...scores, width: 6, classes: 1 }), 'UNSUPPORTED', /above/);
  expectCode(() => argmax({ ...scores, data: [...scores.data] }), 'INVALID_TYPE', /data/);
  expectCode(() => argmax(scores, { layout: 'nchw' }), 'INVALID_VALUE', /planar/);
  expectCode(() => argmax(scores, { axis: 0 }), 'UNKNOWN_OPTION');
});
