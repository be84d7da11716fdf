import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { above, allOf, anyOf, below, between, equals, label, nearColor, not } from '../../lib';
import { passes } from '../label/reference';
import { EDGE_VALUES, expectSameArray, LABELLERS, onEveryKernel, patches, rules } from '../label/support';
import { expectCode } from '../support/errors';
import { ARRAY_CLASSES } from '../support/images';

describe.each(LABELLERS)('criteria in $name', ({ label }) => {
  const select = (criteria, data, channels = 1) =>
    label({ data, width: data.length / channels, height: 1, channels }, { criteria, stats: false }).toMask()
      .data;
  const bits = (...args) => select(...args).join('');

  test('include and exclude their bounds as documented', () => {
    const data = Uint8Array.of(0, 9, 10, 11, 255);
    const found = [
      above(10),
      below(10),
      between(9, 11),
      equals(10),
      above(9.5),
      equals(10.5),
      above(255),
      above(-1),
      below(256),
    ];
    expect(found.map((rule) => bits(rule, data)).join(' ')).toBe(
      '00011 11000 01110 00100 00111 00000 00000 11111 11111',
    );
  });

  test('compare a float32 as it is stored', () => {
    expect(
      [equals(0.1), above(0.1), equals(Math.fround(0.1))].map((rule) => bits(rule, Float32Array.of(0.1))),
    ).toEqual(['0', '1', '1']);
  });

  test('let NaN fail every test, and pass its negation', () => {
    const data = Float64Array.of(Number.NaN, -0, 5e-324, -Infinity, Infinity);
    const found = [
      undefined,
      between(-Infinity, Infinity),
      above(-Infinity),
      below(Infinity),
      not(above(0)),
      equals(0),
    ];
    expect(found.map((rule) => bits(rule, data)).join(' ')).toBe('00111 01111 01101 01110 11010 01000');
  });

  test('by default need some colour, and alpha if there is one', () => {
    expect(bits(undefined, Uint8Array.of(0, 9, 9, 0, 9, 9), 2)).toBe('001');
    expect(bits(undefined, Uint8Array.of(0, 0, 0, 0, 0, 1), 3)).toBe('01');
    expect(bits(undefined, Uint8Array.of(0, 0, 0, 9, 9, 9, 9, 0, 0, 1, 0, 1), 4)).toBe('001');
  });

  test('see a pure grey as exactly that luma and mean', () => {
    const greys = new Uint8Array(768).map((_, sample) => sample / 3);
    for (let level = 0; level < 256; level++) {
      const rule = allOf(equals(level), equals(level, { channel: 'mean' }));
      expectSameArray(select(rule, greys, 3), new Uint8Array(256).fill(1, level, level + 1));
    }
  });

  test('do not round luma or mean', () => {
    const pixel = Uint8Array.of(0, 0, 1, 255);
    expect(
      [equals(0.114), equals(1 / 3, { channel: 'mean' }), above(0.114)].map((rule) => bits(rule, pixel, 4)),
    ).toEqual(['1', '1', '0']);
  });

  test('include a colour at exactly the distance', () => {
    expect(bits(nearColor([10, 10, 10], 5), Uint8Array.of(13, 6, 10, 0, 13, 6, 11, 0), 4)).toBe('10');
  });

  test('combine, even with nothing to combine', () => {
    const found = [allOf(), anyOf(), allOf(above(0), below(2)), anyOf(below(1), above(1))];
    expect(found.map((rule) => bits(rule, Int8Array.of(0, 1, 2))).join(' ')).toBe('111 000 010 101');
  });

  test('survive JSON', () => {
    const rule = anyOf(not(between(1, 8, { channel: 2 })), nearColor(Uint8Array.of(1, 2, 3), 0));
    expect(bits(JSON.parse(JSON.stringify(rule)), Uint8Array.of(1, 2, 3, 1, 2, 4, 1, 2, 9), 3)).toBe('101');
  });

  test.each([1, 2, 3, 4])(
    'agree with plain arithmetic at the ends of every type, channels: %i',
    (channels) => {
      const palette = [...EDGE_VALUES, Number.NaN];
      for (const Samples of ARRAY_CLASSES) {
        const { data } = patches({
          width: 150,
          height: 1,
          Samples,
          palette,
          channels,
          cohesion: 0,
          seed: channels,
        });
        const pixels = Array.from({ length: 150 }, (_, x) => [
          ...data.subarray(x * channels, (x + 1) * channels),
        ]);
        const lumas = pixels.map(([r, g = 0, b = 0]) => (299 * r + 587 * g + 114 * b) / 1000);
        const levels = fc.oneof(
          fc.constantFrom(...EDGE_VALUES),
          fc.constantFrom(...lumas.filter(Number.isFinite)),
        );
        fc.assert(
          fc.property(rules(channels, levels), (rule) => {
            const wanted = pixels.map((pixel) => Number(passes(rule, pixel)));
            onEveryKernel(() => expectSameArray(select(rule, data, channels), wanted));
          }),
          { numRuns: 40 },
        );
      }
    },
  );
});

describe('criteria are refused', () => {
  const grey = { data: Uint8Array.of(1), width: 1, height: 1 };

  test.each([
    ['with NaN', () => above(Number.NaN), 'INVALID_VALUE'],
    ['with text for a number', () => equals('1'), 'INVALID_TYPE'],
    ['with bounds the wrong way round', () => between(2, 1), 'INVALID_VALUE'],
    ['with an unknown channel', () => above(1, { channel: 'red' }), 'INVALID_VALUE'],
    ['with an unknown option', () => above(1, { chanel: 0 }), 'UNKNOWN_OPTION'],
    ['with four numbers for a colour', () => nearColor([1, 2, 3, 4], 1), 'INVALID_VALUE'],
    ['with a negative distance', () => nearColor([1, 2, 3], -1), 'INVALID_VALUE'],
    ['with a predicate inside', () => not(() => true), 'INVALID_TYPE'],
    [
      'for a channel that is not there',
      () => label(grey, { criteria: not(above(1, { channel: 1 })) }),
      'INVALID_VALUE',
    ],
    [
      'for colour in a grey image',
      () => label(grey, { criteria: anyOf(nearColor([1, 2, 3], 1)) }),
      'UNSUPPORTED',
    ],
    ['of an unknown kind', () => label(grey, { criteria: { kind: 'near' } }), 'INVALID_VALUE'],
  ])('%s', (_, action, code) => {
    expectCode(action, code);
  });

  test('only beyond 64 levels, or when they contain themselves', () => {
    let rule = above(0);
    for (let depth = 0; depth < 64; depth++) rule = not(rule);
    expect(label(grey, { criteria: rule }).count).toBe(1);
    expectCode(() => not(rule), 'TOO_LARGE');
    const loop = { kind: 'allOf', rules: [] };
    loop.rules.push(loop, loop);
    expectCode(() => label(grey, { criteria: loop }), 'TOO_LARGE');
  });
});
