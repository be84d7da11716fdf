import { describe, expect, test } from 'vitest';
import { Adjacency, above, measure } from '../../lib';
import { expectCode } from '../support/errors';
import { draw } from '../support/images';
import { LABELLERS } from './support';

const sample = () => draw('#.', '.#');
const detach = (array) => structuredClone(array.buffer, { transfer: [array.buffer] });

describe.each([...LABELLERS, { name: 'measure', label: measure }])('$name', ({ label }) => {
  test.each([
    [null, 'INVALID_TYPE', /options/],
    [8, 'INVALID_TYPE', /options/],
    [{ conectivity: 4 }, 'UNKNOWN_OPTION', /connectivity.*"conectivity"/],
    [{ signal: undefined }, 'UNKNOWN_OPTION', /"signal"/],
    [{ connectivity: 6 }, 'INVALID_VALUE', /4, 8 or a 2D Adjacency/],
    [{ connectivity: '4' }, 'INVALID_TYPE', /connectivity/],
    [{ connectivity: { offsets: [[1, 0]], dimensions: 2 } }, 'INVALID_TYPE', /connectivity/],
    [{ connectivity: Adjacency.spheric(1) }, 'UNSUPPORTED', /3D Adjacency/],
    [{ join: 'same' }, 'INVALID_VALUE', /"equal"/],
    [{ join: null }, 'INVALID_TYPE', /join/],
    [{ join: {} }, 'INVALID_TYPE', /join\.tolerance/],
    [{ join: { tolerance: -1 } }, 'INVALID_VALUE', /join\.tolerance/],
    [{ join: { tolerance: Number.NaN } }, 'INVALID_VALUE', /join\.tolerance/],
    [{ wrap: 1 }, 'INVALID_TYPE', /wrap/],
    [{ wrap: { x: 1 } }, 'INVALID_TYPE', /wrap\.x/],
    [{ wrap: { z: true } }, 'UNSUPPORTED', /no depth/],
    [{ threads: 0 }, 'INVALID_VALUE', /threads/],
    [{ threads: 1.5 }, 'INVALID_VALUE', /threads/],
    [{ criteria: 128 }, 'INVALID_TYPE', /above\(128\)/],
    [{ criteria: above(0, { channel: 'alpha' }) }, 'UNSUPPORTED', /alpha/],
  ])('refuses the options %j', (options, code, message) => {
    const error = expectCode(() => label(sample(), options), code, message);
    expect(error).toBeInstanceOf(['INVALID_TYPE', 'UNKNOWN_OPTION'].includes(code) ? TypeError : RangeError);
  });

  test('refuses a 2D connectivity for a volume', () => {
    const volume = { data: new Uint8Array(8), width: 2, height: 2, depth: 2 };
    expectCode(() => label(volume, { connectivity: 8 }), 'INVALID_VALUE', /6, 18, 26/);
  });

  test('refuses an image that is too large, before it allocates', () => {
    const huge = { data: new Uint8Array(3), width: 100_000, height: 100_000, channels: 3 };
    expectCode(() => label(huge), 'TOO_LARGE', /100000 × 100000/);
  });

  test("passes on a predicate's error", () => {
    const failure = new Error('mine');
    const criteria = () => {
      throw failure;
    };
    expect(() => label(sample(), { criteria })).toThrow(failure);
  });

  test('notices a predicate or a getter that detaches the image', () => {
    const options = [
      (data) => ({ criteria: (index) => index === 1 && detach(data) }),
      (data) => ({
        criteria: {
          kind: 'below',
          get value() {
            return detach(data).byteLength;
          },
        },
      }),
    ];
    for (const optionsFor of options) {
      const image = sample();
      expectCode(() => label(image, optionsFor(image.data)), 'DETACHED');
    }
  });

  test('notices a predicate that shrinks the image', () => {
    const buffer = new ArrayBuffer(4, { maxByteLength: 4 });
    const image = { data: new Uint8Array(buffer), width: 2, height: 2 };
    expectCode(() => label(image, { criteria: () => buffer.resize(2), join: 'equal' }), 'LENGTH_MISMATCH');
  });
});

describe.each(LABELLERS)('out, in $name', ({ label }) => {
  test('must be a Uint32Array of the right length', () => {
    expectCode(() => label(sample(), { out: new Int32Array(4) }), 'INVALID_TYPE', /Uint32Array/);
    expectCode(() => label(sample(), { out: new Uint32Array(5) }), 'LENGTH_MISMATCH', /4 elements/);
  });

  test('may share a buffer with the image, but no byte', () => {
    const memory = new Uint8Array(20).fill(1);
    const out = new Uint32Array(memory.buffer, 0, 4);
    expectCode(
      () => label({ ...sample(), data: memory.subarray(15, 19) }, { out }),
      'UNSUPPORTED',
      /overlap/,
    );
    expect(memory.every((byte) => byte === 1)).toBe(true);
    expect(label({ ...sample(), data: memory.subarray(16) }, { out }).count).toBe(1);
  });

  test('may not be detached by a predicate', () => {
    const out = new Uint32Array(4);
    expectCode(() => label(sample(), { out, criteria: (index) => index === 0 && detach(out) }), 'DETACHED');
  });
});

test('measure refuses the options that concern a label image', () => {
  expectCode(() => measure(sample(), { out: new Uint32Array(4) }), 'UNKNOWN_OPTION');
  expectCode(() => measure(sample(), { stats: false }), 'UNKNOWN_OPTION');
});
