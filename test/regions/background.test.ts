import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { background, canny } from '../../lib';
import { expectCode } from '../support/errors.js';
import { draw, generate, random } from '../support/images.js';
import { backgroundModel } from './flood-models.js';
import { balls, overlap, photograph } from './scenes.js';

const side = (max) => fc.integer({ min: 1, max });
const shapes = fc.oneof(
  fc.record({ width: side(24), height: side(14) }),
  fc.record({ width: side(14), height: side(5), depth: side(4) }),
);

describe('background', () => {
  test('agrees with its definition, with and without smoothing', () => {
    const contrasts = fc.constantFrom(40, 200, 5000);
    const noises = fc.constantFrom(0.002, 0.02, 0.2);
    const property = fc.property(shapes, contrasts, noises, fc.nat(), (shape, contrast, noise, seed) => {
      const next = random(seed);
      // Patches of three greys give several clusters. Real-valued noise keeps rounding from deciding a tie.
      const patch = (x, y, z) => (Math.floor(x / 5) + Math.floor((y + z) / 6)) % 3;
      const image = generate(shape, (x, y, z) => (patch(x, y, z) + next() * noise) * contrast, Float64Array);
      const edges = generate(shape, () => Number(next() < 0.2));
      expect([...background(image, { edges }).data]).toEqual(backgroundModel(image, edges.data));
    });
    fc.assert(property, { numRuns: 100 });
  });

  test('agrees with its definition on plateaus', () => {
    const image = generate({ width: 36, height: 14 }, (x, y) => [10, 40, 22][Math.floor((x + y / 3) / 14)]);
    const edges = generate(image, () => 0);
    expect([...background(image, { edges }).data]).toEqual(backgroundModel(image, edges.data));
  });

  test.each([
    [{ width: 128, height: 128 }, 0.95],
    [{ width: 48, height: 48, depth: 48 }, 0.95],
  ])('finds the noisy ground around a ball in %o', (shape, least) => {
    const ball = balls(shape, [
      [shape.width / 2, shape.height / 2, (shape.depth ?? 0) / 2, shape.width * 0.3],
    ]);
    const image = photograph(ball, 25, 170, 40);
    const found = background(image);
    expect(
      overlap(
        found.data,
        ball.data.map((value) => 1 - value),
      ),
    ).toBeGreaterThan(least);
    expect(background(image, { edges: canny(image) })).toEqual(found);
  });

  test('marks all of a constant image', () => {
    expect([...background(draw('777', '777')).data]).toEqual([1, 1, 1, 1, 1, 1]);
  });

  test('refuses edges of another shape', () => {
    expectCode(() => background(draw('12'), { edges: draw('#') }), 'SHAPE_MISMATCH', /edges/);
  });
});
