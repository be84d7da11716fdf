import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Adjacency, borderPixels, distanceTransform, fillHoles, surfaceBorderPixels } from '../../lib';
import { pixelComponents } from '../support/flood-fill.js';
import { draw, generate, noise, show } from '../support/images.js';
import { images, neighbours, offsetsOf, positionOf, sidesOf, sum, volumeShapes } from './mask-models.js';

const connectivities = (image) => (image.depth === undefined ? [4, 8] : [6, 18, 26]);
const unclamped = (data) => (data instanceof Uint8ClampedArray ? Uint8Array.from(data) : data);

describe('fillHoles', () => {
  const rings = draw('.#..####.##', '#.#.#..#.#.', '.#..####.##');

  test('fills what is enclosed, even by a diagonal wall, and leaves bays', () => {
    expect(show(fillHoles(rings))).toEqual(['.1..1111.11', '111.1111.1.', '.1..1111.11']);
    expect(show(fillHoles(rings, { connectivity: 8 }))[1]).toBe('1.1.1111.1.');
    expect(show(fillHoles(rings, { maxArea: 1 }))[1]).toBe('111.1..1.1.');
  });

  test('equals a flood fill', () => {
    fc.assert(
      fc.property(images(3), fc.constantFrom(0, 1, 2.5, Infinity), (image, maxArea) => {
        const axes = (image.depth ?? 1) === 1 ? [0, 1] : [0, 1, 2];
        const isInner = (index) =>
          axes.every((axis) => ![0, sidesOf(image)[axis] - 1].includes(positionOf(image, index)[axis]));
        for (const connectivity of connectivities(image)) {
          const holes = pixelComponents(image, connectivity, (index) => !image.data[index])
            .filter((gap) => gap.length <= maxArea && gap.every(isInner))
            .flat();
          const expected = Uint8Array.from(image.data, (value, index) => value > 0 || holes.includes(index));
          expect(fillHoles(image, { maxArea, connectivity }).data).toEqual(expected);
        }
      }),
    );
  });
});

describe('borderPixels', () => {
  test("gives a mask's inner contour, or both sides of it, and ignores the image's edge", () => {
    const image = draw('777..', '777..');
    expect(show(borderPixels(image))).toEqual(['..7..', '..7..']);
    expect(show(borderPixels(image, { output: 'mask' }))).toEqual(['..11.', '..11.']);
  });

  test('uses an adjacency one way, as listed', () => {
    const connectivity = Adjacency.fromOffsets([
      [2, 0],
      [-9, 0],
      [0, 9],
    ]);
    expect(show(borderPixels(draw('111222'), { connectivity }))).toEqual(['.11...']);
  });

  test('equals a look at every neighbour, and keeps the element type', () => {
    fc.assert(
      fc.property(images(2), (image) => {
        const data = image.data.map((value) => value * 9);
        for (const connectivity of connectivities(image)) {
          const offsets = offsetsOf(image, connectivity);
          const mask = Uint8Array.from(data, (value, index) =>
            neighbours(image, index, offsets).some((other) => data[other] !== value),
          );
          expect(borderPixels({ ...image, data }, { connectivity, output: 'mask' }).data).toEqual(mask);
          const values = data.map((value, index) => value * mask[index]);
          expect(borderPixels({ ...image, data }, { connectivity }).data).toEqual(unclamped(values));
        }
      }),
    );
  });
});

describe('surfaceBorderPixels', () => {
  test('finds the rim of a sheet and the corners of a cube', () => {
    const count = (depth) => sum(surfaceBorderPixels(generate({ width: 5, height: 5, depth }, () => 1)).data);
    expect([count(1), count(5)]).toEqual([16, 8]);
  });

  test('equals a count of neighbours', () => {
    fc.assert(
      fc.property(images(9, volumeShapes), (volume) => {
        const offsets = offsetsOf(volume, 18);
        const expected = volume.data.map((value, index) =>
          neighbours(volume, index, offsets).filter((other) => volume.data[other]).length < 7 ? value : 0,
        );
        expect(surfaceBorderPixels({ ...volume, spacing: [1, 2, 9] }).data).toEqual(unclamped(expected));
      }),
    );
  });
});

function largestError(image) {
  const spacing = [...(image.spacing ?? [1, 1]), 1];
  const place = (index) => positionOf(image, index).map((at, axis) => at * spacing[axis]);
  const zeros = [...image.data.keys()].filter((index) => !image.data[index]).map(place);
  return distanceTransform(image).data.reduce((largest, found, index) => {
    const [x, y, z] = place(index);
    let least = Infinity;
    for (const zero of zeros)
      least = Math.min(least, (x - zero[0]) ** 2 + (y - zero[1]) ** 2 + (z - zero[2]) ** 2);
    const expected = Math.fround(Math.sqrt(least));
    return found === expected ? largest : Math.max(largest, Math.abs(found / expected - 1));
  }, 0);
}

describe('distanceTransform', () => {
  const longShapes = fc.constantFrom(
    { width: 300, height: 12 },
    { width: 90, height: 90 },
    { width: 3, height: 200, depth: 3 },
    { width: 200, height: 4, depth: 3 },
  );
  const sparseMasks = fc
    .tuple(longShapes, fc.constantFrom(0.99, 0.998, 0.9995), fc.integer())
    .map((args) => noise(...args));
  const masks = fc.oneof(images(3), sparseMasks);

  test('equals brute force to the last bit', () => {
    fc.assert(
      fc.property(masks, (mask) => {
        expect(largestError(mask)).toBe(0);
      }),
    );
  });

  test('honours spacing', () => {
    const size = fc.integer({ min: 1, max: 5000 }).map((hundredths) => hundredths / 100);
    fc.assert(
      fc.property(masks, fc.tuple(size, size, size), (mask, sizes) => {
        const spacing = sizes.slice(0, mask.depth === undefined ? 2 : 3);
        expect(largestError({ ...mask, spacing })).toBeLessThanOrEqual(2 ** -23);
      }),
    );
  });

  test('is exact far inside a disc, where many parabolas are lowest', () => {
    const ring = generate(
      { width: 150, height: 150 },
      (x, y) => Math.round(Math.hypot(x - 75, y - 74)) !== 72,
    );
    expect(largestError(ring)).toBe(0);
  });

  test('is infinite with no background, and survives any spacing', () => {
    expect([...distanceTransform(draw('##')).data]).toEqual([Infinity, Infinity]);
    const spacing = [Number.MAX_VALUE, Number.MIN_VALUE];
    expect([...distanceTransform({ ...draw('.#', '##'), spacing }).data]).toEqual([0, Infinity, 0, Infinity]);
  });
});
