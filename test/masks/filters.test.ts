import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blur, label, otsu, subtractBackground } from '../../lib';
import { generate, random } from '../support/images.js';
import { images, positionOf, shapes, sidesOf } from './mask-models.js';

// Wide and tall enough for the vector loops, and for what they leave over.
const longShapes = fc.oneof(
  shapes,
  fc.record({ width: fc.integer({ min: 30, max: 140 }), height: fc.integer({ min: 1, max: 9 }) }),
);
const triples = (...choices) => fc.array(fc.constantFrom(...choices), { minLength: 3, maxLength: 3 });
const forAxes = (image, values) => values.slice(0, image.depth === undefined ? 2 : 3);
const withoutNodata = ({ data, nodata }) =>
  Array.from(data, (value) => (value === nodata ? Number.NaN : value));
const gappyImages = fc
  .tuple(images(100, longShapes), fc.constantFrom(undefined, 0))
  .map(([image, nodata]) => ({ ...image, nodata }));

/** Replaces each value by `reduce(its line along an axis, its place there, the axis)`, for each axis in turn. */
function filterAxes(image, start, reduce) {
  let values = start;
  let stride = 1;
  sidesOf(image).forEach((length, axis) => {
    const before = values;
    values = before.map((_, index) => {
      const at = positionOf(image, index)[axis];
      return reduce((place) => before[index + (place - at) * stride], length, at, axis);
    });
    stride *= length;
  });
  return values;
}

function blurModel(image, sigmas) {
  const gaussian = (values) =>
    filterAxes(image, values, (valueAt, length, at, axis) => {
      const radius = Math.round(4 * (sigmas[axis] ?? 0));
      let [total, weights] = [0, 0];
      for (let step = -radius; step <= radius; step++) {
        let place = at + step;
        while (place < 0 || place >= length) place = place < 0 ? -1 - place : 2 * length - 1 - place;
        const weight = step === 0 ? 1 : Math.exp(-((step / sigmas[axis]) ** 2) / 2);
        total += weight * valueAt(place);
        weights += weight;
      }
      return total / weights;
    });
  const values = withoutNodata(image);
  const sums = gaussian(values.map((value) => value || 0));
  const shares = gaussian(values.map((value) => Number(!Number.isNaN(value))));
  return values.map((value, index) => (Number.isNaN(value) ? value : sums[index] / shares[index]));
}

describe('blur', () => {
  test('is the reflected Gaussian of the known pixels, in the units of spacing', () => {
    fc.assert(
      fc.property(gappyImages, triples(0, 0.1, 0.5, 1, 3.5), triples(1, 0.5, 2), (image, sigmas, sizes) => {
        const [sigma, spacing] = [forAxes(image, sigmas), forAxes(image, sizes)];
        const { data } = blur({ ...image, spacing }, sigma);
        const expected = blurModel(
          image,
          sigma.map((length, axis) => length / spacing[axis]),
        );
        const differs = (value, index) =>
          Number.isNaN(value) ? !Number.isNaN(data[index]) : !(Math.abs(value - data[index]) < 1e-4);
        expect(expected.findIndex(differs)).toBe(-1);
      }),
    );
  });

  test('takes one sigma for every axis, and spacing as an option', () => {
    const image = generate({ width: 9, height: 8, depth: 7 }, random(1), Float32Array);
    expect(blur({ ...image, spacing: [9, 9, 9] }, 2, { spacing: [1, 2, 4] }).data).toEqual(
      blur(image, [2, 1, 0.5]).data,
    );
  });

  test('tends to the mean', () => {
    const { data } = blur({ data: Uint8Array.of(0, 0, 0, 0, 0, 60), width: 3, height: 2 }, 100_000);
    for (const value of data) expect(value).toBeCloseTo(10, 3);
  });
});

function topHatModel(image, reaches, sign) {
  const values = withoutNodata(image).map((value) => sign * value);
  const spread = (from, pick, none) => {
    const known = from.map((value, index) => (Number.isNaN(values[index]) ? none : value));
    return filterAxes(image, known, (valueAt, length, at, axis) => {
      let best = none;
      for (let place = 0; place < length; place++) {
        if (Math.abs(place - at) <= (reaches[axis] ?? 0)) best = pick(best, valueAt(place));
      }
      return best;
    });
  };
  const opened = spread(spread(values, Math.min, Infinity), Math.max, -Infinity);
  return values.map((value, index) => value - opened[index] + 0);
}

describe('subtractBackground', () => {
  test('is the top-hat of the known pixels by a box, in the units of spacing', () => {
    const radii = fc.constantFrom(0.5, 1, 2, 3.2, 7, 50, 1e300);
    fc.assert(
      fc.property(gappyImages, radii, triples(1, 0.5, 2), fc.boolean(), (image, radius, sizes, isDark) => {
        const spacing = forAxes(image, sizes);
        const { data } = subtractBackground(image, radius, {
          spacing,
          direction: isDark ? 'dark' : 'bright',
        });
        const reaches = spacing.map((size) => Math.ceil(radius / size));
        expect([...data].join()).toBe(topHatModel(image, reaches, isDark ? -1 : 1).join());
      }),
      { numRuns: 200 },
    );
  });

  test('keeps small differences between large integers', () => {
    const data = Uint32Array.of(0, 0, 1, 0, 0).map((value) => value + 4e9);
    expect([...subtractBackground({ data, width: 5, height: 1 }, 1).data]).toEqual([0, 0, 1, 0, 0]);
  });

  test.each([
    ['bright', 1],
    ['dark', -1],
  ])('lets one threshold find %s discs under light from one side', (direction, sign) => {
    const isDisc = (x, y) => Math.hypot((x % 40) - 20, (y % 40) - 20) < 9;
    const shape = { width: 200, height: 120 };
    const image = generate(shape, (x, y) => 50 + 0.7 * x + sign * 40 * Number(isDisc(x, y)));
    const found = otsu(subtractBackground(image, 10, { direction }));
    expect(label(otsu(image)).count).not.toBe(15);
    expect(found.data.join()).toBe(generate(shape, isDisc).data.join());
  });
});
