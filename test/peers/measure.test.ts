import { describe, expect, test } from 'vitest';
import { above, fromLabels, label, outlines, properties } from '../../lib';
import { signedArea } from '../measure/support';
import { generate, noise, random } from '../support/images';
import { corpus, peer } from './support';

const python = peer('measure.py', 'skimage', 'shapely');

const COMMON = [
  'equivalentDiameter',
  'extent',
  'majorAxis',
  'minorAxis',
  'euler',
  'min',
  'max',
  'mean',
  'sum',
  'median',
  'std',
  'weightedCentroidX',
  'weightedCentroidY',
];
const FLAT = [
  ...COMMON,
  'area',
  'perimeter',
  'eccentricity',
  'orientation',
  'convexArea',
  'solidity',
  'maxFeret',
];
const SOLID = [...COMMON, 'volume', 'middleAxis', 'weightedCentroidZ'];

// scikit-image takes milliseconds for a component, so by default each image gives an even sample of them.
const MOST_COMPONENTS = Number(process.env.ISLETS_MOST_COMPONENTS ?? 250);

function sampleOf(labeling) {
  const stride = Math.ceil(labeling.count / MOST_COMPONENTS);
  const largest = labeling.largest().label;
  return labeling.filter((component) => component.label % stride === 0 || component.label === largest);
}

function agrees(name, ours, theirs, eccentricity) {
  // A square root near 0 magnifies rounding.
  if (name.endsWith('Axis') || name === 'eccentricity')
    return Math.abs(ours ** 2 - theirs ** 2) <= 1e-9 * (1 + theirs ** 2);
  if (name !== 'orientation') return Math.abs(ours - theirs) <= 1e-9 * (1 + Math.abs(theirs));
  // A round shape has no direction, ±π/2 are one direction, and scikit-image 0.19 mirrors an exact diagonal.
  const isMirrored = Math.abs(theirs) === Math.PI / 4 && Math.abs(ours + theirs) < 1e-9;
  return eccentricity < 1e-6 || isMirrored || Math.abs(Math.sin(ours - theirs)) < 1e-7;
}

async function expectRegionprops(labeling, intensity) {
  const names = labeling.depth ? SOLID : FLAT;
  const ours = properties(labeling, names, { intensity });
  const theirs = await python.call('region_properties', labeling, intensity, names);
  for (const name of names) {
    expect(theirs[name].length).toBe(labeling.count);
    const differences = Array.from(theirs[name], (value, index) => [
      index + 1,
      ours[name][index + 1],
      value,
    ]).filter(([id, our, their]) => !agrees(name, our, their, ours.eccentricity?.[id]));
    expect(differences.slice(0, 5), name).toEqual([]);
  }
}

function speckle(shape) {
  const next = random(1);
  return generate(shape, () => 1 + 255 * next());
}

describe('properties equal regionprops', () => {
  test.each(corpus('real', 'noise-d10-g1', 'noise-d50-g4', 'head'))('$name', async ({ image }) => {
    await expectRegionprops(sampleOf(label(image)), speckle(image));
  });

  test.each(corpus('posterized'))('$name, whose components touch', async ({ image }) => {
    await expectRegionprops(sampleOf(label(image, { join: 'equal' })), speckle(image));
  });

  test.each(corpus('atlas'))('$name, by id', async ({ image }) => {
    await expectRegionprops(fromLabels(image), speckle(image));
  });

  test.each(corpus('coins-grey'))('$name, with its own intensities', async ({ image }) => {
    await expectRegionprops(label(image, { criteria: above(110) }), image);
  });

  test('scattered ids', async () => {
    const next = random(2);
    const image = generate({ width: 60, height: 50 }, () => (next() < 0.25 ? 256 * next() : 0));
    await expectRegionprops(fromLabels(image), speckle(image));
  });
});

describe('Shapely finds outlines valid', () => {
  const patch = (image, side) =>
    generate({ width: side, height: side }, (x, y) => image.data[x + image.width * y]);
  const cases = [
    ...corpus('document', 'gravel', 'vessels').map(({ name, image }) => [name, label(patch(image, 300))]),
    ...corpus('posterized').map(({ name, image }) => [name, fromLabels(patch(image, 150))]),
    ...[0.4, 0.6, 0.8].map((density) => [
      `noise of ${density}`,
      label(noise({ width: 90, height: 90 }, density, 1)),
    ]),
  ];
  const inspect = (traced) => python.call('inspect_features', traced.toGeoJSON());

  test.each(cases)('%s', async (_, labeling) => {
    const exact = outlines(labeling);
    expect(exact.count).toBeGreaterThan(0);
    expect(await inspect(exact)).toEqual({
      faults: [],
      area: [...labeling.stats.area.subarray(1)],
      hullArea: Array.from(exact, ({ hull }) => signedArea(hull)),
      rectangleArea: Array.from(exact, ({ rectangle }) =>
        expect.closeTo(rectangle.width * rectangle.height, 6),
      ),
    });
    for (const simplify of [0.8, 2, 50]) {
      expect((await inspect(outlines(labeling, { simplify }))).faults).toEqual([]);
    }
  });
});
