import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeParts, mergePartsAsync, octants, octantsAsync, quadrants, quadrantsAsync } from '../../lib';
import { callBinding } from '../support/binding.js';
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
  expectCode(() => quadrants({ ...slab, height: 1, depth: 2 }), 'UNSUPPORTED', /octants/);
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

test('a part lies where it was cut from, and a volume of one slice has quadrants', () => {
  const affine = [2, 0, 0, 10, 0, 0, 5, 20, 0, -3, 0, 30, 0, 0, 0, 1];
  const place = { unit: 'm', crs: 'EPSG:32633', transform: [100, 2, 0.5, 900, 0.25, -3], affine };
  const image = { ...draw('1234', '5678'), depth: 1, nodata: 8, ...place };
  const parts = quadrants(image, { threads: 1 });
  expect(parts[3]).toEqual({
    ...image,
    ...draw('78'),
    transform: [104.5, 2, 0.5, 897.5, 0.25, -3],
    affine: affine.with(3, 14).with(11, 27),
  });
  expect(mergeParts(parts)).toEqual(image);
  expect([image].map(quadrants)).toEqual([parts]);
  expectCode(() => quadrants(image, { depth: 2 }), 'UNKNOWN_OPTION');
});

test.each([
  [quadrants, quadrantsAsync, { width: 5, height: 4 }],
  [octants, octantsAsync, { width: 5, height: 4, depth: 3 }],
])('the async twins work on the input as it was (%#)', async (cut, cutAsync, shape) => {
  const make = () => generate(shape, (x, y, z) => x + 5 * y + 20 * z, Float32Array);
  const image = make();
  const cutting = cutAsync(image);
  image.data.fill(0);
  const parts = await cutting;
  expect(parts).toEqual(cut(make()));
  const merging = mergePartsAsync(parts);
  for (const { data } of parts) data.fill(0);
  expect(await merging).toEqual(make());
});

test('the binding refuses cuts and parts that do not fit', () => {
  const data = new Uint8Array(4);
  expectCode(() => callBinding('cutParts', data, 2, 2, undefined, 1, 3, 1, 1), 'INVALID_VALUE');
  expectCode(
    () => callBinding('joinParts', 2, 2, undefined, 1, 1, 1, 1, ...Array(8).fill(data)),
    'INVALID_VALUE',
  );
});
