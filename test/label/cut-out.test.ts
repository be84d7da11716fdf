import { expect, test } from 'vitest';
import { fromLabels, label } from '../../lib';
import { draw, generate } from '../support/images';
import { expectSameArray } from './support';

const indicesOf = ({ labels }, wanted) => [...labels.keys()].filter((index) => labels[index] === wanted);
const diagonals = (side = 60) => label(generate({ width: side, height: side }, (x, y) => (x + y) % 3 === 0));

test.each([
  ['diagonal lines', diagonals],
  [
    'ids scattered through a volume, around a block',
    () =>
      fromLabels(
        generate({ width: 12, height: 9, depth: 8 }, (x, y, z) => (x < 3 ? 99 : (7 * x + 3 * y + z) % 41)),
      ),
  ],
])('pixels() is right each time that every component is asked: %s', (_, make) => {
  const labeling = make();
  for (const one of [...labeling, ...labeling]) {
    const pixels = one.pixels();
    expectSameArray(pixels, indicesOf(labeling, one.label));
    pixels.fill(0);
  }
});

test('asking every component reads each label a few times, however the boxes overlap', () => {
  const labeling = diagonals(150);
  let reads = 0;
  const counted = new Proxy(labeling.labels, {
    get(labels, key) {
      if (key !== 'length') reads++;
      return labels[key];
    },
  });
  Object.defineProperty(labeling, 'data', { value: counted });
  for (const one of labeling) one.pixels();
  expect(reads / labeling.labels.length).toBeGreaterThan(1);
  expect(reads / labeling.labels.length).toBeLessThan(5);
});

test.each([false, true])(
  'pixels() follows erased labels and narrowed bounds, after a walk: %s',
  (hasWalked) => {
    const labeling = diagonals();
    const walk = () => [...labeling].map((one) => one.pixels());
    if (hasWalked) walk();
    labeling.labels[indicesOf(labeling, 20)[3]] = 0;
    expectSameArray(walk()[19], indicesOf(labeling, 20));
    const narrowed = labeling.get(21);
    narrowed.bounds.height = 2;
    expectSameArray(narrowed.pixels(), indicesOf(labeling, 21).slice(0, 2));
  },
);

test('long runs are cut out as short ones are', () => {
  const image = generate({ width: 150, height: 2 }, (x, y) => (y === 1 || x > 145 ? 1 + x : 0), Float32Array);
  const one = label(image).get(1);
  expectSameArray(one.crop(image).data, image.data);
  expectSameArray(one.mask().data, image.data.map(Math.sign));
});

test('a cut-out lies where its box does', () => {
  const place = { unit: 'm', crs: 'EPSG:32633', transform: [100, 2, 1, 900, 0, -3] };
  const map = { ...draw('....', '..#.'), ...place, nodata: 9 };
  const one = label(map).get(1);
  const moved = { ...place, transform: [105, 2, 1, 897, 0, -3] };
  expect(one.mask()).toMatchObject(moved);
  expect(one.crop(map)).toMatchObject({ ...moved, nodata: 9 });

  const affine = [2, 0, 0, 10, 0, 0, 3, 20, 0, -4, 0, 30, 0, 0, 0, 1];
  const volume = generate({ width: 2, height: 3, depth: 4 }, (x, y, z) => x === 1 && y === 2 && z === 3);
  const voxel = label({ ...volume, affine }).get(1);
  expect(voxel.mask().affine).toEqual([2, 0, 0, 12, 0, 0, 3, 29, 0, -4, 0, 22, 0, 0, 0, 1]);
});
