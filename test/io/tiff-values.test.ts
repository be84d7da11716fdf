import { writeFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { above, label } from '../../lib/index.js';
import { readImage } from '../../lib/io/index.js';
import { readInput } from '../../lib/io/read.js';
import { compressZstd } from '../../lib/io/zstd.js';
import * as pure from '../../lib/pure/index.js';
import { geoTags, tiff, tiffPages } from './fixtures.js';
import { counting, expectRefusal, readStreamed, samplesOf, scratchFolder } from './support.js';

const ROW = { width: 4, height: 1, bits: 8 };
const IMAGE_J = 'ImageJ=1.54f\n';
const BLUE = [...Array(512).fill(0), ...counting(256)].map((level) => level * 257);

test.each([
  [
    "tifffile's booleans",
    { bits: 1, photometric: 0, description: '{"shape": [1, 4]}' },
    [0b0110_0000],
    [0, 1, 1, 0],
    [255, 0, 0, 255],
  ],
  [
    "ImageJ's inverted table",
    { photometric: 0, description: IMAGE_J },
    [0, 1, 2, 255],
    [0, 1, 2, 255],
    [255, 254, 253, 0],
  ],
  [
    "ImageJ's blue table",
    { width: 1, photometric: 3, colourMap: BLUE, description: IMAGE_J },
    [200],
    [200],
    [0, 0, 200],
  ],
  ['a GeoTIFF of 2 bits', { bits: 2, ...geoTags() }, [0b00_01_10_11], [0, 1, 2, 3], [0, 85, 170, 255]],
  ['a GeoTIFF of 4 bits', { width: 2, bits: 4, ...geoTags() }, [0x1f], [1, 15], [17, 255]],
])(
  '%s: the stored values are kept, unless the displayed ones are asked for',
  async (_, tags, strip, stored, displayed) => {
    const file = tiff({ ...ROW, ...tags }, strip);
    expect(await samplesOf(file)).toEqual(stored);
    expect(await samplesOf(file, { asDisplayed: true })).toEqual(displayed);
  },
);

test.each([{}, { description: 'a scan' }, geoTags()])('the ink of a scan is black: %#', async (tags) => {
  expect(await samplesOf(tiff({ ...ROW, bits: 1, photometric: 0, ...tags }, [0b0110_0000]))).toEqual([
    255, 0, 0, 255,
  ]);
});

test.each([
  ['BT.601', {}, [76, 85, 255]],
  ['BT.709', { lumaWeights: [2126, 1e4, 7152, 1e4, 722, 1e4] }, [54, 99, 255]],
  ['the range of video', { blackAndWhite: [16, 1, 235, 1, 128, 1, 240, 1, 128, 1, 240, 1] }, [81, 90, 240]],
])('red in the YCbCr of %s is red', async (_, tags, pixel) => {
  const file = tiff({ ...ROW, width: 1, channels: 3, photometric: 6, subsampling: [1, 1], ...tags }, pixel);
  const [red, green, blue] = await samplesOf(file);
  expect(Math.max(255 - red, green, blue)).toBeLessThanOrEqual(2);
});

describe.each([1, 2])('bands in planar configuration %i', (planar) => {
  const bands = (channels, tags = {}) => {
    const strips = planar === 1 ? [counting(channels)] : [...counting(channels)].map((band) => [band]);
    return tiff({ ...ROW, width: 1, channels, planar, ...tags }, ...strips);
  };

  test.each([
    [2, { extraSamples: 2 }, [0, 1]],
    [4, { photometric: 2, extraSamples: 1 }, [0, 1, 2, 3]],
    [4, { photometric: 2, extraSamples: 0 }, [0, 1, 2]],
    [4, { photometric: 2 }, [0, 1, 2]],
    [4, { extraSamples: [0, 0, 0] }, [0, 1, 2]],
    [5, { photometric: 2, extraSamples: [0, 2] }, [0, 1, 2, 4]],
  ])('one of %i is alpha only if the file says so: %j', async (count, tags, kept) => {
    const file = bands(count, tags);
    const { image, notes } = await readInput(file, 'a');
    expect([...image.data]).toEqual(kept);
    expect(notes.length).toBe(Number(kept.length < count));
    expect(await samplesOf(file, { channel: count - 1 })).toEqual([count - 1]);
    if (count <= 4) expect(await samplesOf(file, { channel: 'all' })).toEqual([...counting(count)]);
  });

  test.each([2, 6])('%i need a choice', async (count) => {
    await expectRefusal(readImage(bands(count)), 'UNSUPPORTED', /option channel/);
    expect(await samplesOf(bands(count), { channel: 1 })).toEqual([1]);
    expect(await readImage(bands(count), { volume: true })).toMatchObject({
      depth: count,
      data: counting(count),
    });
  });
});

describe('missing data', () => {
  const floats = (nodata, ...values) =>
    tiff({ ...ROW, bits: 32, sampleFormat: 3, nodata }, Float32Array.from(values).buffer);

  test.each([
    ['bytes', tiff({ ...ROW, nodata: '255' }, [255, 1, 255, 255])],
    ['floats', floats('-9999.9', -9999.9, 1, -9999.9, -9999.9)],
    ['the least float, rounded', floats('-3.40282e+38', -3.4028234663852886e38, 1, 0, 0)],
    ['infinity', floats('-inf', -Infinity, 1, 0, 0)],
    ['NaN', floats('nan', Number.NaN, 1, 0, 0)],
    ['grey that is shown inverted', tiff({ ...ROW, photometric: 0, nodata: '0' }, [0, 9, 0, 0])],
  ])('of %s is background', async (_, file) => {
    const image = await readImage(file);
    for (const labeller of [label, pure.label]) {
      for (const criteria of [undefined, above(0), (index) => image.data[index] > 0])
        expect([...labeller(image, { criteria }).labels]).toEqual([0, 1, 0, 0]);
    }
  });

  test('in a palette is transparent, even if another index has its colour', async () => {
    const file = tiff(
      { ...ROW, width: 2, bits: 1, photometric: 3, colourMap: [9, 9, 8, 8, 7, 7], nodata: '1' },
      [0b0100_0000],
    );
    const { image, readIndices } = await readInput(file, 'a');
    expect([...image.data]).toEqual([9, 8, 7, 255, 9, 8, 7, 0]);
    expect(await readIndices()).toMatchObject({ data: Uint8Array.of(0, 1), nodata: 1 });
  });

  test("in GDAL's mask is transparent, or NaN among floats", async () => {
    const mask = [{ width: 2, height: 1, photometric: 4, subfileType: 4 }, [0b0100_0000]];
    const bytes = tiffPages([{ ...ROW, width: 2 }, [5, 6]], mask);
    expect(await samplesOf(bytes)).toEqual([5, 0, 6, 255]);
    expect(await samplesOf(bytes, { channel: 'all' })).toEqual([5, 6]);
    const page = [{ ...ROW, width: 2, bits: 32, sampleFormat: 3 }, Float32Array.of(5, 6).buffer];
    expect(await samplesOf(tiffPages(page, mask))).toEqual([Number.NaN, 6]);
  });
});

describe.each([
  ['no compression', 1, (bytes) => bytes],
  ['Deflate', 8, deflateSync],
  ['Zstandard', 50000, compressZstd],
])('a sparse TIFF with %s', (_, compression, compress) => {
  test.each([
    [
      'strips',
      { width: 2, height: 5, rowsPerStrip: 2 },
      [[1, 2, 3, 4], [], [5, 6]],
      [1, 2, 3, 4, 9, 9, 9, 9, 5, 6],
    ],
    [
      'tiles',
      { width: 3, height: 3, tileWidth: 2, tileHeight: 2 },
      [[], [1, 0, 2, 0], [3, 4, 0, 0], []],
      [9, 9, 1, 9, 9, 2, 3, 4, 9],
    ],
  ])('has nodata, or else 0, in the %s that it leaves out', async (_, layout, blocks, samples) => {
    const stored = await Promise.all(
      blocks.map((block) => (block.length > 0 ? compress(Buffer.from(block)) : [])),
    );
    const tags = { ...layout, bits: 8, compression };
    expect(await samplesOf(tiff(tags, ...stored))).toEqual(samples.map((sample) => sample % 9));
    const path = scratchFolder()('a.tif');
    writeFileSync(path, tiff({ ...tags, nodata: '9' }, ...stored));
    expect(await readStreamed(path)).toMatchObject({ data: Uint8Array.from(samples), nodata: 9 });
  });
});

test.each([
  [34925, 'LZMA'],
  [34887, 'LERC'],
  [34712, 'JPEG 2000'],
])('compression %i is named as %s, with a way to convert it', (compression, name) =>
  expectRefusal(
    readImage(tiff({ ...ROW, compression }, [0])),
    'UNSUPPORTED',
    new RegExp(`${name}.*gdal_translate`),
  ),
);

test.each([
  [
    'a scale and a tie point',
    geoTags(),
    { transform: [500_000, 10, 0, 4_600_000, 0, -10], spacing: [10, 10], unit: 'm', crs: 'EPSG:32633' },
  ],
  [
    'a tie point inside',
    { ...geoTags(), tiePoints: Float64Array.of(2, 1, 0, 20, 30, 0) },
    { transform: [0, 10, 0, 40, 0, -10] },
  ],
  [
    'pixels as points',
    geoTags({ 1024: 1, 1025: 2, 3072: 3857 }),
    { transform: [499_995, 10, 0, 4_600_005, 0, -10], unit: 'm' },
  ],
  ['degrees', geoTags({ 1024: 2, 2048: 4326 }), { unit: 'degree', crs: 'EPSG:4326' }],
  ['feet', geoTags({ 1024: 1, 3072: 2263, 3076: 9003 }), { unit: 'us-ft' }],
  [
    'a projection of its own',
    geoTags({ 1024: 1, 2048: 4326, 3072: 32767 }),
    { crs: expect.not.stringContaining('EPSG') },
  ],
  [
    'a matrix',
    { transformation: Float64Array.of(3, -8, 0, 7, 4, 6, 0, 9, 0, 0, 0, 0, 0, 0, 0, 1) },
    { transform: [7, 3, -8, 9, 4, 6], spacing: [5, 10] },
  ],
  [
    'an orientation',
    { ...geoTags(), orientation: 8 },
    { width: 1, transform: [500_040, 0, -10, 4_600_000, -10, 0] },
  ],
])('a GeoTIFF with %s has its place', async (_, tags, place) => {
  expect(await readImage(tiff({ ...ROW, ...tags }, counting(4)))).toMatchObject(place);
});
