import { expect, test } from 'vitest';
import { above, label } from '../../lib/index.js';
import { toGrey, toGreyAsync } from '../../lib/io/index.js';
import { randomImage } from '../io/support.js';
import { expectCode } from '../support/errors.js';
import { ARRAY_CLASSES } from '../support/images.js';

test.each(ARRAY_CLASSES)('luma of %o is rounded to the same type, and ignores alpha', (ArrayClass) => {
  for (const channels of [1, 2, 3, 4]) {
    const image = randomImage({ width: 37, height: 11, depth: 3, channels, spacing: [1, 2, 3] }, ArrayClass);
    const lumas = Array.from({ length: 37 * 11 * 3 }, (_, pixel) => {
      const [red, green, blue] = image.data.subarray(pixel * channels);
      const luma = channels < 3 ? red : (299 * red + 587 * green + 114 * blue) / 1000;
      return ArrayClass.name.startsWith('Float') ? luma : Math.round(luma);
    });
    const { data, ...shape } = toGrey(image);
    expect(shape).toEqual({ width: 37, height: 11, depth: 3, spacing: [1, 2, 3] });
    expect([...data]).toEqual([...ArrayClass.from(lumas)]);
  }
});

test.each(['luma', 'mean'])('unrounded, %s is just what criteria compare', (method) => {
  const image = randomImage({ width: 50, height: 50, channels: 3 }, Uint8Array);
  const grey = toGrey(image, { method, round: false });
  for (const level of [100, 127.5, grey.data[0]]) {
    const wanted = label(image, { criteria: above(level, { channel: method }) });
    expect(label(grey, { criteria: above(level) }).labels).toEqual(wanted.labels);
  }
});

test('premultiplied16 widens, multiplies by alpha and rounds down', () => {
  const grey = (data, channels) =>
    toGrey({ data, width: data.length / channels, height: 1, channels }, { method: 'premultiplied16' }).data;
  const levels = Array.from({ length: 256 }, (_, level) => level);
  const pureGreys = Uint8Array.from(levels.flatMap((level) => [level, level, level]));
  expect(grey(pureGreys, 3)).toEqual(Uint16Array.from(levels, (level) => level * 257));
  const colours = Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 128, 9, 9, 9, 0);
  expect(grey(colours, 4)).toEqual(Uint16Array.of(13762, 23685, 0));
  expect(grey(Uint16Array.of(65535, 65535, 1000, 32768), 2)).toEqual(Uint16Array.of(65535, 500));
  expectCode(() => grey(Float32Array.of(1), 1), 'UNSUPPORTED');
});

test('takes an empty image, and refuses unknown options', () => {
  const empty = { data: new Uint8Array(), width: 0, height: 2, channels: 3 };
  expect(toGrey(empty).data).toHaveLength(0);
  expectCode(() => toGrey(empty, { method: 'lightness' }), 'INVALID_VALUE');
  expectCode(() => toGrey(empty, { weights: [] }), 'UNKNOWN_OPTION');
});

test.each([
  ['luma', (red, green, blue) => (299 * red + 587 * green + 114 * blue) / 1000],
  ['mean', (red, green, blue) => (red + green + blue) / 3],
])('%s is rounded rightly for every colour of 8 bits', async (method, exact) => {
  const data = new Uint8Array(3 << 24);
  for (let colour = 0; colour < 1 << 24; colour++) {
    data[3 * colour] = colour;
    data[3 * colour + 1] = colour >> 8;
    data[3 * colour + 2] = colour >> 16;
  }
  const greys = (await toGreyAsync({ data, width: 4096, height: 4096, channels: 3 }, { method, threads: 2 }))
    .data;
  let wrong = 0;
  for (let colour = 0; colour < 1 << 24; colour++)
    if (greys[colour] !== Math.round(exact(colour & 255, (colour >> 8) & 255, colour >> 16))) wrong++;
  expect(wrong).toBe(0);
});

test('pixels with no data stay so, and no others join them', () => {
  const shape = { width: 3, height: 1, unit: 'm' };
  const image = { data: Uint8Array.of(0, 0, 0, 1, 0, 0, 9, 9, 9), ...shape, channels: 3, nodata: 0 };
  expect(toGrey(image)).toEqual({ data: Uint8Array.of(0, 1, 9), ...shape, nodata: 0 });
  expect(toGrey(image, { round: false })).toEqual({ data: Float64Array.of(Number.NaN, 0.299, 9), ...shape });
  expect(toGrey({ ...image, nodata: 9 }, { method: 'premultiplied16' })).toMatchObject({
    data: Uint16Array.of(0, 53, 9 * 257),
    nodata: 9 * 257,
  });
});
