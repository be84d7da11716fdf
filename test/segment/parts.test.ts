import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeParts, octants, quadrants } from '../../lib';
import { expectCode } from '../support/errors.js';
import { draw, generate, show } from '../support/images.js';

test('quadrants cuts at half of each side, rounded up', () => {
  expect(quadrants(draw('1234', '5678', '9123')).map(show)).toEqual([
    ['12', '56'],
    ['34', '78'],
    ['91'],
    ['23'],
  ]);
});

test('octants come in raster order', () => {
  const volume = generate({ width: 2, height: 2, depth: 2 }, (x, y, z) => x + 2 * y + 4 * z);
  expect(octants(volume).map(({ data }) => [...data])).toEqual([[0], [1], [2], [3], [4], [5], [6], [7]]);
});

test('merging a split gives the original, with its type, channels and spacing', () => {
  const side = fc.integer({ min: 2, max: 7 });
  const shapes = fc.record({ width: side, height: side, depth: side }, { requiredKeys: ['width', 'height'] });
  const types = fc.constantFrom(Uint8Array, Int16Array, Float64Array);
  fc.assert(
    fc.property(shapes, types, fc.integer({ min: 2, max: 4 }), (shape, ArrayClass, channels) => {
      const length = shape.width * shape.height * (shape.depth ?? 1) * channels;
      const spacing = shape.depth ? [0.5, 2, 3] : [0.5, 2];
      const image = { ...shape, channels, spacing, data: ArrayClass.from({ length }, (_, index) => index) };
      expect(mergeParts((shape.depth ? octants : quadrants)(image))).toEqual(image);
    }),
  );
});

test('parts are copies, even of a Buffer', () => {
  const data = Buffer.of(1, 2, 3, 4);
  for (const part of quadrants({ data, width: 2, height: 2 })) part.data.fill(0);
  expect([...data]).toEqual([1, 2, 3, 4]);
});

test('mergeParts takes a cut anywhere, even at the edge', () => {
  expect(show(mergeParts([draw('1'), draw('23'), draw('4', '7'), draw('56', '89')]))).toEqual([
    '123',
    '456',
    '789',
  ]);
  const none = generate({ width: 0, height: 1 }, () => 0);
  expect(show(mergeParts([none, draw('12'), none, draw('34')]))).toEqual(['12', '34']);
});

test('what cannot be split or merged is refused', () => {
  const [one, slab] = [draw('1'), { ...draw('12', '34'), depth: 1 }];
  expectCode(() => quadrants(draw('12')), 'INVALID_VALUE', /at least 2 pixels.*2 × 1/);
  expectCode(() => octants(slab), 'INVALID_VALUE');
  expectCode(() => quadrants(slab), 'UNSUPPORTED', /octants/);
  expectCode(() => octants(draw('12', '34')), 'UNSUPPORTED', /quadrants/);
  expectCode(() => mergeParts(one), 'INVALID_TYPE');
  expectCode(() => mergeParts([one, one]), 'INVALID_VALUE');
  expectCode(() => mergeParts(new Array(4)), 'INVALID_TYPE', /parts\[0\]/);
  expectCode(() => mergeParts([one, one, one, draw('12')]), 'SHAPE_MISMATCH', /parts\[3\]/);
  expectCode(() => mergeParts(new Array(8).fill(one)), 'UNSUPPORTED', /3 axes/);
  expectCode(() => mergeParts([one, one, one, { ...one, data: Int8Array.of(1) }]), 'UNSUPPORTED', /int8/);
  const wide = { data: new Uint8Array(0), width: 2 ** 31 - 1, height: 0 };
  expectCode(() => mergeParts([wide, wide, wide, wide]), 'TOO_LARGE');
});
