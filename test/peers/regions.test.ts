import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import {
  background,
  below,
  distanceTransform,
  fillHoles,
  gradient,
  label,
  minimumSpanningForest,
  orientedGeodesicStar,
  otsu,
  splitTouching,
  threshold,
  watershed,
} from '../../lib';
import { overlap } from '../regions/scenes.js';
import { generate, random } from '../support/images.js';
import { corpus, peer } from './support.js';

const python = peer('regions.py', 'scipy', 'skimage');
const [{ image: coins }] = corpus('coins-grey');
const [{ image: head }] = corpus('head-grey');

const countEqual = (a, b) => a.reduce((count, value, pixel) => count + Number(value === b[pixel]), 0);
const highest = (values) => values.reduce((most, value) => Math.max(most, value));

function scatteredMarkers(image) {
  const next = random(1);
  let id = 0;
  return generate(image, () => (next() < 200 / image.data.length ? ++id : 0), Int32Array);
}

describe.each([...corpus('grey', 'grey3d'), { name: 'the gradient of coins-grey', image: gradient(coins) }])(
  'watershed of $name',
  ({ image }) => {
    test("has scikit-image's number of basins", async () => {
      expect(watershed(image).count).toBe(highest(await python.call('basins', image)));
    });

    test("has the cost of scikit-image's reconstruction", async () => {
      const markers = scatteredMarkers(image);
      const wanted = await python.call('lowest_passes', image, markers);
      expect(countEqual(watershed(image, { markers }).cost.data, wanted)).toBe(image.data.length);
    });
  },
);

describe('the coins', () => {
  const known = python.call('coins', coins).then((data) => label({ ...coins, data }));

  test("are all found by the manual's recipe", async () => {
    const raw = { width: coins.width, height: coins.height, channels: 1 };
    const light = await sharp(coins.data, { raw }).greyscale().blur(30).raw().toBuffer();
    const levelled = { ...coins, data: Int16Array.from(coins.data, (value, pixel) => value - light[pixel]) };
    const found = splitTouching(fillHoles(otsu(levelled))).removeSmall({ minArea: 200 });
    const truth = await known;
    expect([found.count, truth.count]).toEqual([24, 24]);
    const hit = [...found].map(
      ({ centroid }) => truth.at(Math.round(centroid.x), Math.round(centroid.y)).label,
    );
    expect(new Set(hit).size).toBe(24);
    expect(overlap(found.labels, truth.labels)).toBeGreaterThan(0.95);
  });

  test('are split again after they have been thickened until they touch', async () => {
    const gaps = distanceTransform({
      ...coins,
      data: (await known).labels.map((value) => Number(value === 0)),
    });
    const clumps = fillHoles(threshold(gaps, below(7)), { maxArea: 20 });
    expect(label(clumps).count).toBeLessThan(24);
    expect(splitTouching(clumps).count).toBe(24);
  });

  test('are cut out by orientedGeodesicStar from a stroke on each', async () => {
    const truth = await known;
    const object = [...truth].flatMap(({ centroid }) =>
      Array.from({ length: 21 }, (_, step) => ({
        x: Math.round(centroid.x) + step - 10,
        y: Math.round(centroid.y),
      })),
    );
    const topRow = Array.from({ length: coins.width }, (_, x) => x);
    const found = orientedGeodesicStar(coins, { object, background: topRow, alpha: 0.5 });
    expect(overlap(found.data, truth.labels)).toBeGreaterThan(0.9);
  });

  test("lie outside the largest region of the neighbours' forest", async () => {
    const ground = minimumSpanningForest(coins, 25_000, { connectivity: 4 }).keepLargest();
    const rest = ground.labels.map((value) => 1 - value);
    expect(overlap(rest, (await known).labels)).toBeGreaterThan(0.75);
  });
});

test("minimumSpanningForest is SciPy's single linkage", async () => {
  // Gradients at three scales are real numbers, so the two need not agree on ties.
  const planes = [1, 2, 4].map((sigma) => gradient(coins, { sigma }).data);
  const [width, height] = [80, 50];
  const data = Float64Array.from({ length: width * height * 3 }, (_, sample) => {
    const pixel = Math.floor(sample / 3);
    return planes[sample % 3][(pixel % width) + coins.width * (30 + Math.floor(pixel / width))];
  });
  const features = { data, width, height, channels: 3 };
  for (const regions of [2, 30, 1500]) {
    const theirs = [...(await python.call('single_linkage', features, regions))];
    const inOrder = [...new Set(theirs)];
    expect([...minimumSpanningForest(features, regions).labels]).toEqual(
      theirs.map((id) => inOrder.indexOf(id) + 1),
    );
  }
});

test('background tells the air around a head from the brain', async () => {
  const slice = head.width * head.height;
  const slab = (volume) => ({ ...volume, depth: 24, data: volume.data.subarray(80 * slice, 104 * slice) });
  const air = await python.call('air', slab(head));
  const brain = slab(corpus('atlas')[0].image).data;
  // Bone and fluid are as dark as air, so only these two have a known answer.
  const found = background(slab(head)).data.map((value, pixel) => (air[pixel] || brain[pixel] ? value : 0));
  expect(overlap(found, air)).toBeGreaterThan(0.9);
});
