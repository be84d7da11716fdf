import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ConvexPeel, persistence } from '../../lib/index.js';
import { expectCode } from '../support/errors.js';
import { draw } from '../support/images.js';

// Gift wrapping, in exact integers.
function wrap(points) {
  const exact = (value) => BigInt(value * 2 ** 70);
  const cross = (a, b, c) =>
    (exact(b.x) - exact(a.x)) * (exact(c.y) - exact(a.y)) -
    (exact(b.y) - exact(a.y)) * (exact(c.x) - exact(a.x));
  const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  const hull = points.toSorted((a, b) => a.y - b.y || a.x - b.x).slice(0, 1);
  for (const from of hull) {
    const next = points.reduce((best, point) => {
      const turn = cross(from, best, point);
      return turn < 0 || (turn === 0n && distance(from, point) > distance(from, best)) ? point : best;
    });
    if (distance(next, hull[0]) > 0) hull.push(next);
  }
  return hull;
}

const peelOf = (points) =>
  new ConvexPeel(
    points.map(({ x }) => x),
    points.map(({ y }) => y),
  );

describe('ConvexPeel', () => {
  test.each([
    ['a small grid with many repeats', fc.record({ x: fc.nat(3), y: fc.nat(3) })],
    ['a larger grid', fc.record({ x: fc.nat(20), y: fc.nat(20) })],
    ['a line', fc.nat(50).map((step) => ({ x: step / 10, y: step / 10 }))],
    ['a line, but for rounding', fc.nat(50).map((step) => ({ x: step / 10, y: 0.3 * step + 0.7 }))],
  ])('peels %s as exact gift wrapping does', (_, point) => {
    const property = fc.property(fc.array(point, { maxLength: 80, size: 'max' }), (points) => {
      const peel = peelOf(points);
      for (const left = [...points]; left.length > 0; peel.peel()) {
        const hull = wrap(left);
        expect([peel.count, peel.hull]).toEqual([left.length, hull]);
        expect(peel.centroid.y).toBeCloseTo(left.reduce((sum, { y }) => sum + y, 0) / left.length, 10);
        expect(peel.area).toBeGreaterThanOrEqual(0);
        for (const corner of hull) left.splice(left.indexOf(corner), 1);
      }
      expect(peel.peel()).toMatchObject({
        count: 0,
        hull: [],
        area: 0,
        perimeter: 0,
        centroid: { x: NaN, y: NaN },
      });
      expect(peel.reset().hull).toEqual(wrap(points));
    });
    fc.assert(property, { numRuns: 30 });
  });

  test('measures a triangle far from the origin, a line and a point', () => {
    const far = 2 ** 40;
    expect(new ConvexPeel([far, far + 4, far], [far, far, far + 3])).toMatchObject({
      area: 6,
      perimeter: 12,
    });
    expect(new ConvexPeel([0, 3, 6], [0, 4, 8])).toMatchObject({ area: 0, perimeter: 20 });
    expect(new ConvexPeel([2, 2], [1, 1])).toMatchObject({ hull: [{ x: 2, y: 1 }], area: 0, perimeter: 0 });
  });

  test('stops as soon as the fraction is reached', () => {
    const peel = new ConvexPeel(new Float64Array(100), new Float64Array(100));
    expect([0.5, 0.9, 0.07, 1e-9].map((fraction) => peel.peelTo(fraction).count)).toEqual([50, 50, 7, 0]);
  });

  test('resets for its statistics, and stays at the last fraction', () => {
    const peel = new ConvexPeel([0, 1, 2, 3, 4, 5, 9, 20], new Uint8Array(8)).peelTo(0.1);
    expect(peel.stats([0.8, 0.5])).toEqual([
      { depth: 0.8, area: 0, perimeter: 16, centroid: { x: 4, y: 0 } },
      { depth: 0.5, area: 0, perimeter: 6, centroid: { x: 3.5, y: 0 } },
    ]);
    expect(peel.count).toBe(4);
  });

  test('builds from a diagram, with the infinite pair closed', () => {
    expect(new ConvexPeel(persistence(draw('152978'))).hull).toEqual([
      { x: 2, y: 5 },
      { x: 7, y: 8 },
      { x: 1, y: 9 },
    ]);
  });

  test('refuses bad points and fractions', () => {
    expectCode(() => new ConvexPeel([1], [1, 2]), 'LENGTH_MISMATCH');
    expectCode(() => new ConvexPeel([1], [Infinity]), 'INVALID_VALUE', /y\[0\]/);
    for (const fraction of [0, 1, NaN])
      expectCode(() => new ConvexPeel([], []).peelTo(fraction), 'INVALID_VALUE');
    expectCode(() => new ConvexPeel([], []).stats([0.5, 0.5]), 'INVALID_VALUE', /decreasing/);
  });
});
