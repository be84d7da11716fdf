import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Adjacency, ComponentScanner, label, labelAsync, measure, measureAsync } from '../../lib';
import { random } from '../support/images';
import { expectSameLabeling, expectSameTable, LABELLERS } from './support';

const whole = (min, max) => fc.integer({ min, max });

/** Sparse pixels of two values, a gap, and the whole box that it stands for. */
const cases = fc
  .record({
    sides: fc.oneof(fc.tuple(whole(1, 90), whole(1, 30)), fc.tuple(whole(1, 20), whole(1, 9), whole(1, 9))),
    gaps: fc.tuple(whole(0, 8), whole(0, 4), whole(0, 3)),
    rarity: whole(2, 120),
    seed: whole(1, 1e6),
    wrap: fc.boolean(),
    join: fc.constantFrom('foreground', 'foreground', 'equal'),
  })
  .map(({ sides, gaps, rarity, seed, wrap, join }) => {
    const [width, height, depth] = sides;
    const next = random(seed);
    const data = new Uint8Array(width * height * (depth ?? 1)).map(() =>
      next() * rarity < 1 ? 1 + Math.floor(next() * 2) : 0,
    );
    const gap = gaps.slice(0, sides.length);
    const connectivity = Adjacency.box(
      gap.map((size) => -size - 1),
      gap.map((size) => size + 1),
    );
    return { image: { data, width, height, depth }, gap, connectivity, wrap, join };
  });

const row = (...pixels) => ({ data: Uint8Array.from(pixels), width: pixels.length, height: 1 });
const coded = (code) => expect.objectContaining({ code: `ERR_ISLETS_${code}` });

describe.each(LABELLERS)('gap in $name', ({ label: labelWithGap }) => {
  test('gives what its box gives', () => {
    fc.assert(
      fc.property(cases, ({ image, gap, connectivity, ...rest }) => {
        expectSameLabeling(labelWithGap(image, { gap, ...rest }), label(image, { connectivity, ...rest }));
      }),
      { seed: 1, numRuns: 120 },
    );
  });

  test('counts background pixels, and may exceed the image', () => {
    const image = row(1, 0, 0, 1, 0, 0, 0, 1);
    expect([0, 1, 2, 3, 2 ** 40].map((gap) => labelWithGap(image, { gap }).count)).toEqual([3, 3, 2, 1, 1]);
    expect(labelWithGap(image, { gap: 3 }).get(1).area).toBe(3);
    expect(labelWithGap({ ...image, depth: 1 }, { gap: [2, 0], connectivity: 8 }).count).toBe(2);
    expect(labelWithGap(image, { gap: 0, connectivity: 4 }).count).toBe(3);
    expect(labelWithGap(row(), { gap: 2 }).count).toBe(0);
  });

  test.each([
    [{ gap: -1 }, 'INVALID_VALUE'],
    [{ gap: 1.5 }, 'INVALID_VALUE'],
    [{ gap: [1, 1, 1] }, 'INVALID_VALUE'],
    [{ gap: '2' }, 'INVALID_TYPE'],
    [{ gap: null }, 'INVALID_TYPE'],
    [{ gap: 1, connectivity: 4 }, 'UNSUPPORTED'],
    [{ gap: 1, connectivity: Adjacency.circular(2) }, 'UNSUPPORTED'],
    [{ gap: 300, join: 'equal' }, 'TOO_LARGE'],
  ])('refuses %j', (options, code) => {
    expect(() => labelWithGap(row(...new Array(400).fill(1)), options)).toThrow(coded(code));
  });
});

test('measure, the async forms and the scanner take a gap', async () => {
  for (const { image, gap, connectivity, join } of fc.sample(cases, { seed: 2, numRuns: 20 })) {
    const wanted = label(image, { connectivity, join });
    expectSameTable(measure(image, { gap, join }), wanted);
    expectSameTable(await measureAsync(image, { gap, join }), wanted);
    expectSameLabeling(await labelAsync(image, { gap, join, threads: 3 }), wanted);
    const scanner = new ComponentScanner({
      width: image.width,
      height: image.depth && image.height,
      gap,
      join,
    });
    const areas = [...scanner.push(image.data), ...scanner.end()].map(({ area }) => area);
    expect(Uint32Array.from(areas).sort()).toEqual(wanted.stats.area.slice(1).sort());
  }
});

test('a gap may be longer than any Adjacency', () => {
  const data = new Uint8Array(1002 * 1002);
  data[0] = data[data.length - 1] = 1;
  const countWith = (gap) => measure({ data, width: 1002, height: 1002 }, { gap }).count;
  expect([1000, [999, 1000], [1000, 999]].map(countWith)).toEqual([1, 2, 2]);
});
