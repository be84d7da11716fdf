import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { label, peaks, watershed } from '../../lib';
import { expectCode } from '../support/errors.js';
import { draw, generate, random, show } from '../support/images.js';
import { minimaModel, neighboursWithin, pixelsOf, SQUARED_REACH, watershedModel } from './flood-models.js';
import { anyConnectivity, smallScenes, somePixels } from './scenes.js';

/** `chooseSeeds` returns the options that name the seeds, and the [pixel, label] pairs that they stand for. */
function agreesWithModel(chooseSeeds) {
  const property = fc.property(
    smallScenes,
    fc.boolean(),
    fc.boolean(),
    ({ image, seed }, invert, isMasked) => {
      const next = random(seed + 1);
      const connectivity = anyConnectivity(image, next);
      const mask = isMasked ? generate(image, () => Number(next() < 0.8)) : undefined;
      const isInside = (pixel) => !mask || mask.data[pixel] === 1;
      const neighbours = neighboursWithin(image, SQUARED_REACH[connectivity], isInside);
      const orient = (value) => (invert ? 0 - value : value);
      const heights = Array.from(image.data, orient);
      const chosen = chooseSeeds({ image, next, connectivity, isInside, neighbours, heights });
      fc.pre(chosen !== undefined);

      const found = watershed(image, { ...chosen.options, mask, invert, connectivity });
      const wanted = watershedModel(heights, neighbours, chosen.seeds);
      expect([...found.labels]).toEqual(wanted.labels);
      expect([...found.cost.data]).toEqual(wanted.cost.map(orient));
      expect(found.cost.data.byteLength).toBe(image.data.byteLength);
      expect(found.count).toBe(Math.max(0, ...wanted.labels));
      expect([...found].map(({ value }) => value)).toEqual(chosen.ids ?? Array(found.count).fill(undefined));
    },
  );
  fc.assert(property, { numRuns: 150 });
}

/** Labels [pixel, id] pairs by the rank of their ids. */
function ranked(markers) {
  const ids = [...new Set(markers.map(([, id]) => id))].sort((a, b) => a - b);
  return { ids, seeds: markers.map(([pixel, id]) => [pixel, ids.indexOf(id) + 1]) };
}

describe('watershed agrees with a plain flood', () => {
  test.each([undefined, 0, 1.5, Math.sqrt(3), 2, 3.7, Infinity])('from minima of radius %s', (radius) => {
    agreesWithModel(({ image, heights, neighbours, isInside }) => ({
      options: { radius },
      seeds: minimaModel(image, heights, neighbours, radius ?? 1.1, isInside).map((p, place) => [
        p,
        place + 1,
      ]),
    }));
  });

  test('from a seed mask', () => {
    agreesWithModel(({ image, next, connectivity, isInside }) => {
      const seeds = generate(image, () => Number(next() < 0.15));
      const groups = label(seeds, {
        connectivity,
        criteria: (pixel) => seeds.data[pixel] && isInside(pixel),
      });
      return {
        options: { seeds },
        seeds: [...groups.labels.entries()].filter(([, group]) => group !== 0),
      };
    });
  });

  test('from an image of markers', () => {
    agreesWithModel(({ image, next, isInside }) => {
      const ids = [-4, 1, 2, 9, 2_000_000_000];
      const markers = generate(image, () => ids[Math.floor(next() * 40)] ?? 0, Int32Array);
      const marked = [...markers.data.entries()].filter(([pixel, id]) => id !== 0 && isInside(pixel));
      return { options: { markers }, ...ranked(marked) };
    });
  });

  test('from a list of markers', () => {
    agreesWithModel(({ image, next, isInside }) => {
      const markers = somePixels(image, Math.floor(next() * 6), next);
      const marked = markers.map((pixel, place) => [pixel, place + 1]).filter(([pixel]) => isInside(pixel));
      return { options: { markers }, ...ranked(marked) };
    });
  });

  test('from object and background seeds', () => {
    agreesWithModel(({ image, next, isInside }) => {
      const background = somePixels(image, 6, next);
      const object = background.splice(0, background.length >> 1);
      if (object.length === 0) return undefined;
      const seeds = [...object.map((pixel) => [pixel, 1]), ...background.map((pixel) => [pixel, 0])];
      return {
        options: { object: [...object, object[0]], background: Uint32Array.from(background) },
        seeds: seeds.filter(([pixel]) => isInside(pixel)),
      };
    });
  });
});

describe('watershed', () => {
  const valleys = draw('2159412', '3269523');

  test('shares a flat strip evenly between markers at its ends', () => {
    expect(show(watershed(draw('..........'), { markers: [0, 9] }))).toEqual(['1111122222']);
    const column = { data: new Float32Array(10), width: 1, height: 10 };
    expect([...watershed(column, { markers: [0, 9] }).stats.area]).toEqual([0, 5, 5]);
  });

  test.each([
    [Uint8Array, 255],
    [Uint16Array, 65535],
    [Uint32Array, 2 ** 32 - 1],
    [Float64Array, Infinity],
  ])('spreads from a marker on the highest value of its type (%#)', (ArrayClass, highest) => {
    const { labels, cost } = watershed(
      { data: ArrayClass.of(highest, 0, 1, 2), width: 2, height: 2 },
      { markers: [0] },
    );
    expect([...labels]).toEqual([1, 1, 1, 1]);
    expect([...cost.data]).toEqual(Array(4).fill(highest));
  });

  test('flows across faces unless told otherwise', () => {
    expect(watershed(draw('19', '91')).count).toBe(2);
    expect(watershed(draw('19', '91'), { connectivity: 8 }).count).toBe(1);
    expect(watershed({ ...draw('19', '91'), height: 1, depth: 2 }).count).toBe(2);
  });

  test('takes points as markers, and labels them in their order', () => {
    const markers = [
      { x: 5, y: 0, value: 1 },
      { x: 1, y: 1 },
    ];
    expect(show(watershed(valleys, { markers }))).toEqual(['2221111', '2221111']);
    const volume = generate({ width: 2, height: 3, depth: 4 }, () => 0);
    expect(watershed(volume, { markers: [0, { x: 1, y: 2, z: 3 }] }).labels[23]).toBe(2);
  });

  test('takes peaks as markers, the most prominent first', () => {
    const hills = draw('1521394', '1310273');
    expect(show(watershed(hills, { markers: peaks(hills), invert: true }))).toEqual(['2221111', '2221111']);
  });

  test('gives a Labeling that keeps spacing and, through selections, the ids', () => {
    const basins = watershed({ ...valleys, spacing: [2, 3] }, { markers: draw('.7...3.', '.......') });
    expect([basins.spacing, basins.cost.spacing]).toEqual([
      [2, 3],
      [2, 3],
    ]);
    expect(basins.at(0, 0)).toMatchObject({ label: 2, value: 7, area: 6 });
    expect(basins.filter(({ label }) => label === 2).get(1).value).toBe(7);
  });

  test('finds one basin in a large flat image, however large the radius', () => {
    const flat = generate({ width: 400, height: 300 }, () => 5);
    expect(watershed(flat, { radius: 1e9 }).stats.area[1]).toBe(pixelsOf(flat).length);
  });

  test.each([
    ['INVALID_VALUE', /radius/, { radius: -1 }],
    ['INVALID_VALUE', /radius/, { radius: Number.NaN }],
    ['INVALID_VALUE', /markers\[1\].*0 to 13/, { markers: [0, 14] }],
    ['INVALID_VALUE', /markers\[0\]/, { markers: [0.5] }],
    ['INVALID_VALUE', /markers\[0\]\.x/, { markers: [{ x: 7, y: 0 }] }],
    ['INVALID_VALUE', /markers\[0\]\.z/, { markers: [{ x: 0, y: 0, z: 1 }] }],
    ['INVALID_VALUE', /pixel 8 is listed twice/, { markers: [8, 2, { x: 1, y: 1 }] }],
    ['INVALID_VALUE', /whole numbers.*pixel 0/, { markers: generate(valleys, () => 0.5, Float32Array) }],
    ['INVALID_VALUE', /whole numbers/, { markers: generate(valleys, () => Number.NaN, Float32Array) }],
    ['INVALID_VALUE', /both have pixel 3/, { object: [1, 3], background: [3] }],
    ['INVALID_VALUE', /background to be at least one/, { object: [1], background: [] }],
    ['INVALID_VALUE', /connectivity/, { connectivity: 6 }],
    ['INVALID_TYPE', /background/, { object: [1] }],
    ['INVALID_TYPE', /object/, { background: [1] }],
    ['INVALID_TYPE', /markers\[0\]/, { markers: [[1, 1]] }],
    ['INVALID_TYPE', /invert/, { invert: 1 }],
    ['SHAPE_MISMATCH', /mask/, { mask: draw('#') }],
    ['SHAPE_MISMATCH', /seeds/, { seeds: draw('#') }],
    ['SHAPE_MISMATCH', /markers/, { markers: draw('#') }],
    ['UNSUPPORTED', /radius and markers/, { radius: 2, markers: [0] }],
    ['UNSUPPORTED', /seeds and object/, { seeds: valleys, object: [0], background: [1] }],
  ])('refuses bad options with %s %s', (code, message, options) => {
    expectCode(() => watershed(valleys, options), code, message);
  });
});
