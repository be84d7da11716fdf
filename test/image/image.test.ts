import { expect, test } from 'vitest';
import { checkImage } from '../../lib/image/image';
import { allocate } from '../../lib/image/pixel-array';
import { expectCode } from '../support/errors';

const image = { data: new Uint8Array(4), width: 2, height: 2 };

test.each([
  [{ data: [0, 0, 0, 0] }, 'INVALID_TYPE', /image\.data .* \[0, 0, 0, 0\]$/],
  [{ data: new ArrayBuffer(4) }, 'INVALID_TYPE', /an ArrayBuffer$/],
  [{ data: new BigInt64Array(4) }, 'INVALID_TYPE', /a BigInt64Array$/],
  [{ data: { length: 4, [Symbol.toStringTag]: 'Uint8Array' } }, 'INVALID_TYPE', /image\.data/],
  [{ width: '2' }, 'INVALID_TYPE', /image\.width .* "2"$/],
  [{ height: undefined }, 'INVALID_TYPE', /image\.height/],
  [{ width: -2, height: -2 }, 'INVALID_VALUE', /image\.width/],
  [{ width: 0.5, height: 8 }, 'INVALID_VALUE', /image\.width/],
  [{ depth: Number.NaN }, 'INVALID_VALUE', /image\.depth/],
  [{ width: 2 ** 16, height: 2 ** 15 }, 'TOO_LARGE', /2147483647/],
  [{ width: 2 ** 32, height: 0 }, 'TOO_LARGE', /4294967296 × 0/],
  [{ channels: 0 }, 'INVALID_VALUE', /from 1 to 4/],
  [{ channels: 5 }, 'INVALID_VALUE', /from 1 to 4/],
  [{ height: 3 }, 'LENGTH_MISMATCH', /6 samples .* but it has 4$/],
  [
    { data: new Uint8Array(30_000), width: 100, height: 100 },
    'LENGTH_MISMATCH',
    /Did you mean channels: 3\?/,
  ],
  [{ spacing: [1, 1, 1] }, 'INVALID_VALUE', /image\.spacing/],
  [{ spacing: [1, 0] }, 'INVALID_VALUE', /image\.spacing\[1\]/],
])('a bad image is refused, case %#', (change, code, message) => {
  expectCode(() => checkImage({ ...image, ...change }), code, message);
});

test.each([[undefined], [null], ['photo.png'], [image.data]])('%o is not an image', (input) => {
  expectCode(() => checkImage(input), 'INVALID_TYPE', /data, width and height/);
});

test('a detached buffer is refused, even for an empty image', () => {
  const data = new Uint8Array(4);
  structuredClone(data, { transfer: [data.buffer] });
  expectCode(() => checkImage({ data, width: 0, height: 0 }), 'DETACHED');
});

test('only clamped bytes, four to a pixel, pass for an ImageData', () => {
  expect(checkImage({ ...image, data: new Uint8ClampedArray(16) }).channels).toBe(4);
  expect(checkImage({ ...image, data: new Uint8ClampedArray(4) }).channels).toBe(1);
  expectCode(() => checkImage({ ...image, data: new Uint8Array(16) }), 'LENGTH_MISMATCH', /channels: 4\?/);
});

test.each([
  ['char', Int8Array],
  ['ushort', Uint16Array],
  ['short', Int16Array],
  ['uint', Uint32Array],
  ['int', Int32Array],
  ['float', Float32Array],
  ['double', Float64Array],
])("sharp's %s samples are read from bytes at any offset", (depth, Samples) => {
  const samples = Samples.of(-1, 100);
  const info = { width: 2, height: 1, channels: 1, depth };
  for (const offset of [0, 1]) {
    const data = Buffer.concat([Buffer.alloc(offset), new Uint8Array(samples.buffer)]).subarray(offset);
    const checked = checkImage({ data, info });
    expect([checked.data, checked.depth]).toEqual([samples, undefined]);
  }
});

test("sharp's bytes must be whole samples of a real type", () => {
  const info = { width: 1, height: 1, channels: 1 };
  expectCode(
    () => checkImage({ data: Buffer.alloc(3), info: { ...info, depth: 'ushort' } }),
    'LENGTH_MISMATCH',
  );
  expectCode(
    () => checkImage({ data: Buffer.alloc(8), info: { ...info, depth: 'complex' } }),
    'INVALID_VALUE',
  );
});

test('a failed allocation is a coded error', () => {
  expectCode(() => allocate(Float64Array, 2 ** 50), 'OUT_OF_MEMORY');
});
