import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  blur,
  borderPixels,
  canny,
  closing,
  dilate,
  distanceTransform,
  erode,
  fillHoles,
  gradient,
  horizon,
  hysteresis,
  opening,
  otsu,
  otsuThreshold,
  sauvola,
  subtractBackground,
} from '../../lib';
import { overlap } from '../masks/mask-models.js';
import { generate } from '../support/images.js';
import { corpus, peer } from './support.js';

const python = peer('masks.py', 'scipy', 'skimage');

async function expectSame({ data }, answer, tolerance = 0) {
  const expected = await answer;
  expect(data.length).toBe(expected.length);
  const differs = (value, index) => !(Math.abs(value - expected[index]) <= tolerance * Math.max(value, 1));
  expect(data.findIndex(differs), 'the first pixel that differs').toBe(-1);
}

describe.each(corpus('grey', 'grey3d'))('$name', ({ image }) => {
  const isVolume = image.depth !== undefined;

  test("Otsu's threshold is scikit-image's", async () => {
    expect(otsuThreshold(image)).toBe(await python.call('otsu', image));
  });

  test("Otsu's threshold within a mask is scikit-image's of those pixels", async () => {
    const mask = otsu(image);
    expect(otsuThreshold(image, { mask })).toBe(await python.call('masked_otsu', image, mask));
  });

  test("the blur is SciPy's", async () => {
    for (const sigmas of isVolume
      ? [[1, 2.5, 0.6]]
      : [
          [1, 1],
          [0.3, 12.4],
        ])
      await expectSame(blur(image, sigmas), python.call('blur', image, sigmas), 2 ** -19);
  });

  test.each(['bright', 'dark'])("the top-hat for %s objects is SciPy's", async (direction) => {
    const levelled = subtractBackground(image, 17, { direction });
    await expectSame(levelled, python.call('top_hat', image, 17, direction));
  });

  test.each(Object.entries({ dilation: dilate, erosion: erode, opening, closing }))(
    "the %s is scikit-image's",
    async (name, morph) => {
      const mask = otsu(image);
      for (const radius of isVolume ? [2] : [1, 7])
        await expectSame(morph(mask, radius), python.call('morph', mask, name, radius));
    },
  );

  test("Sauvola's mask is scikit-image's", async () => {
    await expectSame(sauvola(image), python.call('sauvola', image, 15, 0.2));
    if (!isVolume)
      await expectSame(sauvola(image, { window: 75, k: 0.35 }), python.call('sauvola', image, 75, 0.35));
  });

  test("hysteresis is SciPy's propagation", async () => {
    const lower = otsuThreshold(image);
    await expectSame(
      hysteresis(image, lower, lower + 50),
      python.call('hysteresis', image, lower, lower + 50),
    );
  });

  test("filled holes are SciPy's", async () => {
    await expectSame(fillHoles(otsu(image)), python.call('fill_holes', otsu(image)));
  });

  test("distances are SciPy's, to the last bit at unit spacing", async () => {
    const mask = fillHoles(otsu(image));
    const [unit, spacing] = [
      [1, 1, 1],
      [0.7, 1.3, 2.9],
    ].map((sizes) => sizes.slice(0, isVolume ? 3 : 2));
    await expectSame(distanceTransform(mask), python.call('distances', mask, unit));
    await expectSame(
      distanceTransform({ ...mask, spacing }),
      python.call('distances', mask, spacing),
      2 ** -23,
    );
  });

  test("borders are scikit-image's", async () => {
    await expectSame(borderPixels(otsu(image), { output: 'mask' }), python.call('borders', otsu(image)));
  });

  test("the gradient is SciPy's", async () => {
    await expectSame(gradient(image, { sigma: 1.5 }), python.call('gradient', image, 1.5), 2 ** -23);
  });

  // scikit-image interpolates between neighbours where we take the nearest, so the two cannot be equal.
  test.skipIf(isVolume)("Canny's edges overlap scikit-image's", async () => {
    const expected = await python.call('canny', image, 2, [3, 6]);
    const share = overlap(canny(image, { sigma: 2, thresholds: [3, 6] }).data, expected);
    expect(share).toBeGreaterThan(0.75);
  });
});

test('horizon finds a known limb between a photograph of stars and a textured planet', () => {
  const [sky, ground] = ['hubble-grey', 'tissue-grey'].map((name) => corpus(name)[0].image);
  const limbAt = (x) => Math.ceil(800 - Math.sqrt(600 ** 2 - (x - 200) ** 2));
  const picture = generate(ground, (x, y) =>
    y < limbAt(x) ? sky.data[x + y * sky.width] : ground.data[x + y * ground.width],
  );
  const points = horizon(picture, { threshold: 50 });
  expect(points.filter(({ x, y }) => y === limbAt(x)).length / ground.width).toBeGreaterThan(0.9);
});

const casesFile = process.env.ISLETS_UPSTREAM_CASES;

describe.skipIf(!casesFile)("the horizon cases of UWCubeSat's found", () => {
  const cases = casesFile ? JSON.parse(readFileSync(casesFile, 'utf8')).horizonEdge : [];
  test.each(cases)('$name', ({ image: rows, threshold, borderLength, offset, expected }) => {
    const image = { data: Uint8Array.from(rows.flat()), width: rows[0].length, height: rows.length };
    expect(horizon(image, { threshold, borderLength, offset }).map(({ x, y }) => [x, y])).toEqual(
      expected.points,
    );
  });
});
