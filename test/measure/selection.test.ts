import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { label } from '../../lib';
import { expectCode } from '../support/errors';
import { draw, generate, show } from '../support/images';
import { anyLabelings, drawn, pixelsOf, sum } from './support';

const areas = (labeling) => [...labeling.stats.area.subarray(1)];
/** One row with a component of each area. */
const ofAreas = (...sizes) => label(draw(sizes.map((size) => '#'.repeat(size)).join('.')));

function expectRecount(labeling) {
  const { stats } = labeling;
  expect(stats.area.length).toBe(labeling.count + 1);
  for (let id = 0; id <= labeling.count; id++) {
    const pixels = pixelsOf(labeling, id);
    expect(stats.area[id]).toBe(pixels.length);
    if (id === 0 && pixels.length === 0) continue;
    [...(labeling.depth ? 'XYZ' : 'XY')].forEach((name, axis) => {
      const values = pixels.map((pixel) => pixel[axis]);
      const row = ['min', 'max', 'centroid'].map((column) => stats[column + name][id]);
      expect(row).toEqual([Math.min(...values), Math.max(...values), sum(values) / values.length]);
    });
  }
}

describe('every selection', () => {
  const bySize = (all) => all.toSorted((a, b) => b.area - a.area);
  test.each([
    ['filter', (from) => from.filter((one) => one.label % 2), (all) => all.filter((one) => one.label % 2)],
    ['removeSmall', (from) => from.removeSmall({ minArea: 3 }), (all) => all.filter((one) => one.area >= 3)],
    [
      'keepLargest',
      (from) => from.keepLargest(2),
      (all) => all.filter((one) => bySize(all).indexOf(one) < 2),
    ],
    ['clearBorder', (from) => from.clearBorder(), (all) => all.filter((one) => !one.touchesBorder)],
    ['sortBySize', (from) => from.sortBySize(), bySize],
  ])('%s renumbers what it keeps, and its statistics equal a recount', (_, select, choose) => {
    fc.assert(
      fc.property(anyLabelings, (labeling) => {
        const before = labeling.labels.slice();
        const kept = choose([...labeling]);
        const selected = select(labeling);
        expect(selected.labels).toEqual(before.map((old) => kept.findIndex((one) => one.label === old) + 1));
        expect([...selected].map((one) => one.value)).toEqual(kept.map((one) => one.value));
        expectRecount(selected);
        expect(labeling.labels).toEqual(before);
      }),
      { numRuns: 40 },
    );
  });

  test('keeps the spacing, and values with several channels', () => {
    const image = { data: Uint8Array.of(1, 2, 3, 4, 5, 6, 4, 5, 6), width: 3, height: 1, channels: 3 };
    const largest = label({ ...image, spacing: [2, 3] }, { join: 'equal' }).keepLargest();
    expect(largest.get(1).value).toEqual([4, 5, 6]);
    expect(largest.spacing).toEqual([2, 3]);
  });
});

describe('removeSmall', () => {
  test('fractionOfLargest spares an exact share', () => {
    expect(areas(ofAreas(6, 100, 7).removeSmall({ fractionOfLargest: 0.07 }))).toEqual([100, 7]);
    expect(areas(ofAreas(3, 1, 3).removeSmall({ fractionOfLargest: 1 }))).toEqual([3, 3]);
    expect(areas(ofAreas(3, 1).removeSmall({ fractionOfLargest: 0 }))).toEqual([3, 1]);
  });

  test.each([
    [0, [2, 1, 15, 2]],
    [0.05, [2, 15, 2]],
    [0.24, [2, 15, 2]],
    [0.25, [15]],
    [1, []],
  ])('fractionOfPixels %d removes equal sizes together', (fractionOfPixels, left) => {
    expect(areas(ofAreas(2, 1, 15, 2).removeSmall({ fractionOfPixels }))).toEqual(left);
  });

  test('takes exactly one limit, in its range', () => {
    const labeling = ofAreas(1);
    expectCode(() => labeling.removeSmall(), 'INVALID_TYPE', /exactly one/);
    expectCode(() => labeling.removeSmall({ minArea: 1, fractionOfPixels: 0 }), 'INVALID_TYPE');
    expectCode(() => labeling.removeSmall({ minSize: 1 }), 'UNKNOWN_OPTION');
    expectCode(() => labeling.removeSmall({ fractionOfPixels: 1.5 }), 'INVALID_VALUE');
    expectCode(() => labeling.removeSmall({ minArea: Number.NaN }), 'INVALID_VALUE');
  });
});

test('keepLargest takes any count from 0', () => {
  expect([0, undefined, 9].map((k) => areas(ofAreas(1, 3, 2).keepLargest(k)))).toEqual([[], [3], [1, 3, 2]]);
  expectCode(() => ofAreas(1).keepLargest(-1), 'INVALID_VALUE');
});

test('clearBorder keeps what lies inside a frame', () => {
  const framed = label(draw('#####', '#...#', '#.#.#', '#...#', '#####'));
  expect(show(framed.clearBorder())).toEqual(['.....', '.....', '..1..', '.....', '.....']);
});

test('clearBorder counts the first and last slices as border', () => {
  const column = (top) =>
    label(generate({ width: 3, height: 3, depth: 4 }, (x, y, z) => x * y === 1 && z > 0 && z <= top));
  expect([2, 3].map((top) => column(top).clearBorder().count)).toEqual([1, 0]);
});

test("filter wants a function, and passes on the function's error", () => {
  expectCode(() => ofAreas(1).filter(3), 'INVALID_TYPE');
  expect(() => ofAreas(1).filter(() => JSON.parse('{'))).toThrow(SyntaxError);
});

test('toMask gives 1 for every label', () => {
  expect(drawn('3.7').toMask()).toEqual({ data: Uint8Array.of(1, 0, 1), width: 3, height: 1 });
  const many = label(generate({ width: 1024, height: 1 }, (x) => x % 2));
  expect(sum(many.toMask().data)).toBe(512);
});
