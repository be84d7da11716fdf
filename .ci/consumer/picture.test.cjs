const { label, labelAsync, properties } = require('islets');
const { readImage, writeImage } = require('islets/io');
const { expect, test } = require('@jest/globals');

const image = { data: Uint8Array.of(255, 0, 255, 0, 0, 0, 255, 0), width: 4, height: 2 };

test.each(['png', 'tif', 'npy'])('a .%s file is written, read and labelled', async (extension) => {
  await writeImage(`jest.${extension}`, image);
  const read = await readImage(`jest.${extension}`);
  expect(read.data).toEqual(image.data);
  for (const found of [label(read), await labelAsync(read)]) {
    expect(found.labels).toStrictEqual(Uint32Array.of(1, 0, 2, 0, 0, 0, 2, 0));
    expect(properties(found, ['extent'])).toStrictEqual({ extent: Float64Array.of(NaN, 1, 1) });
  }
});

test("errors are the test's own Errors", () => {
  expect(() => label({ ...image, width: 5 })).toThrow(RangeError);
});
