import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { Component, Labeling, measure, label as nativeLabel } from '../../lib';
import { label as pureLabel } from '../../lib/pure';
import { expectCode } from '../support/errors';
import { draw, generate, show } from '../support/images';
import { expectSameArray, expectSameLabeling, LABELLERS, patches, problems } from './support';

// biome-ignore format: drawn as it looks
const picture = draw(
  '7.....',
  '..34..',
  '..5.6.',
  '......',
);

describe.each(LABELLERS)('the results of $name', ({ label }) => {
  test('describe each component', () => {
    const result = label(picture);
    expect(result).toBeInstanceOf(Labeling);
    expect(result.get(1)).toBeInstanceOf(Component);
    expect(JSON.parse(JSON.stringify(result))).toEqual([
      {
        label: 1,
        area: 1,
        bounds: { left: 0, top: 0, width: 1, height: 1 },
        centroid: { x: 0, y: 0 },
        touchesBorder: true,
      },
      {
        label: 2,
        area: 4,
        bounds: { left: 2, top: 1, width: 3, height: 2 },
        centroid: { x: 2.75, y: 1.5 },
        touchesBorder: false,
      },
    ]);
  });

  test('describe a volume along z too', () => {
    const volume = generate(
      { width: 3, height: 4, depth: 5 },
      (x, y, z) => x === 1 && y === 2 && z > 0 && z < 3,
    );
    expect({ ...label(volume).at(1, 2, 2) }).toEqual({
      label: 1,
      area: 2,
      bounds: { left: 1, top: 2, front: 1, width: 1, height: 1, depth: 2 },
      centroid: { x: 1, y: 2, z: 1.5 },
      touchesBorder: false,
    });
  });

  test('see each of the six borders', () => {
    for (let voxel = 0; voxel < 27; voxel++) {
      const volume = generate({ width: 3, height: 3, depth: 3 }, (x, y, z) => x + 3 * y + 9 * z === voxel);
      expect(label(volume).get(1).touchesBorder).toBe(voxel !== 13);
    }
  });

  test('measure a wrapped component where its pixels lie', () => {
    const [{ bounds, centroid }] = label(draw('#...#'), { wrap: true });
    expect([bounds.left, bounds.width, centroid.x]).toEqual([0, 5, 2]);
  });

  test('give the value of an equal join, for each channel', () => {
    const values = (image) => [...label(image, { join: 'equal' })].map(({ value }) => value);
    expect(values(draw('77.3'))).toEqual([7, 3]);
    expect(values({ data: Int16Array.of(1, 2, -3, 1, 2, 4), width: 2, height: 1, channels: 3 })).toEqual([
      [1, 2, -3],
      [1, 2, 4],
    ]);
  });

  test('find components by label, position and size', () => {
    const result = label(picture);
    expect([result.at(4, 2).label, result.at(1, 0), result.largest().label]).toEqual([2, undefined, 2]);
    expect(label(draw('#.##.##')).largest().label).toBe(2);
    expect(label(draw('.')).largest()).toBeUndefined();
  });

  test('refuse a label or position that does not exist', () => {
    const result = label(picture);
    for (const wrong of [0, 3, 1.5]) expectCode(() => result.get(wrong), 'INVALID_VALUE', /from 1 to 2/);
    expectCode(() => label(draw('.')).get(1), 'INVALID_VALUE', /there are none/);
    expectCode(() => result.at(6, 0), 'INVALID_VALUE', /x/);
    expectCode(() => result.at(0, -1), 'INVALID_VALUE', /y/);
    expectCode(() => result.at(0, 0, 1), 'INVALID_TYPE', /z/);
    expectCode(() => label({ ...picture, height: 2, depth: 2 }).at(0, 0), 'INVALID_TYPE', /z/);
  });

  test('cut a component out, without others in its box', () => {
    const image = { ...draw('.2..3', '.2...', '.2456'), spacing: [2, 3] };
    const corner = label(image).get(1);
    expect([...corner.pixels()]).toEqual([1, 6, 11, 12, 13, 14]);
    expect(show(corner.mask())).toEqual(['1...', '1...', '1111']);
    expect(show(corner.crop(image))).toEqual(['2...', '2...', '2456']);
    expect(corner.mask().spacing).toEqual([2, 3]);
    expectCode(() => corner.crop(picture), 'SHAPE_MISMATCH');
  });

  test('refuse bounds that have been moved off the image', () => {
    const component = label(picture).get(2);
    component.bounds.width += 2;
    expectCode(() => component.mask(), 'INVALID_VALUE', /bounds\.width/);
    component.bounds.left = -1;
    expectCode(() => component.pixels(), 'INVALID_VALUE', /bounds\.left/);
  });

  test("give bounds that suit sharp's extract", async () => {
    const part = sharp(picture.data, { raw: { width: 6, height: 4, channels: 1 } }).extract(
      label(picture).get(2).bounds,
    );
    expect([...(await part.extractChannel(0).raw().toBuffer())]).toEqual([3, 4, 0, 5, 0, 6]);
  });

  test('are images, even after postMessage', () => {
    const result = label(picture, { connectivity: 4 });
    expect(label(result).count).toBe(2);
    const sent = structuredClone(result);
    expect(label(sent, { join: 'equal' }).count).toBe(3);
    expect(sent.stats).toEqual(result.stats);
  });

  test('keep their table, but give no pixels, once their array is reused', () => {
    const out = new Uint32Array(24);
    const lazy = label(picture, { out, stats: false });
    const eager = label(picture, { out });
    const component = eager.get(2);
    expect(label(picture, { out, connectivity: 4 }).get(3).pixels()).toEqual(Uint32Array.of(16));
    expect(eager.largest().area).toBe(4);
    for (const use of [() => lazy.stats, () => component.mask(), () => eager.at(0, 0), () => label(eager)]) {
      expectCode(use, 'STALE_LABELS');
    }
  });

  test('notice labels that have been overwritten or transferred', () => {
    const lazy = label(picture, { stats: false });
    const eager = label(picture);
    lazy.labels[1] = eager.labels[1] = 3;
    expectCode(() => lazy.stats, 'STALE_LABELS', /0 to 2, but found 3/);
    expectCode(() => eager.sortBySize(), 'STALE_LABELS', /0 to 2, but found 3/);
    structuredClone(eager.labels, { transfer: [eager.labels.buffer] });
    expectCode(() => eager.get(1).pixels(), 'DETACHED');
  });
});

test.each([
  [2, 1],
  [2, 3],
  [3, 2],
])('both back ends cut out and select alike, in %i dimensions, channels: %i', (dimensions, channels) => {
  fc.assert(
    fc.property(problems(dimensions, channels), ({ recipe, options }) => {
      const image = patches(recipe);
      const [native, pure] = [nativeLabel, pureLabel].map((label) => label(image, options));
      expectSameLabeling(pure.sortBySize(), native.sortBySize());
      expectSameArray(pure.toMask().data, native.toMask().data);
      expect(JSON.stringify(measure(image, options))).toBe(JSON.stringify(native));
      if (native.count === 0) return;
      const [a, b] = [native.largest(), pure.largest()];
      expectSameArray(
        a.pixels(),
        [...native.labels.keys()].filter((index) => native.labels[index] === a.label),
      );
      expectSameArray(b.pixels(), a.pixels());
      expectSameArray(b.mask().data, a.mask().data);
      expectSameArray(b.crop(image).data, a.crop(image).data);
      expect(b.crop(image).data.constructor).toBe(a.crop(image).data.constructor);
    }),
    { numRuns: 50 },
  );
});

test('measure has no label image', () => {
  const result = measure(picture);
  expect(Object.keys(result).sort()).toEqual(['count', 'depth', 'height', 'stats', 'width']);
  expect(result.largest()).toEqual({ ...nativeLabel(picture).largest() });
  expect(measure({ data: new Uint8Array(0), width: 0, height: 9 }).toJSON()).toEqual([]);
});

test('the classes of results say how to get one', () => {
  expectCode(() => new Labeling(), 'INVALID_TYPE', /fromLabels/);
  expectCode(() => new Labeling(picture), 'INVALID_TYPE', /fromLabels/);
  expectCode(() => new Component(), 'INVALID_TYPE', /get or at/);
});
