import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { label, minimumSpanningForest } from '../../lib';
import { expectCode } from '../support/errors.js';
import { draw, random, show } from '../support/images.js';
import { neighboursWithin, pixelsOf, SQUARED_REACH, sizeOf, squaredDistance } from './flood-models.js';
import { anyConnectivity, smallShapes } from './scenes.js';

function kruskal(image, regions, connectivity) {
  const { data, channels } = image;
  const vectors = pixelsOf(image).map((pixel) => [
    ...data.subarray(pixel * channels, (pixel + 1) * channels),
  ]);
  const edges = neighboursWithin(image, SQUARED_REACH[connectivity] ?? Infinity).flatMap((all, p) =>
    all.filter((q) => q > p).map((q) => [squaredDistance(vectors[p], vectors[q]), p, q]),
  );
  let groups = pixelsOf(image);
  let count = groups.length;
  for (const [, p, q] of edges.sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2])) {
    if (count === regions || groups[p] === groups[q]) continue;
    groups = groups.map((group, _, old) => (group === old[q] ? old[p] : group));
    count--;
  }
  const inOrder = [...new Set(groups)];
  return groups.map((group) => inOrder.indexOf(group) + 1);
}

function randomFeatures(shape, channels, levels, next) {
  const data = Float32Array.from(
    { length: sizeOf(shape) * channels },
    () => Math.round((next() - 0.5) * levels) / 4,
  );
  return { ...shape, data, channels };
}

describe('minimumSpanningForest', () => {
  test.each([
    ['all pixels', () => undefined],
    ['neighbours', anyConnectivity],
  ])("agrees with Kruskal's algorithm over %s, ties included", (_, chooseConnectivity) => {
    const channelCounts = fc.constantFrom(1, 2, 3, 7);
    const levelCounts = fc.constantFrom(2, 5, 12, 1000);
    const property = fc.property(
      smallShapes,
      channelCounts,
      levelCounts,
      fc.nat(),
      (shape, channels, levels, seed) => {
        const next = random(seed);
        const image = randomFeatures(shape, channels, levels, next);
        const regions = 1 + Math.floor(next() ** 2 * sizeOf(shape));
        const connectivity = chooseConnectivity(shape, next);
        const found = minimumSpanningForest(image, regions, { connectivity });
        expect(found.count).toBe(regions);
        expect([...found.labels]).toEqual(kruskal(image, regions, connectivity));
      },
    );
    fc.assert(property, { numRuns: 200 });
  });

  test('is exact on a deep index full of ties', () => {
    const image = randomFeatures({ width: 30, height: 20 }, 2, 45, random(5));
    for (const regions of [7, 150]) {
      expect([...minimumSpanningForest(image, regions).labels]).toEqual(kruskal(image, regions));
    }
  });

  test('lets a region be scattered, unless given a connectivity', () => {
    const image = draw('1199112');
    expect(show(minimumSpanningForest(image, 3))).toEqual(['1122113']);
    expect(show(minimumSpanningForest(image, 3, { connectivity: 4 }))).toEqual(['1122333']);
  });

  test('gives connected regions with a connectivity', () => {
    const image = randomFeatures({ width: 60, height: 50 }, 3, 9, random(1));
    const regions = minimumSpanningForest(image, 400, { connectivity: 4 });
    expect(label(regions, { join: 'equal', connectivity: 4 }).labels).toEqual(regions.labels);
  });

  test('cuts between equal pixels when it must', () => {
    expect(show(minimumSpanningForest(draw('55555'), 3))).toEqual(['11123']);
    expect(show(minimumSpanningForest(draw('55555'), 5))).toEqual(['12345']);
  });

  test('takes features as an image or as bare data', () => {
    const data = Int16Array.of(0, 0, 0, 0, 9, 0, 0, 0, 0, 0, 0, 0, 0, 0, 8);
    for (const features of [data, { data, width: 3, height: 1, channels: 5 }]) {
      expect(show(minimumSpanningForest(draw('119'), 2, { features }))).toEqual(['121']);
    }
  });

  test.each([
    ['INVALID_VALUE', /regions.*1 to 4/, 0, {}],
    ['INVALID_VALUE', /regions.*1 to 4/, 5, {}],
    ['INVALID_TYPE', /regions/, undefined, {}],
    ['INVALID_VALUE', /connectivity/, 2, { connectivity: 26 }],
    ['INVALID_VALUE', /pixel 2 is NaN/, 2, { features: Float32Array.of(0, 0, 0, 0, 0, Number.NaN, 0, 0) }],
    ['LENGTH_MISMATCH', /features/, 2, { features: new Uint8Array(6) }],
    ['LENGTH_MISMATCH', /features/, 2, { features: new Uint8Array(0) }],
    ['SHAPE_MISMATCH', /features/, 2, { features: draw('1234') }],
  ])('refuses bad arguments with %s %s', (code, message, regions, options) => {
    expectCode(() => minimumSpanningForest(draw('12', '34'), regions, options), code, message);
  });
});
