import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import {
  blobFromColor,
  collectBlobs,
  collectBlobsAsync,
  colorFromBlob,
  EMPTY_BLOB,
  labelRgba,
  visualizeBlobs,
} from '../../lib';
import { floodFill } from '../label/reference';
import { expectSameArray, onEveryKernel, patches } from '../label/support';
import { expectCode } from '../support/errors';

const row = (...colors) => ({ data: Uint8ClampedArray.from(colors.flat()), width: colors.length, height: 1 });

function expectAsFloodFill(shape, seed, threads) {
  const recipe = { Samples: Uint8Array, palette: [0, 0, 0, 0, 0, 1, 255], channels: 4, cohesion: 0.3 };
  const image = patches({ ...shape, ...recipe, seed });
  const { labels, stats } = floodFill(image, {
    criteria: (index) => image.data[4 * index] + image.data[4 * index + 1] + image.data[4 * index + 2] > 0,
    connectivity: shape.depth === undefined ? 4 : 6,
  });
  const bySize = [...stats.area.keys()].slice(1).sort((a, b) => stats.area[b] - stats.area[a]);
  const places = new Map(bySize.map((label, id) => [label, id + 1]));
  const wanted = Buffer.alloc(image.data.length);
  for (const [index, label] of labels.entries()) wanted.writeUInt32BE(places.get(label) ?? 0, 4 * index);
  const blobs = JSON.stringify(bySize.map((label, id) => ({ id, size: stats.area[label] })));

  onEveryKernel(() => {
    const copy = { ...image, data: Buffer.concat([Buffer.of(9), image.data]).subarray(1) };
    expect(JSON.stringify(labelRgba(copy, { threads }))).toBe(blobs);
    expectSameArray(copy.data, wanted);
    expect(JSON.stringify(collectBlobs(copy))).toBe(blobs);
  });
}

describe('blob colours', () => {
  test.each([
    [EMPTY_BLOB, [0, 0, 0, 0]],
    [0, [0, 0, 0, 1]],
    [255, [0, 0, 1, 0]],
    [0x01020303, [1, 2, 3, 4]],
    [2 ** 31 - 1, [128, 0, 0, 0]],
    [2 ** 32 - 2, [255, 255, 255, 255]],
  ])('id %i is %j', (id, color) => {
    expect(colorFromBlob(id)).toEqual(color);
    expect(blobFromColor(Uint8Array.from(color))).toBe(id);
  });

  test('have limits', () => {
    for (const id of [-2, 0.5, 2 ** 32 - 1]) expectCode(() => colorFromBlob(id), 'INVALID_VALUE');
    expectCode(() => blobFromColor([0, 0, 256, 0]), 'INVALID_VALUE', /rgba\[2\]/);
    expectCode(() => blobFromColor([1, 2, 3]), 'INVALID_VALUE');
  });
});

describe('labelRgba', () => {
  test('agrees with a flood fill, in images and volumes', () => {
    const side = (max) => fc.integer({ min: 0, max });
    const shapes = fc.record({
      width: side(70),
      height: side(9),
      depth: fc.option(side(3), { nil: undefined }),
    });
    fc.assert(fc.property(shapes, fc.nat(), fc.integer({ min: 1, max: 5 }), expectAsFloodFill), {
      numRuns: 60,
    });
  });

  test('agrees on an image large enough to be shared out', () => {
    expectAsFloodFill({ width: 801, height: 700 }, 1, undefined);
  });

  test('ignores alpha and joins different colours', () => {
    const image = row([9, 0, 0, 255], [0, 0, 0, 255], [0, 1, 0, 0], [0, 0, 1, 7]);
    expect(labelRgba(image)).toEqual([
      { id: 0, size: 2 },
      { id: 1, size: 1 },
    ]);
    expect(image).toEqual(row(...[1, EMPTY_BLOB, 0, 0].map(colorFromBlob)));
  });

  test('writes ids that survive a PNG', async () => {
    const raw = { width: 3, height: 1, channels: 4 };
    const decode = (picture) => picture.raw().toBuffer({ resolveWithObject: true });
    const image = await decode(sharp(row([9, 9, 9, 9], [0, 0, 0, 0], [9, 9, 9, 9]).data, { raw }));
    const blobs = labelRgba(image);
    expect(blobs).toHaveLength(2);
    const png = await sharp(image.data, { raw }).png().toBuffer();
    expect(await collectBlobsAsync(await decode(sharp(png)))).toEqual(blobs);
  });
});

test('collectBlobs lists only the ids that occur, however large', () => {
  const ids = [2 ** 32 - 2, 7, 2, EMPTY_BLOB, 8, 7, 2 ** 32 - 2, 2 ** 32 - 2];
  expect(collectBlobs(row(...ids.map(colorFromBlob)))).toEqual([
    { id: 2, size: 1 },
    { id: 7, size: 2 },
    { id: 8, size: 1 },
    { id: 2 ** 32 - 2, size: 3 },
  ]);
});

test('visualizeBlobs paints five colours, then white', () => {
  const image = row(...[EMPTY_BLOB, 0, 1, 2, 3, 4, 5, 255, 2 ** 32 - 2].map(colorFromBlob));
  visualizeBlobs(image);
  expect(Buffer.from(image.data).toString('hex').match(/.{8}/g).join(' ')).toBe(
    '00000000 ff0000ff 00ff00ff 0000ffff ffff00ff ff00ffff ffffffff ffffffff ffffffff',
  );
});

describe.each([labelRgba, collectBlobs, visualizeBlobs])('$name', (operation) => {
  test('takes an empty image', () => {
    expect(operation({ data: new Uint8ClampedArray(0), width: 0, height: 3 }) ?? []).toEqual([]);
  });

  test('refuses what is not 8-bit RGBA, and leaves it alone', () => {
    const data = Uint8Array.of(1, 2, 3);
    expectCode(() => operation({ data, width: 1, height: 1, channels: 3 }), 'UNSUPPORTED', /ensureAlpha/);
    expectCode(() => operation({ data, width: 1, height: 1 }), 'LENGTH_MISMATCH');
    expectCode(() => operation({ data: new Uint16Array(4), width: 1, height: 1 }), 'UNSUPPORTED', /uint16/);
    expect([...data]).toEqual([1, 2, 3]);
  });
});
