import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { png } from '../io/fixtures.js';
import { scratchFolder } from '../io/support.js';
import { draw } from '../support/images.js';
import { areas, folderWith, SHAPES, succeed } from './support.js';

const noteOf = async (...args) => (await succeed(['label', ...args])).stderr;

describe('black ink on white paper', () => {
  const { data: ink, width, height } = SHAPES;
  const paint = (ArrayClass, black, white) => ({
    data: ArrayClass.from([...ink].flatMap((bit) => (bit ? black : white))),
    width,
    height,
    channels: black.length,
  });
  const rowsOf = (encode) =>
    Array.from({ length: height }, (_, y) => encode([...ink.subarray(y * width, (y + 1) * width)]));
  const packPaper = (row) => {
    const word = row.reduce((bits, bit, x) => bits | ((1 - bit) << (15 - x)), 0);
    return [word >> 8, word & 255];
  };

  async function expectPaperThenInk(file) {
    expect(await areas('label', file)).toEqual([33, 1]);
    expect(await noteOf(file)).toMatch(/it is a mask.*covers most of the border: --invert/);
    expect(await areas('label', file, '--invert')).toEqual([8, 1, 2]);
    expect(await noteOf(file, '--invert')).not.toMatch(/--invert/);
  }

  test.each([
    ['RGB', Uint8Array, [0, 0, 0], [255, 255, 255]],
    ['opaque RGBA', Uint8Array, [0, 0, 0, 255], [255, 255, 255, 255]],
    ['half transparent RGBA', Uint8Array, [0, 0, 0, 128], [255, 255, 255, 128]],
    ['RGBA with alpha left at 0', Uint8Array, [0, 0, 0, 0], [255, 255, 255, 0]],
    ['grey with alpha left at 0', Uint16Array, [0, 0], [65535, 0]],
    ['float', Float32Array, [0], [1]],
    ['float RGB', Float32Array, [0, 0, 0], [1, 1, 1]],
    ['signed from 0', Int16Array, [0], [32767]],
    ['signed over its whole range', Int16Array, [-32768], [32767]],
    ['-1 and 1', Float64Array, [-1], [1]],
  ])('is taken as it is, as %s', async (_, ArrayClass, black, white) => {
    await expectPaperThenInk((await folderWith({ 'a.tif': paint(ArrayClass, black, white) }))('a.tif'));
  });

  test.each([
    ['1-bit', { bits: 1, rows: rowsOf(packPaper) }],
    [
      'a palette that starts with white',
      { colourType: 3, PLTE: [255, 255, 255, 0, 0, 0], rows: rowsOf((row) => row) },
    ],
  ])('is taken as it is, as %s', async (_, form) => {
    const file = scratchFolder()('a.png');
    writeFileSync(file, png({ width, height, ...form }));
    await expectPaperThenInk(file);
  });

  test.each([
    [Uint8Array, 40, 200],
    [Int8Array, -88, 72],
  ])('is no mask in two greys', async (ArrayClass, dark, light) => {
    const path = await folderWith({ 'a.tif': paint(ArrayClass, [dark], [light]) });
    expect(await areas('label', path('a.tif'))).toEqual([8, 1, 2]);
    expect(await noteOf(path('a.tif'))).not.toMatch(/--invert/);
    expect(await noteOf(path('a.tif'), '--otsu')).toMatch(/--invert takes the values up to/);
  });
});

test('a mask with a clear border gets no advice', async () => {
  expect(await noteOf((await folderWith({ 'a.png': SHAPES }))('a.png'))).toMatch(/\(it is a mask\)\n$/);
});

test('a blank frame of transparent white is empty', async () => {
  const frame = { data: Uint8Array.of(255, 0, 255, 0), width: 2, height: 1, channels: 2 };
  expect(await areas('label', (await folderWith({ 'a.png': frame }))('a.png'))).toEqual([]);
});

test('values that look like classes get advice, and fractions do not', async () => {
  const classes = draw('.....', '.123.', '.....');
  const shares = { ...classes, data: Float32Array.from(classes.data, (value) => value / 4) };
  const path = await folderWith({ 'classes.npy': classes, 'shares.npy': shares });
  expect(await noteOf(path('classes.npy'))).toMatch(/Otsu.*--join equal/);
  expect(await noteOf(path('shares.npy'))).not.toMatch(/--join/);
});
