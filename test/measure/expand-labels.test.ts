import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expandLabels, fromLabels } from '../../lib';
import { expectCode } from '../support/errors';
import { draw, generate, random, show } from '../support/images';
import { anyLabelings, drawn, recount } from './support';

/** The pixels that have neither one of their nearest labels nor, beyond the distance, 0. */
function faultsOf(labeling, distance, [sx, sy, sz]) {
  const { labels, width, height, depth } = labeling;
  const grown = expandLabels(labeling, distance, { spacing: depth ? [sx, sy, sz] : [sx, sy] });
  expect(grown.stats).toEqual(recount(grown));
  const places = Array.from(labels, (id, index) => ({
    id,
    x: sx * (index % width),
    y: sy * (Math.floor(index / width) % height),
    z: sz * Math.floor(index / width / height),
  }));
  const sources = places.filter(({ id }) => id);
  return places.filter(({ x, y, z }, index) => {
    let least = Infinity;
    let toOwn = Infinity;
    for (const source of sources) {
      const squared = (x - source.x) ** 2 + (y - source.y) ** 2 + (z - source.z) ** 2;
      least = Math.min(least, squared);
      if (source.id === grown.labels[index]) toOwn = Math.min(toOwn, squared);
    }
    return sources.length > 0 && Math.sqrt(least) <= distance ? toOwn !== least : grown.labels[index] !== 0;
  });
}

const SPACINGS = [
  [1, 1, 1],
  [0.5, 0.5, 0.5],
  [0.5, 2, 1.25],
  [3, 0.125, 0.25],
];

test('components grow until they meet, and keep their values', () => {
  const grown = expandLabels(drawn('........', '.4....7.', '........'), 2);
  expect(show(grown)).toEqual(['111..222', '11112222', '111..222']);
  expect([...grown.values]).toEqual([0, 4, 7]);
});

test("the distance is in the image's unit", () => {
  const dot = fromLabels({ ...draw('.....', '..1..', '.....'), spacing: [0.5, 2] });
  expect(show(expandLabels(dot, 1))).toEqual(['.....', '11111', '.....']);
  expect(expandLabels(dot, 1).spacing).toEqual([0.5, 2]);
});

test('equals a search of all labelled pixels', () => {
  const distances = fc.constantFrom(0, 0.9, 1, Math.SQRT2, Math.sqrt(3), 2.5, 5, 30, Infinity);
  fc.assert(
    fc.property(anyLabelings, distances, fc.constantFrom(...SPACINGS), (labeling, distance, spacing) => {
      expect(faultsOf(labeling, distance, spacing)).toEqual([]);
    }),
    { numRuns: 300 },
  );
});

test.each([
  { width: 300, height: 40 },
  { width: 3, height: 900 },
  { width: 40, height: 45, depth: 6 },
  { width: 2, height: 600, depth: 2 },
  { width: 2, height: 2, depth: 600 },
  { width: 2000, height: 1 },
])('and so it does from a few far apart in %j', (shape) => {
  const next = random(shape.width);
  const sparse = fromLabels(generate(shape, () => (next() < 0.002 ? 1 + 200 * next() : 0)));
  for (const spacing of SPACINGS) {
    for (const distance of [7, 40, 127.9, 128, Infinity])
      expect(faultsOf(sparse, distance, spacing)).toEqual([]);
  }
});

test('says what is wrong with a request', () => {
  expectCode(() => expandLabels(drawn('1')), 'INVALID_TYPE', /distance/);
  for (const distance of [-1, Number.NaN])
    expectCode(() => expandLabels(drawn('1'), distance), 'INVALID_VALUE', /distance/);
});
