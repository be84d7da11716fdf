import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Landscape, persistence, trajectories } from '../../lib/index.js';
import { expectCode } from '../support/errors.js';
import { draw } from '../support/images.js';

describe('Landscape', () => {
  test('gives the tents in order of height, at depths in any order', () => {
    const place = fc.integer({ min: -12, max: 12 }).map((tenths) => tenths / 10);
    const pairs = fc.array(fc.tuple(place, place).map((pair) => pair.sort((a, b) => a - b)));
    const property = fc.property(pairs, place, fc.array(fc.nat(6)), (intervals, t, depths) => {
      const tents = intervals.map(([birth, death]) => Math.max(0, Math.min(t - birth, death - t)));
      tents.sort((a, b) => b - a);
      const landscape = new Landscape(...[0, 1].map((end) => intervals.map((pair) => pair[end])));
      expect(landscape.evaluate(t, depths)).toEqual(depths.map((depth) => tents[depth] ?? 0));
    });
    fc.assert(property, { numRuns: 1000 });
  });

  test('finds the few tents that stand among thousands, and none at infinity', () => {
    const birth = Array.from({ length: 4096 }, (_, row) => (row * 1237) % 4096);
    const death = birth.map((start, row) => start + (row % 500 === 0 ? 3000 : row % 7));
    const landscape = new Landscape(birth, death);
    const depths = [0, 1, 2, 5, 9, 4096];
    for (const t of [-Infinity, 0, 0.5, 1500, 2047.5, 4095, 6000, Infinity]) {
      const tents = birth.map((start, row) => Math.max(0, Math.min(t - start, death[row] - t)));
      tents.sort((a, b) => b - a);
      expect(landscape.evaluate(t, depths)).toEqual(depths.map((depth) => tents[depth] ?? 0));
    }
  });

  test('says what to do with the columns of a diagram', () => {
    const { birth, death } = persistence(draw('152978'));
    expectCode(() => new Landscape(birth, death), 'INVALID_VALUE', /persistence whole/);
    expectCode(() => new Landscape(birth.slice(1), death.slice(1)), 'INVALID_VALUE', /persistence whole/);
  });

  test('measures triangles as geometry does', () => {
    const [top, second, flat] = new Landscape([0, 6], [10, 8]).stats([0, 1, 2 ** 50], 11);
    const near = (value) => expect.closeTo(value, 10);
    expect(top).toEqual({
      depth: 0,
      area: 25,
      perimeter: near(10 * Math.SQRT2),
      centroid: { x: near(5), y: near(5 / 3) },
    });
    expect(second).toEqual({
      depth: 1,
      area: 1,
      perimeter: near(8 + 2 * Math.SQRT2),
      centroid: { x: near(7), y: near(1 / 3) },
    });
    expect(flat).toEqual({ depth: 2 ** 50, area: 0, perimeter: 10, centroid: { x: 5, y: 0 } });
  });

  test('is zero without pairs', () => {
    expect(new Landscape([], []).stats([0])).toEqual([
      { depth: 0, area: 0, perimeter: 0, centroid: { x: 0, y: 0 } },
    ]);
  });

  test('builds from either kind of result', () => {
    const image = draw('152978');
    const statsOf = (...source) => new Landscape(...source).stats([0, 1, 2]);
    expect(statsOf(persistence(image))).toEqual(statsOf([1, 2, 7], [9, 5, 8]));
    expect(statsOf(persistence(image, { direction: 'dark' }))).toEqual(statsOf([1, 2, 7], [9, 5, 9]));
    expect(statsOf(trajectories(image, { steps: 9 }))).toEqual(statsOf([1, 3, 8], [9, 5, 8]));
  });

  test('refuses bad pairs, depths and samples', () => {
    expectCode(() => new Landscape([1], []), 'LENGTH_MISMATCH');
    expectCode(() => new Landscape([2], [1]), 'INVALID_VALUE', /death\[0\]/);
    expectCode(() => new Landscape([NaN], [1]), 'INVALID_VALUE', /birth\[0\]/);
    expectCode(() => new Landscape({ birth: [0], death: [Infinity] }), 'INVALID_VALUE', /finite/);
    expectCode(() => new Landscape([1]), 'INVALID_TYPE');
    expectCode(() => new Landscape([0], [1]).evaluate(0, [-1]), 'INVALID_VALUE');
    expectCode(() => new Landscape([0], [1]).stats([0], 1), 'INVALID_VALUE');
  });
});
