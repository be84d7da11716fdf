import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { orientedGeodesicStar } from '../../lib';
import { expectCode } from '../support/errors.js';
import { draw, generate, random } from '../support/images.js';
import { sizeOf, starModel } from './flood-models.js';
import { balls, overlap, photograph, smallScenes, somePixels } from './scenes.js';

function forRandomProblems(alphas, betas, check) {
  const property = fc.property(smallScenes, alphas, betas, ({ image, seed }, alpha, beta) => {
    const background = somePixels(image, 2 + (seed % 6), random(seed + 1));
    const object = background.splice(0, background.length >> 1);
    fc.pre(object.length > 0);
    const options = { object, background, alpha, beta };
    check([...orientedGeodesicStar(image, options).data], starModel(image, options), options);
  });
  fc.assert(property, { numRuns: 200 });
}

describe('orientedGeodesicStar', () => {
  // Powers that JavaScript and C++ round alike, so that both break ties between paths the same way.
  const exactBetas = fc.constantFrom(0, 0.5, 1, 2);

  test('agrees with two plain floods', () => {
    forRandomProblems(fc.constantFrom(-1, -0.5, 0, 0.25, 1), exactBetas, (mask, model) => {
      expect(mask).toEqual(model.mask);
    });
  });

  test("keeps every object pixel's geodesic inside the object, and every seed on its side", () => {
    const alphas = fc.integer({ min: -16, max: 16 }).map((sixteenths) => sixteenths / 16);
    forRandomProblems(alphas, exactBetas, (mask, { parents }, { object, background }) => {
      const strays = parents.filter(
        (parent, pixel) => mask[pixel] === 1 && parent >= 0 && mask[parent] === 0,
      );
      expect(strays).toEqual([]);
      expect(object.map((pixel) => mask[pixel])).not.toContain(0);
      expect(background.map((pixel) => mask[pixel])).not.toContain(1);
    });
  });

  test.each([
    { width: 64, height: 64 },
    { width: 32, height: 32, depth: 32 },
  ])('cuts a ball out of noise in %o', (shape) => {
    const centre = { x: shape.width / 2, y: shape.height / 2, z: (shape.depth ?? 0) / 2 };
    const truth = balls(shape, [[centre.x, centre.y, centre.z, shape.width * 0.35]]);
    const seeds = { object: [centre], background: [0, sizeOf(shape) - 1] };
    const found = orientedGeodesicStar(photograph(truth, 60, 180, 30), { ...seeds, alpha: 0.5, beta: 0.3 });
    expect(overlap(found.data, truth.data)).toBeGreaterThan(0.97);
  });

  test('follows a fall in brightness if alpha is positive, and a rise if it is negative', () => {
    const ringed = generate({ width: 41, height: 41 }, (x, y) => {
      const radius = Math.hypot(x - 20, y - 20);
      return radius > 8 && radius <= 15 ? 200 : 50;
    });
    const found = (alpha) =>
      orientedGeodesicStar(ringed, { object: [{ x: 20, y: 20 }], background: [0], alpha }).data;
    expect(overlap(found(0.8), balls(ringed, [[20, 20, 0, 15]]).data)).toBeGreaterThan(0.95);
    expect(overlap(found(-0.8), balls(ringed, [[20, 20, 0, 8]]).data)).toBeGreaterThan(0.95);
  });

  test('defaults to alpha 0 and beta 0.5', () => {
    const next = random(3);
    const image = generate({ width: 14, height: 14 }, () => next() * 256);
    const seeds = { object: [50, 130], background: [0, 90, 195] };
    expect([...orientedGeodesicStar(image, seeds).data]).toEqual(
      starModel(image, { ...seeds, alpha: 0, beta: 0.5 }).mask,
    );
  });

  test.each([
    ['INVALID_VALUE', /alpha/, { alpha: 1.1 }],
    ['INVALID_VALUE', /beta/, { beta: -1 }],
    ['INVALID_VALUE', /beta/, { beta: Number.NaN }],
    ['INVALID_VALUE', /object\[0\]/, { object: [4] }],
    ['INVALID_VALUE', /object to be at least one/, { object: [] }],
    ['INVALID_VALUE', /both have pixel 0/, { background: [0] }],
    ['INVALID_TYPE', /background/, { background: undefined }],
  ])('refuses bad options with %s %s', (code, message, options) => {
    expectCode(
      () => orientedGeodesicStar(draw('12', '34'), { object: [0], background: [3], ...options }),
      code,
      message,
    );
  });
});
