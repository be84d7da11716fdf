import { describe, expect, test } from 'vitest';
import { expandLabels, fillLabelHoles, fromLabels, label, outlines, sieve } from '../../lib';
import { valuesOf } from '../measure/support';
import { generate, random } from '../support/images';
import { corpus, peer } from './support';

const python = peer('maps.py', 'osgeo.gdal', 'skimage', 'shapely');

/** Wavy fields of classes from 1, of which a share of the pixels is drawn at random. */
function fields(side, classes, scale, speckle, seed) {
  const next = random(seed);
  const wave = (a, b) => Math.sin(a / scale + seed + 2 * Math.sin(b / scale / 1.7));
  const classAt = (x, y) => (next() < speckle ? next() : (wave(x, y) * wave(y, x) + 1) / 2.001);
  return generate({ width: side, height: side - 7 }, (x, y) => 1 + classes * classAt(x, y));
}

const [{ image: posterized }] = corpus('posterized');
const patchOf = (image, side) =>
  generate({ width: side, height: side }, (x, y) => image.data[x + image.width * y]);
const differences = (a, b, counts = (_) => true) =>
  a.reduce((total, value, index) => total + Number(value !== b[index] && counts(index)), 0);

describe.each([4, 8])('sieve, %d-connected, agrees wherever GDAL leaves nothing small', (connectivity) => {
  test.each([
    ['a photograph', patchOf(posterized, 500), 20],
    ['speckled fields', fields(300, 6, 20, 0.1, 1), 10],
    ['noise', fields(200, 3, 20, 1, 2), 6],
  ])('%s', async (_, data, minArea) => {
    const options = { join: 'equal', connectivity };
    const before = label(data, options);
    const ours = valuesOf(sieve(before, { minArea, connectivity })).data;
    const theirs = await python.call('sieve', data, minArea, connectivity);
    // GDAL gives up on small components whose largest neighbours are each other.
    const isSettled = (index) =>
      theirs[index] !== data.data[index] || before.stats.area[before.labels[index]] >= minArea;
    expect(differences(data.data, theirs)).toBeGreaterThan(1000);
    expect(differences(ours, theirs, isSettled)).toBe(0);
  });
});

test.each(corpus('stars', 'coins', 'head'))(
  "expandLabels covers scikit-image's pixels in $name",
  async ({ image }) => {
    const labeling = label(image.depth ? image : patchOf(image, Math.min(600, image.width, image.height)));
    for (const distance of [Math.SQRT2, 5, 25]) {
      const theirs = await python.call('expand', labeling, distance);
      const { labels } = expandLabels(labeling, distance);
      expect(differences(labels, theirs, (index) => labels[index] === 0 || theirs[index] === 0)).toBe(0);
      // The labels may differ where two are equally near.
      expect(differences(labels, theirs) / labels.length).toBeLessThan(0.02);
    }
  },
);

test.each(corpus('coins'))("fillLabelHoles equals SciPy's filling of each of $name", async ({ image }) => {
  const labeling = label(image).removeSmall({ minArea: 500 }).clearBorder();
  const { labels } = fillLabelHoles(labeling);
  expect(differences(labels, labeling.labels)).toBeGreaterThan(0);
  expect(differences(labels, await python.call('fill_each', labeling))).toBe(0);
});

describe('Shapely finds shared outlines valid, with no gap and no overlap', () => {
  const shifted = patchOf(posterized, 120);
  const maps = [
    ['a photograph', { ...shifted, data: Uint16Array.from(shifted.data, (value) => value + 1) }],
    ['a checkerboard', generate({ width: 20, height: 20 }, (x, y) => 1 + (((x >> 1) + (y >> 1)) % 2))],
    ['nested rings', generate({ width: 90, height: 90 }, (x, y) => 1 + Math.hypot(x - 40, y - 45) / 1.5)],
    ...[0, 0.01, 0.1, 1].flatMap((speckle) =>
      [2, 3, 9].map((classes) => [
        `${classes} classes with speckle of ${speckle}`,
        fields(speckle < 1 ? 80 : 40, classes, 2 + classes, speckle, classes),
      ]),
    ),
  ];

  test.each(maps)('%s', async (_, image) => {
    const { width, height } = image;
    const whole = { faults: [], sum: width * height, union: width * height, isWhole: true };
    const pieces = label(image, { join: 'equal' });
    for (const labeling of [fromLabels(image), pieces, sieve(pieces, { minArea: 6 })]) {
      for (const simplify of [0, 1, 3, 1000]) {
        const collection = outlines(labeling, { simplify, shared: true }).toGeoJSON();
        expect(await python.call('inspect_coverage', collection, width, height)).toEqual(whole);
      }
    }
  });
});

test.each([
  ['32633', [500_000, 30, 0, 4_100_000, 0, -30]],
  ['4326', [11.5, 0.001, 0, 48.2, 0, -0.001]],
  ['3857', [1000, 8, 6, 2000, -6, 8]],
])('GDAL lays outlines in EPSG:%s back on their pixels', async (code, transform) => {
  const labeling = label({ ...fields(60, 4, 5, 0.05, 1), transform, crs: `EPSG:${code}` }, { join: 'equal' });
  const text = [...outlines(labeling).geoJsonText({ mapCoordinates: true })].join('');
  const burnt = await python.call('burn', text, labeling.width, labeling.height, transform);
  expect(burnt).toEqual({ labels: labeling.labels, code });
});
