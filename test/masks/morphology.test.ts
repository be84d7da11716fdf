import fc from 'fast-check';
import { expect, test } from 'vitest';
import { closing, dilate, erode, opening } from '../../lib';
import { draw, generate, noise, show } from '../support/images.js';
import { positionOf, shapes } from './mask-models.js';

/** Gives `value` to every pixel within `radius` of one that has it. */
function spread(mask, value, radius, [sizeX, sizeY, sizeZ = 1]) {
  const sources = [...mask.data.keys()]
    .filter((index) => mask.data[index] === value)
    .map((index) => positionOf(mask, index));
  const isNear = (x, y, z) =>
    sources.some(
      (at) =>
        ((at[0] - x) * sizeX) ** 2 + ((at[1] - y) * sizeY) ** 2 + ((at[2] - z) * sizeZ) ** 2 <= radius ** 2,
    );
  return generate(mask, (x, y, z) => (isNear(x, y, z) ? value : 1 - value));
}

function expectDefinitions(mask, radius, spacing) {
  const grown = spread(mask, 1, radius, spacing);
  const shrunk = spread(mask, 0, radius, spacing);
  const expected = [grown, shrunk, spread(shrunk, 1, radius, spacing), spread(grown, 0, radius, spacing)];
  [dilate, erode, opening, closing].forEach((operation, index) => {
    expect(operation({ ...mask, spacing }, radius).data.join(''), operation.name).toBe(
      expected[index].data.join(''),
    );
  });
}

test('a radius of 1 is a cross, and 1.5 a square', () => {
  const dot = draw('....', '.#..', '....');
  expect(show(dilate(dot, 1))).toEqual(['.1..', '111.', '.1..']);
  expect(show(dilate(dot, 1.5))).toEqual(['111.', '111.', '111.']);
});

test("the image's edge wears nothing away", () => {
  expect(show(erode(draw('####.', '####.'), 2))).toEqual(['11...', '11...']);
});

test('each operation equals its definition', () => {
  const wide = fc.record({
    width: fc.constantFrom(61, 63, 64, 65, 127, 128, 200),
    height: fc.integer({ min: 1, max: 4 }),
  });
  fc.assert(
    fc.property(
      fc.oneof(shapes, wide),
      fc.constantFrom(0.003, 0.03, 0.5, 0.97, 0.997),
      fc.integer(),
      fc.constantFrom(0, 0.9, 1, 1.5, 2, 3, 5, 13, 40, 70, 1e200),
      fc.array(fc.constantFrom(1, 1, 0.5, 3), { minLength: 3, maxLength: 3 }),
      (shape, density, seed, radius, sizes) => {
        expectDefinitions(noise(shape, density, seed), radius, sizes.slice(0, 'depth' in shape ? 3 : 2));
      },
    ),
    { numRuns: 300 },
  );
});

test.each([
  ['across bands of rows', { width: 70, height: 600 }, 25],
  ['too large for chords', { width: 30, height: 60, depth: 60 }, 39],
])('a ball %s is still exact', (_, shape, radius) => {
  const dots = generate(shape, (x, y, z) => x === 2 && y % 250 === 3 && z === 0);
  const spacing = 'depth' in shape ? [1, 1, 1] : [1, 1];
  const { data } = spread(dots, 1, radius, spacing);
  expect(dilate(dots, radius).data.join('')).toBe(data.join(''));
  const flip = (values) => values.map((value) => 1 - value);
  expect(erode({ ...dots, data: flip(dots.data) }, radius).data.join('')).toBe(flip(data).join(''));
});

test('rounding does not shorten the radius', () => {
  expect(show(dilate(draw('#....'), 0.3, { spacing: [0.1, 0.1] }))).toEqual(['1111.']);
  const corner = generate({ width: 2, height: 2, depth: 2 }, (x, y, z) => x + y + z === 0);
  expect(dilate(corner, Math.sqrt(3)).data[7]).toBe(1);
});
