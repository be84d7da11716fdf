// What the pixels of a file are taken to mean: missing data, axes, size and place.
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readImage } from '../../lib/io/index.js';
import { npy, tiffStack } from '../io/fixtures.js';
import { generate } from '../support/images.js';
import {
  areas,
  folderWith,
  islets,
  json,
  SHAPES,
  sortedAreas,
  succeed,
  THREE_AREAS,
  threeBoxes,
} from './support.js';

const MASK = threeBoxes([1, 1, 1]);
const { width, height } = MASK;
const isMargin = (pixel) => pixel % width < 2;

describe('nodata is background', () => {
  const withMargin = (image, nodata) => ({
    ...image,
    nodata,
    data: image.data.map((value, pixel) => (isMargin(pixel) ? nodata : value)),
  });
  const heights = withMargin(threeBoxes([0.8, 0.8, 0.8], Float32Array, 0.1), -9999);

  test.each([
    [heights, []],
    [heights, ['--otsu']],
    [heights, ['--below', 0.5, '--invert']],
    [withMargin(MASK, 255), []],
    [withMargin(MASK, 255), ['--above', 0]],
    [withMargin(MASK, 255), ['--above', 0, '--stream']],
    [withMargin(MASK, 255), ['--stream']],
    [withMargin(MASK, 255), ['--join', 'equal']],
    [withMargin(threeBoxes([1, 2, 3]), 255), []],
    [withMargin(threeBoxes([10, 10, 10], Uint8Array, 200), 0), ['--below', 100]],
    [withMargin(threeBoxes([10, 10, 10], Uint8Array, 200), 0), ['--sauvola', '--sauvola-window', 21]],
  ])('case %#', async (image, flags) => {
    const path = await folderWith({ 'a.tif': image });
    expect(await sortedAreas('label', path('a.tif'), ...flags)).toEqual(THREE_AREAS);
  });

  test('and a mask whose background is all missing gets no advice to invert it', async () => {
    const path = await folderWith({ 'a.tif': { ...MASK, nodata: 0 } });
    expect((await succeed(['label', path('a.tif')])).stderr).toMatch(/it is a mask\)\n$/);
  });

  test('unless --ignore-nodata says otherwise', async () => {
    const path = await folderWith({ 'a.tif': withMargin(MASK, 255) });
    for (const mode of [[], ['--stream']]) {
      const found = await sortedAreas('label', path('a.tif'), '--above', 0, '--ignore-nodata', ...mode);
      expect(found).toEqual([...THREE_AREAS, 2 * height]);
    }
    const edges = ['segment', 'canny', path('a.tif'), '-o', path('e.png')];
    expect(await islets(edges)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('add --ignore-nodata'),
    });
    await succeed([...edges, '--ignore-nodata']);
  });
});

test('on a map, alpha marks what is missing, and makes no cut-out', async () => {
  const classes = threeBoxes([1, 2, 3]);
  const data = Uint8Array.from(
    [...classes.data].flatMap((value, pixel) => (isMargin(pixel) ? [9, 0] : [value, 255])),
  );
  const path = await folderWith({
    'a.tif': { data, width, height, channels: 2, transform: [0, 1, 0, 0, 0, -1] },
  });
  expect(await sortedAreas('label', path('a.tif'))).toEqual(THREE_AREAS);
});

describe('black ink on white, beside transparent black', () => {
  const pixels = [...MASK.data].flatMap((bit, pixel) =>
    isMargin(pixel) ? [0, 0, 0, 0] : bit ? [0, 0, 0, 255] : [250, 250, 250, 255],
  );
  const picture = { data: Uint8Array.from(pixels), width, height, channels: 4 };

  test.each([
    [['--below', 128]],
    [['--below', 128, '--stream']],
    [['--between', '0,9']],
    [['--above', 128, '--invert']],
    [['--otsu', '--invert']],
    [['--sauvola', '--sauvola-window', 21]],
    [['--channel', 'red', '--invert']],
    [['--blur', 0.3, '--below', 128]],
  ])('%j takes only the ink', async (flags) => {
    const path = await folderWith({ 'a.png': picture });
    expect(await sortedAreas('label', path('a.png'), ...flags)).toEqual(THREE_AREAS);
  });

  test.each([[[]], [['--stream']]])('the hidden pixels are still within reach, with %j', async (mode) => {
    const args = ['label', (await folderWith({ 'a.png': picture }))('a.png'), ...mode];
    expect(await sortedAreas(...args, '--below', 128, '--ignore-alpha')).toEqual([12, 30, 80, 2 * height]);
    expect(await areas(...args, '--alpha', '--invert')).toEqual([2 * height]);
  });
});

describe('axes', () => {
  async function fileOf(name, bytes) {
    const file = (await folderWith({}))(name);
    writeFileSync(file, bytes);
    return file;
  }
  const planes = (...images) => Float32Array.from(images.flatMap(({ data }) => [...data]));
  const BLANK = threeBoxes([0, 0, 0]);

  test.each([
    [
      [1, height, width],
      ['--clear-border', '-c', 4, '-p', 'perimeter'],
    ],
    [
      [1, height, width],
      ['--clear-border', '-c', 4, '--stream'],
    ],
    [
      [1, height, width],
      ['--clear-border', '-c', 6, '--fill-holes', '-p', 'volume'],
    ],
    [[1, height, width, 1], ['--clear-border']],
  ])('an array of %j is an image too, with %j', async (shape, flags) => {
    const file = await fileOf('a.npy', npy('<f4', shape, planes(MASK)));
    expect(await sortedAreas('label', file, ...flags)).toEqual(THREE_AREAS);
  });

  test('a volume of one slice is outlined, drawn, streamed, and shares a CSV with images', async () => {
    const path = await folderWith({ 'a.png': SHAPES, 'b.npy': { ...SHAPES, depth: 1 } });
    expect((await succeed(['label', path(), '--csv'])).stdout.match(/,8,1,1,3,3,2,2\n/g).length).toBe(2);
    expect(await json('label', path('b.npy'), '--largest', 1, '--stream')).toEqual(
      await json('label', path('b.npy'), '--largest', 1),
    );
    const { stdout } = await succeed([
      'label',
      path('b.npy'),
      '--geojson',
      '--labels',
      path('l.png'),
      '--overlay',
      path('o.png'),
    ]);
    expect(JSON.parse(stdout).features.length).toBe(3);
    expect(Math.max(...(await readImage(path('l.png'))).data)).toBe(3);
  });

  test('scores get a note, and --argmax finds the classes on either side', async () => {
    const classes = threeBoxes([1, 2, 4]);
    const oneHot = (count, at) =>
      Float32Array.from({ length: count * width * height }, (_, index) => at(index));
    const first = oneHot(5, (index) =>
      Number(classes.data[index % (width * height)] === Math.floor(index / (width * height))),
    );
    const last = oneHot(5, (index) => Number(classes.data[Math.floor(index / 5)] === index % 5));
    for (const bytes of [npy('<f4', [1, 5, height, width], first), npy('<f4', [1, height, width, 5], last)]) {
      const file = await fileOf('a.npy', bytes);
      expect((await islets(['label', file])).stderr).toMatch(/--argmax/);
      const { components } = await json('label', file, '--argmax');
      expect(components.map(({ value, area }) => [value, area])).toEqual([
        [1, 12],
        [2, 30],
        [4, 80],
      ]);
    }
  });

  test('--series picks from a batch, which is refused without it', async () => {
    const file = await fileOf('a.npy', npy('<f4', [2, 1, height, width], planes(BLANK, MASK)));
    expect(await islets(['label', file])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--series'),
    });
    expect(await areas('label', file, '--series', 0)).toEqual([]);
    expect(await areas('label', file, '--series', 1)).toEqual(THREE_AREAS);
  });

  test.each([
    ['--channel', 'channels', 1],
    ['--time', 'frames', 0],
  ])('%s picks a page, and is named without it', async (flag, axis, status) => {
    const file = await fileOf('a.tif', tiffStack(`ImageJ=1.54\nimages=6\n${axis}=6`, 6));
    expect(await islets(['label', file])).toMatchObject({ status, stderr: expect.stringContaining(flag) });
    for (const mode of [[], ['--stream']]) {
      expect((await json('label', file, flag, 5, '--join', 'equal', ...mode)).components).toMatchObject([
        { value: 5 },
      ]);
    }
    expect((await islets(['label', file, flag, 6])).status).toBe(1);
  });

  test('--channel leaves a picture its colours', async () => {
    const path = await folderWith({
      'a.png': { data: Uint8Array.of(9, 7, 5, 1, 0, 1), width: 2, height: 1, channels: 3 },
    });
    await succeed(['label', path('a.png'), '--channel', 1, '--crops', path()]);
    expect([...(await readImage(path('a-1.png'))).data]).toEqual([9, 7, 5]);
  });
});

describe('size and place', () => {
  const place = {
    spacing: [10, 10],
    unit: 'm',
    transform: [500_000, 10, 0, 4_000_000, 0, -10],
    crs: 'EPSG:32633',
  };
  const MAP = { ...SHAPES, ...place };

  test.each([[[]], [['--stream']]])('are shown, with %j', async (mode) => {
    const path = await folderWith({ 'a.tif': MAP });
    expect(await json('label', path('a.tif'), ...mode)).toMatchObject({ spacing: [10, 10], unit: 'm' });
    expect((await succeed(['label', path('a.tif'), ...mode])).stdout).toContain(
      '(9 × 5, pixels of 10 × 10 m)',
    );
  });

  test('go with labels, classes and masks', async () => {
    const path = await folderWith({ 'a.tif': MAP });
    await succeed(['label', path('a.tif'), '--labels', path('l.tif'), '--values', path('v.tif')]);
    await succeed(['segment', 'threshold', path('a.tif'), '--close', 10, '-o', path('m.tif')]);
    for (const name of ['l.tif', 'v.tif', 'm.tif'])
      expect(await readImage(path(name)), name).toMatchObject(place);
  });

  test('go with crops, from their own corner', async () => {
    const path = await folderWith({ 'a.tif': { ...MAP, data: Float32Array.from(MAP.data) } });
    await succeed(['label', path('a.tif'), '--crops', path()]);
    expect((await readImage(path('a-2.tif'))).transform).toEqual([500_060, 10, 0, 3_999_990, 0, -10]);
  });

  test('come through a pipe', async () => {
    const affine = [2, 0, 0, -90, 0, 2, 0, 7, 0, 0, 5, 1, 0, 0, 0, 1];
    const path = await folderWith({
      'a.nii': { ...generate({ width: 5, height: 3, depth: 2 }, () => 1), spacing: [2, 2, 5], affine },
    });
    await succeed(['label', '-', '--labels', path('l.nii')], { stdin: [readFileSync(path('a.nii'))] });
    expect(await readImage(path('l.nii'))).toMatchObject({ affine });
  });

  test('--map-coordinates places the outlines, in one system', async () => {
    const path = await folderWith({ 'a.tif': MAP, 'b.tif': { ...MAP, crs: 'EPSG:32634' }, 'c.png': SHAPES });
    const { status, stdout, stderr } = await islets([
      'label',
      path(),
      '-q',
      '--geojson',
      '--map-coordinates',
    ]);
    const { crs, features } = JSON.parse(stdout);
    expect([status, features.length, crs.properties.name]).toEqual([
      1,
      3,
      expect.stringMatching(/EPSG:+32633$/),
    ]);
    expect(features[1].geometry.coordinates[0]).toContainEqual([500_060, 3_999_990]);
    expect(stderr).toMatch(/b\.tif: Its coordinate system.*c\.png: It does not say where/s);
  });

  test('a length is in the units of the file, and a note says so', async () => {
    const { stdout, stderr } = await succeed([
      'label',
      (await folderWith({ 'a.tif': MAP }))('a.tif'),
      '--expand',
      10,
      '--json',
    ]);
    expect(stderr).toContain('--expand 10 is in m, which makes 1 pixel\n');
    expect(JSON.parse(stdout).components[1].area).toBe(5);
  });
});

test("a folder's pictures that cannot be read are reported", async () => {
  const path = await folderWith({ 'a.png': SHAPES });
  writeFileSync(path('b.dcm'), Buffer.concat([Buffer.alloc(128), Buffer.from('DICM'), Buffer.alloc(64)]));
  const { status, stdout, stderr } = await islets(['label', path(), '--json']);
  expect([status, JSON.parse(stdout).count, stderr]).toEqual([1, 3, expect.stringMatching(/b\.dcm.*DICOM/)]);
});
