// Cleaning, grouping, outlining and measuring with `islets label`.

import { mkdirSync, renameSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { fromCocoRle, label } from '../../lib/index.js';
import { readImage } from '../../lib/io/index.js';
import { overlay } from '../../lib/plot/index.js';
import { signedArea, sum } from '../measure/support.js';
import { draw, generate, random, show } from '../support/images.js';
import { areas, folderWith, islets, json, SHAPES, succeed } from './support.js';

const CLASSES = draw(
  '4444.777', //
  '4.44.727',
  '4444.777',
  '........',
  '44...7..',
);

test.each([
  [
    ['--largest', 1, '--per-value'],
    ['4444.777', '4.44.727', '4444.777', '........', '........'],
  ],
  [
    ['--fill-holes', '--min-area', 2],
    ['4444.777', '4444.7.7', '4444.777', '........', '44......'],
  ],
  [
    ['--sieve', 2],
    ['4444.777', '4.44.777', '4444.777', '........', '44...7..'],
  ],
])('--values saves the classes after %j', async (flags, expected) => {
  const path = await folderWith({ 'a.png': CLASSES });
  await succeed(['label', path('a.png'), ...flags, '--values', path('v.png')]);
  expect(show(await readImage(path('v.png')))).toEqual(expected);
});

test.each([
  [
    ['--gap', 1],
    [2, 1, 1],
  ],
  [
    ['--gap', '2,0'],
    [3, 1],
  ],
  [
    ['--gap', '0,2'],
    [2, 1, 1],
  ],
  [['--gap', 2], [4]],
  [
    ['--expand', 1],
    [3, 3, 3, 3],
  ],
])('%j', async (flags, expected) => {
  const path = await folderWith({ 'a.png': draw('#.#..#', '......', '......', '#.....') });
  expect(await areas('label', path('a.png'), ...flags)).toEqual(expected);
});

test('--sort reading goes along lines, whatever their tops', async () => {
  const path = await folderWith({ 'a.png': draw('...#.', '##.#.', '##.#.', '.....', '#...#') });
  expect(await areas('label', path('a.png'))).toEqual([3, 4, 1, 1]);
  expect(await areas('label', path('a.png'), '--sort', 'reading')).toEqual([4, 3, 1, 1]);
});

test('--boxes draws what the library does', async () => {
  const path = await folderWith({ 'a.png': SHAPES });
  await succeed(['label', path('a.png'), '--overlay', path('o.png'), '--boxes']);
  const { data } = await readImage(path('o.png'));
  expect(data).toEqual(overlay(SHAPES, label(SHAPES), { boxes: true }).data);
});

describe('--intensity', () => {
  const colours = {
    data: Uint8Array.of(1, 10, 0, 2, 20, 0, 9, 90, 0, 7, 7, 7),
    width: 4,
    height: 1,
    channels: 3,
  };

  test('measures another picture', async () => {
    const path = await folderWith({ 'a.png': draw('###.'), 'a-stain.png': colours });
    const args = [
      'label',
      path('a.png'),
      '--intensity',
      '{dir}/{name}-stain.png',
      '--intensity-channel',
      'green',
    ];
    expect((await json(...args)).components).toMatchObject([
      { min: 10, max: 90, mean: 40, sum: 120, median: 20 },
    ]);
    expect((await json(...args, '-p', 'max')).components[0]).not.toHaveProperty('mean');
  });

  test('must fit, and is not overwritten', async () => {
    const path = await folderWith({ 'a.png': SHAPES, 'b.png': colours });
    const args = ['label', path('a.png'), '--intensity', path('b.png')];
    expect(await islets(args)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/9 × 5, but .* is 4 × 1/),
    });
    expect((await islets([...args, '--labels', path('b.png')])).status).toBe(2);
  });
});

describe('--coco', () => {
  const coco = async (...args) => JSON.parse((await succeed(['label', ...args, '--coco'])).stdout);

  test('is one file for a folder, whose masks are the components', async () => {
    const path = await folderWith({ 'a.png': CLASSES, 'b.png': draw('..'), 'c.png': draw('.7') });
    const { images, annotations, categories } = await coco(path(), '--join', 'equal');
    expect(images).toEqual([
      { id: 1, file_name: 'a.png', width: 8, height: 5 },
      { id: 2, file_name: 'b.png', width: 2, height: 1 },
      { id: 3, file_name: 'c.png', width: 2, height: 1 },
    ]);
    expect(categories).toEqual([2, 4, 7].map((id) => ({ id, name: String(id) })));
    expect(annotations.at(-1)).toMatchObject({
      id: 6,
      image_id: 3,
      category_id: 7,
      bbox: [1, 0, 1, 1],
      area: 1,
      iscrowd: 0,
    });
    const masks = annotations
      .filter(({ image_id }) => image_id === 1)
      .map(({ segmentation }) => segmentation);
    expect(fromCocoRle(masks).labels).toEqual(label(CLASSES, { join: 'equal' }).labels);
  });

  test('a map of one class keeps its category, and a white mask has none', async () => {
    const white = { data: Uint8Array.of(0, 255), width: 2, height: 1 };
    const path = await folderWith({ 'a.png': draw('.7'), 'b.png': draw('4.7'), 'c.png': white });
    expect((await coco(path())).annotations.map(({ category_id }) => category_id)).toEqual([7, 4, 7, 1]);
  });

  test('says when ids would make a category each', async () => {
    const path = await folderWith({
      'ids.png': draw('1.2.3.4.5.6.7.8.9'),
      'classes.png': draw('1.2.1.2.1.2.1.2.1'),
    });
    expect(
      (await succeed(['label', path(), '--coco'])).stderr.match(/\w+(?=\.png: each value is a category)/g),
    ).toEqual(['ids']);
  });

  test('keeps equal names apart, and takes one --category', async () => {
    const path = await folderWith({ 'a.png': CLASSES, 'b.png': SHAPES });
    mkdirSync(path('sub'));
    renameSync(path('b.png'), path('sub/a.png'));
    const { images, categories } = await coco(
      path('sub'),
      path(),
      '--join',
      'equal',
      '--category',
      'a "cell"',
    );
    expect(images.map(({ file_name }) => file_name)).toEqual(['sub/a.png', 'a.png']);
    expect(categories).toEqual([{ id: 1, name: 'a "cell"' }]);
  });
});

test('--shared-borders leaves no gap and no overlap', async () => {
  const next = random(3);
  const edges = Array.from({ length: 30 }, () => [8 + 4 * next(), 18 + 4 * next()]);
  const path = await folderWith({
    'a.png': generate({ width: 30, height: 30 }, (x, y) => 1 + (x > edges[y][0]) + (y > edges[x][1]) * 2),
  });
  const { stdout } = await succeed([
    'label',
    path('a.png'),
    '--sieve',
    9,
    '--geojson',
    '--simplify',
    2,
    '--shared-borders',
  ]);
  const rings = JSON.parse(stdout).features.flatMap(({ geometry }) =>
    geometry.coordinates.flat(geometry.type === 'Polygon' ? 0 : 1),
  );
  expect(Math.abs(sum(rings.map(signedArea)))).toBe(30 * 30);
});

test('--svg draws one file', async () => {
  const path = await folderWith({ 'a.png': SHAPES, 'b.png': SHAPES });
  expect((await succeed(['label', path('a.png'), '--svg'])).stdout.match(/<path /g).length).toBe(3);
  expect((await islets(['label', path(), '--svg'])).status).toBe(2);
});
