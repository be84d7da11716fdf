import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { above, label, splitTouching } from '../../lib';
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

  test('leaves an ellipse whole, at any size and angle', () => {
    const property = fc.property(fc.nat(), (seed) => {
      const next = random(seed);
      const [long, angle, centre] = [6 + next() * 36, next() * Math.PI, 44 + next()];
      const short = long * (0.3 + 0.7 * next());
      const ellipse = generate(PLANE, (x, y) => {
        const along = (x - centre) * Math.cos(angle) + (y - centre) * Math.sin(angle);
        const across = (y - centre) * Math.cos(angle) - (x - centre) * Math.sin(angle);
        return Number(Math.hypot(along / long, across / short) <= 1);
      });
      expect(splitTouching(ellipse).count).toBe(1);
    });
    fc.assert(property);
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
