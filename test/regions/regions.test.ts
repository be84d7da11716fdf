// What all the functions that divide an image into regions have in common.
import { describe, expect, test } from 'vitest';
import * as library from '../../lib';
import { expectCode } from '../support/errors.js';
import { ARRAY_CLASSES } from '../support/images.js';
import { balls, EMPTY_IMAGES, photograph } from './scenes.js';

const islets = { ...library };

const seedsFor = ({ data }) =>
  data.length > 0 ? { object: [0], background: [1] } : { object: [], background: [] };

// Each entry gives a function's arguments between the image and the options, and then its options.
const CALLS = [
  ['watershed', () => [{}]],
  ['watershed', (image) => [{ radius: 3, mask: image }]],
  ['watershed', (image) => [{ seeds: image }]],
  ['watershed', (image) => [{ markers: image }]],
  ['watershed', (image) => [seedsFor(image)]],
  ['orientedGeodesicStar', (image) => [seedsFor(image)]],
  ['minimumSpanningForest', () => [2, {}]],
  ['minimumSpanningForest', (image) => [2, { connectivity: image.depth === undefined ? 8 : 6 }]],
  ['background', () => [{}]],
  ['background', (image) => [{ edges: image }]],
  ['splitTouching', () => [{}]],
];

function scene() {
  const discs = [
    [20, 20, 0, 14],
    [45, 24, 0, 14],
  ];
  return photograph(balls({ width: 64, height: 48 }, discs), 0, 90, 30);
}

describe.each(CALLS)('%s (%#)', (name, argumentsFor) => {
  const call = (image, extra = {}, suffix = '') => {
    const rest = argumentsFor(image);
    return islets[name + suffix](image, ...rest.slice(0, -1), { ...rest.at(-1), ...extra });
  };
  const textOf = ({ data }) => data.join();
  const wanted = () => textOf(call(scene(), { threads: 1 }));

  test('gives the same on every element type and thread count, and leaves its input alone', () => {
    for (const [place, ArrayClass] of ARRAY_CLASSES.entries()) {
      const image = { ...scene(), data: ArrayClass.from(scene().data) };
      expect(textOf(call(image, { threads: 1 + (place % 3) }))).toBe(wanted());
      expect(textOf(image)).toBe(textOf(scene()));
    }
  });

  test('works asynchronously on the image as it was', async () => {
    const image = scene();
    const pending = call(image, {}, 'Async');
    image.data.fill(0);
    expect(textOf(await pending)).toBe(wanted());
  });

  test('can be aborted', async () => {
    const controller = new AbortController();
    const pending = call(scene(), { signal: controller.signal }, 'Async');
    controller.abort();
    await expect(pending).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('takes images with no pixels', () => {
    for (const image of EMPTY_IMAGES) {
      const { data, width, height, depth, count = 0 } = call(image);
      expect([data.length, width, height, depth, count]).toEqual([
        0,
        image.width,
        image.height,
        image.depth,
        0,
      ]);
    }
  });

  test('takes a volume of one slice as an image, and passes its place on', () => {
    const result = call({ ...scene(), depth: 1, spacing: [1, 1, 9], unit: 'mm' });
    // A forest's connectivity here depends on the dimensions.
    if (name !== 'minimumSpanningForest') expect(textOf(result)).toBe(wanted());
    expect(result).toMatchObject({ depth: 1, spacing: [1, 1, 9], unit: 'mm' });
  });

  test.skipIf(name === 'splitTouching')('refuses nodata that it would have to flood', () => {
    const image = { data: Int16Array.of(1, 2, -9, 4), width: 2, height: 2, nodata: -9 };
    const masked = argumentsFor(image).at(-1).mask && { mask: { ...image, nodata: undefined } };
    expectCode(() => call(image, masked), 'INVALID_VALUE', /nodata, but pixel 2/);
  });

  test('refuses unknown options', () => {
    expectCode(() => call(scene(), { sigma: 1 }), 'UNKNOWN_OPTION');
  });

  // To splitTouching the image is a mask, in which NaN is background.
  test.skipIf(name === 'splitTouching')('refuses NaN', () => {
    const image = { data: Float32Array.of(1, 2, Number.NaN, 4), width: 2, height: 2 };
    const masked = argumentsFor(image).at(-1).mask && { mask: { ...image, data: Uint8Array.of(1, 1, 1, 1) } };
    expectCode(() => call(image, masked), 'INVALID_VALUE', /NaN/);
  });
});

test.each(['watershed', 'orientedGeodesicStar', 'background'])('%s refuses colour', (name) => {
  const image = { data: new Uint8Array(6), width: 2, height: 1, channels: 3 };
  expectCode(() => islets[name](image), 'UNSUPPORTED', /toGrey/);
});

test.each(['watershed', 'orientedGeodesicStar', 'background'])('%s reads one channel of colour', (name) => {
  const grey = scene();
  const data = Uint8Array.from({ length: 3 * grey.data.length }, (_, at) =>
    at % 3 === 1 ? grey.data[(at - 1) / 3] : at,
  );
  const options = name === 'orientedGeodesicStar' ? { object: [1300], background: [0] } : {};
  const chosen = islets[name]({ ...grey, data, channels: 3 }, { ...options, channel: 1 });
  expect(chosen.data).toEqual(islets[name](grey, options).data);
});

test.each([
  ['watershed', 'mask'],
  ['background', 'edges'],
])('%s applies criteria to its %s, and refuses them alone', (name, option) => {
  const [image, criteria] = [scene(), islets.above(85)];
  const chosen = islets[name](image, { [option]: image, criteria });
  expect(chosen.data).toEqual(islets[name](image, { [option]: islets.threshold(image, criteria) }).data);
  expectCode(() => islets[name](image, { criteria }), 'UNSUPPORTED', /criteria/);
});

test('watershed accepts NaN and nodata outside its mask', () => {
  for (const image of [
    { data: Float32Array.of(1, 2, Number.NaN, 4, 3), width: 5, height: 1 },
    { data: Int16Array.of(1, 2, -9, 4, 3), width: 5, height: 1, nodata: -9 },
  ]) {
    const { labels, cost } = islets.watershed(image, { mask: image });
    expect([...labels]).toEqual([1, 1, 0, 2, 2]);
    expect(cost).toEqual(image);
  }
});

test.each([Infinity, -1e71])('the functions that do arithmetic on values refuse %d', (value) => {
  const image = { data: Float64Array.of(1, value), width: 2, height: 1 };
  expectCode(() => islets.background(image), 'INVALID_VALUE', /pixel 1/);
  expectCode(() => islets.minimumSpanningForest(image, 1), 'INVALID_VALUE', /pixel 1/);
  expectCode(() => islets.orientedGeodesicStar(image, seedsFor(image)), 'INVALID_VALUE', /pixel 1/);
});
