import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { above, distanceTransform, label, peaks, splitTouching, watershed } from '../../lib';
import { expectCode } from '../support/errors.js';
import { draw, generate, noise, random, show } from '../support/images.js';
import { anyConnectivity, balls, overlap, smallShapes } from './scenes.js';

const PLANE = { width: 120, height: 90 };
const PAIR = [
  [35, 45, 0, 20],
  [69, 45, 0, 20],
];

/** Checks that each ball comes back as one component. */
function expectBalls(shape, all, spacing = [1, 1, 1]) {
  const mask = { ...balls(shape, all, spacing), spacing: spacing.slice(0, shape.depth ? 3 : 2) };
  expect(label(mask).count).toBe(1);
  const found = splitTouching(mask);
  expect(found.count).toBe(all.length);
  for (const ball of all) {
    const part = found.at(...spacing.map((size, axis) => Math.round(ball[axis] / size))).label;
    const pixels = found.labels.map((value) => Number(value === part));
    expect(overlap(pixels, balls(shape, [ball], spacing).data)).toBeGreaterThan(0.9);
  }
}

/** An ellipsoid cut by pairs of planes: bars, wedges, plates and polygons. */
function convexShape(shape, next) {
  const direction = () => {
    const way = [next() - 0.5, (next() - 0.5) * next() ** 2, shape.depth ? (next() - 0.5) * next() : 0];
    if (next() < 0.5) [way[0], way[1]] = [way[1], way[0]];
    return way.map((part) => part / Math.hypot(...way));
  };
  const centre = [shape.width, shape.height, shape.depth ?? 0].map((extent) => extent * (0.3 + 0.4 * next()));
  const slabs = Array.from({ length: 1 + 3 * next() }, () => [
    ...direction(),
    1 + (shape.width / 4) * next() ** 2,
  ]);
  const [radius, isRounded] = [shape.width * (0.1 + next()), next() < 0.5];
  return generate(shape, (x, y, z) => {
    const [dx, dy, dz] = [x - centre[0], y - centre[1], z - centre[2]];
    let reach = (dx * dx + dy * dy + dz * dz) / radius ** 2;
    for (const [a, b, c, half] of slabs) {
      const across = ((a * dx + b * dy + c * dz) / half) ** 2;
      reach = isRounded ? reach + across : Math.max(reach, across);
    }
    return reach <= 1;
  });
}

describe('splitTouching', () => {
  test('separates a clump of discs of different sizes', () => {
    expectBalls(PLANE, [...PAIR, [88, 66, 0, 11], [52, 19, 0, 12], [13, 60, 0, 8]]);
  });

  test('separates balls in a volume with thick slices', () => {
    const all = [
      [20, 20, 18, 15],
      [24, 22, 45, 15],
    ];
    expectBalls({ width: 44, height: 44, depth: 32 }, all, [1, 1, 2]);
  });

  test('leaves a tilted bar whole, alone or against a disc', () => {
    const [cos, sin] = [Math.cos(Math.PI / 45), Math.sin(Math.PI / 45)];
    const inBar = (x, y) =>
      Math.abs((x - 100) * cos + (y - 30) * sin) <= 90 && Math.abs((y - 30) * cos - (x - 100) * sin) <= 5.25;
    const shape = { width: 240, height: 70 };
    expect(splitTouching(generate(shape, inBar)).count).toBe(1);
    const withDisc = generate(shape, (x, y) => inBar(x, y) || Math.hypot(x - 208, y - 37) <= 20);
    expect(splitTouching(withDisc).count).toBeLessThanOrEqual(2);
  });

  test.each([
    ['an image', { width: 90, height: 70 }, 400],
    ['a volume', { width: 30, height: 26, depth: 22 }, 150],
  ])(
    'splits no convex shape in %s, at any size, angle and spacing, even across the border',
    (_, shape, numRuns) => {
      const property = fc.property(fc.nat(), (seed) => {
        const next = random(seed);
        const spacing = (shape.depth ? [1, 1, 1] : [1, 1]).map(() => (seed % 3 === 0 ? 1 + 2 * next() : 1));
        const mask = { ...convexShape(shape, next), spacing };
        const connectivity = anyConnectivity(shape, next);
        expect(splitTouching(mask, { connectivity }).count).toBe(label(mask, { connectivity }).count);
      });
      fc.assert(property, { numRuns });
    },
  );

  test('splits two discs that just overlap, at any size and angle', () => {
    const property = fc.property(fc.nat(), (seed) => {
      const next = random(seed);
      const [radius, angle, x, y] = [5 + 15 * next(), 7 * next(), 60 + next(), 45 + next()];
      const [dx, dy] = [0.9 * radius * Math.cos(angle), 0.9 * radius * Math.sin(angle)];
      const pair = [1, -1].map((side) => [x + side * dx, y + side * dy, 0, radius]);
      expect(splitTouching(balls(PLANE, pair)).count).toBe(2);
    });
    fc.assert(property);
  });

  test.each([
    [1, 1],
    [1, 1.5],
  ])('cuts where a watershed of the distances does, with pixels of %d × %d', (x, y) => {
    const mask = { ...balls(PLANE, [...PAIR, [88, 66, 0, 11], [52, 19, 0, 12]], [x, y, 1]), spacing: [x, y] };
    const distances = distanceTransform(mask);
    const markers = peaks(distances, { minProminence: 2 });
    const basins = watershed(distances, { markers, mask, invert: true, connectivity: 8 });
    const parts = splitTouching({ ...mask, spacing: undefined }, { spacing: [x, y], minProminence: 2 });
    expect(parts.labels).toEqual(label(basins, { join: 'equal' }).labels);
  });

  test('cuts only necks that are narrower than the parts by minProminence', () => {
    // The discs have a radius of 20, and their neck one of 11.
    expect(splitTouching(balls(PLANE, PAIR), { minProminence: 8 }).count).toBe(2);
    expect(splitTouching(balls(PLANE, PAIR), { minProminence: 10 }).count).toBe(1);
    const fine = { ...balls(PLANE, PAIR), spacing: [0.01, 0.01] };
    expect(splitTouching(fine).count).toBe(2);
    expect(splitTouching(fine, { minProminence: 0.1 }).count).toBe(1);
  });

  test('divides components into connected parts, numbered by first pixel, and loses no pixel', () => {
    const property = fc.property(
      smallShapes,
      fc.constantFrom(0.3, 0.7, 0.9, 1),
      fc.nat(),
      (shape, density, seed) => {
        const mask = noise(shape, density, seed);
        const connectivity = anyConnectivity(shape, random(seed));
        const parts = splitTouching(mask, { connectivity, minProminence: seed % 2 });
        const recounted = label(parts, { connectivity, join: 'equal' });
        expect(parts.toMask()).toEqual(mask);
        expect([parts.count, parts.labels]).toEqual([recounted.count, recounted.labels]);
        const whole = splitTouching(mask, { connectivity, minProminence: Infinity });
        expect(whole.labels).toEqual(label(mask, { connectivity }).labels);
      },
    );
    fc.assert(property, { numRuns: 300 });
  });

  test('takes criteria, and joins across corners as label does', () => {
    expect(show(splitTouching(draw('9119', '1911'), { criteria: above(5) }))).toEqual(['1..2', '.1..']);
  });

  test('refuses a negative minProminence', () => {
    expectCode(() => splitTouching(draw('#'), { minProminence: -1 }), 'INVALID_VALUE', /minProminence/);
  });
});
