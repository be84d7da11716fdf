import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { canny, fillHoles, gradient, label } from '../../lib';
import { generate, random } from '../support/images.js';
import {
  cube,
  hysteresisModel,
  images,
  indexAt,
  moved,
  offsetsOf,
  overlap,
  positionOf,
  shapes,
  sidesOf,
  sum,
} from './mask-models.js';

/** Correlates with a whole kernel at once, repeating the image's edge. */
function filter(image, radius, weightOf) {
  const taps = cube(image, radius).map((offset) => ({ offset, weight: weightOf(offset) }));
  const sides = sidesOf(image);
  const data = Array.from(image.data, (_, index) => {
    const centre = positionOf(image, index);
    const valueAt = (offset) => {
      const position = moved(centre, offset).map((at, axis) => Math.min(Math.max(at, 0), sides[axis] - 1));
      return image.data[indexAt(image, position)];
    };
    return sum(taps.map(({ offset, weight }) => weight * valueAt(offset)));
  });
  return { ...image, data };
}

function slopes(image, sigma) {
  const radius = Math.round(4 * sigma);
  const bell = (offset) => (sigma ? Math.exp(-((Math.hypot(...offset) / sigma) ** 2) / 2) : 1);
  const total = sum(cube(image, radius).map(bell));
  const blurred = filter(image, radius, (offset) => bell(offset) / total);
  const scale = image.depth === undefined ? 16 : 32;
  const sobel = (axis) => (offset) =>
    offset.reduce((weight, step, other) => weight * (other === axis ? step : 2 - Math.abs(step)), 1 / scale);
  const parts = [0, 1, 2].map((axis) => filter(blurred, 1, sobel(axis)).data);
  return blurred.data.map((_, index) => parts.map((part) => part[index]));
}

function crests(image, sigma) {
  const all = slopes(image, sigma);
  const magnitudes = all.map((slope) => Math.fround(Math.hypot(...slope)));
  const data = all.map((slope, index) => {
    const projection = (offset) =>
      sum(offset.map((step, axis) => step * slope[axis])) / Math.hypot(...offset);
    const [uphill] = offsetsOf(image, 26).sort((a, b) => projection(b) - projection(a));
    const beside = (sign) => magnitudes[indexAt(image, moved(positionOf(image, index), uphill, sign))] ?? 0;
    return magnitudes[index] > beside(1) && magnitudes[index] >= beside(-1) ? magnitudes[index] : 0;
  });
  return { ...image, data };
}

function quantile(sorted, fraction) {
  const rank = fraction * (sorted.length - 1);
  const low = sorted[Math.floor(rank)];
  return low + (sorted[Math.ceil(rank)] - low) * (rank % 1);
}

describe('gradient', () => {
  test('gives the slope of a ramp, in an image and in a volume', () => {
    expect(gradient(generate({ width: 3, height: 3 }, (x, y) => 3 * x + 4 * y)).data[4]).toBe(5);
    const volume = generate({ width: 3, height: 3, depth: 3 }, (x, y, z) => 2 * x + 3 * y + 6 * z);
    expect(gradient(volume).data[13]).toBe(7);
  });

  test('equals a direct convolution', () => {
    fc.assert(
      fc.property(images(120), fc.constantFrom(0, 0.1, 0.5, 0.8), (image, sigma) => {
        const found = gradient(image, { sigma }).data;
        const errors = slopes(image, sigma).map((slope, index) =>
          Math.abs(Math.hypot(...slope) - found[index]),
        );
        expect(Math.max(...errors)).toBeLessThan(1e-5);
      }),
      { numRuns: 50 },
    );
  });
});

describe('canny', () => {
  // Whole numbers would tie often, and the model's rounding would then decide.
  const realImages = fc
    .tuple(
      shapes.filter((shape) => shape.width > 2),
      fc.integer(),
    )
    .map(([shape, seed]) => generate(shape, random(seed), Float64Array));

  test('equals its definition, with quantiles or thresholds', () => {
    fc.assert(
      fc.property(realImages, fc.constantFrom(0, 0.6), (image, sigma) => {
        const thinned = crests(image, sigma);
        const sorted = thinned.data.filter(Boolean).sort((a, b) => a - b);
        const between = (...fractions) =>
          hysteresisModel(thinned, ...fractions.map((at) => quantile(sorted, at)));
        expect(canny(image, { sigma }).data).toEqual(between(0.8, 0.9));
        expect(canny(image, { sigma, quantiles: [0, 1] }).data).toEqual(between(0, 1));
        expect(canny(image, { sigma, thresholds: [0.1, 0.2] }).data).toEqual(
          hysteresisModel(thinned, 0.1, 0.2),
        );
      }),
      { numRuns: 50 },
    );
  });

  test('finds nothing in a flat image, even with thresholds of 0', () => {
    const flat = generate({ width: 9, height: 9 }, () => 0.7, Float64Array);
    expect([sum(canny(flat).data), sum(canny(flat, { thresholds: [0, 0] }).data)]).toEqual([0, 0]);
  });

  test('draws one closed line around a noisy disc', () => {
    const shape = { width: 100, height: 100 };
    const isInside = (x, y) => Math.hypot(x - 50, y - 48) < 35;
    const next = random(1);
    const edges = canny(
      generate(shape, (x, y) => 100 * isInside(x, y) + 30 * next()),
      { thresholds: [10, 20] },
    );
    expect(label(edges).count).toBe(1);
    expect(overlap(fillHoles(edges).data, generate(shape, isInside).data)).toBeGreaterThan(0.95);
  });
});
