import fc from 'fast-check';
import { expect, test } from 'vitest';
import { below, horizon } from '../../lib';
import { pixelComponents } from '../support/flood-fill.js';
import { draw, generate, random } from '../support/images.js';
import { flatShapes, images, positionOf, sum } from './mask-models.js';

function model(image, { threshold, borderLength, offset }) {
  const sides = [image.width, image.height];
  const at = (index) => positionOf(image, index).slice(0, 2);
  const isNearBorder = (index) =>
    at(index).some((k, axis) => k < borderLength || k >= sides[axis] - borderLength);
  const [space] = pixelComponents(image, 8, (index) => image.data[index] < threshold)
    .filter((component) => component.some(isNearBorder))
    .sort((a, b) => b.length - a.length);
  if (!space || space.length === image.data.length) return [];

  const rest = [...image.data.keys()].filter((index) => !space.includes(index));
  const centroid = (pixels, axis) => sum(pixels.map((index) => at(index)[axis])) / pixels.length;
  const gaps = [0, 1].map((axis) => centroid(space, axis) - centroid(rest, axis));
  const along = Number(Math.abs(gaps[1]) > Math.abs(gaps[0]));
  const step = gaps[along] < 0 ? -1 : 1;
  return Array.from({ length: sides[1 - along] }).flatMap((_, line) => {
    const met = space.map(at).flatMap((position) => (position[1 - along] === line ? [position[along]] : []));
    const first = step < 0 ? Math.max(...met) : Math.min(...met);
    if (!(first - step >= 0 && first - step < sides[along])) return [];
    const edge = first - step * (1 + offset);
    return [along ? { x: line, y: edge } : { x: edge, y: line }];
  });
}

test('horizon equals its definition', () => {
  const settings = fc.record({
    threshold: fc.constantFrom(0.5, 1, 2, 3.5),
    borderLength: fc.nat(3),
    offset: fc.constantFrom(0, 0.5, -2),
  });
  fc.assert(
    fc.property(images(9, flatShapes), settings, (image, options) => {
      const expected = model(image, options);
      const { threshold, ...rest } = options;
      expect(horizon(image, options)).toEqual(expected);
      expect(horizon(image, { ...rest, criteria: below(threshold) })).toEqual(expected);
    }),
    { numRuns: 300 },
  );
});

test('horizon follows a limb past stars and dark craters', () => {
  const next = random(1);
  const radiusAt = ({ x, y }) => Math.hypot(x - 100, y - 330);
  const picture = generate({ width: 200, height: 150 }, (x, y) => {
    const isSpeck = next() < 0.01 && Math.abs(radiusAt({ x, y }) - 280) > 3;
    return radiusAt({ x, y }) < 280 !== isSpeck ? 25 : 24;
  });
  const points = horizon(picture);
  expect(points.map(({ x }) => x)).toEqual([...Array(200).keys()]);
  expect(points.filter((point) => Math.abs(radiusAt(point) - 279.4) > 0.6)).toEqual([]);
});

test('horizon averages all channels, and rounds down only for integers', () => {
  const samples = [0, 0, 0, 0, 20, 20, 20, 43, 200, 200, 200, 255];
  const edgeIn = (ArrayClass, options) =>
    horizon({ data: ArrayClass.from(samples), width: 3, height: 1, channels: 4 }, options)[0].x;
  expect(edgeIn(Uint8Array, { threshold: 25 })).toBe(1);
  expect(edgeIn(Uint8Array, { threshold: 25.5 })).toBe(2);
  expect(edgeIn(Float32Array, { threshold: 25.5 })).toBe(1);
  expect(edgeIn(Uint8Array, { criteria: below(25) })).toBe(2);
});

test('horizon finds none in all space, all planet, or around an inland sea', () => {
  for (const image of [draw('..', '..'), draw('##', '##'), draw('###', '#.#', '###')])
    expect(horizon(image, { threshold: 1 })).toEqual([]);
});
