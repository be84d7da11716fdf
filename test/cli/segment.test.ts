// Each method must give what the library gives for the same options. The library's own tests say that that is right.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as lib from '../../lib/index.js';
import { readImage } from '../../lib/io/index.js';
import { draw, generate, random, show } from '../support/images.js';
import { areas, folderWith, islets, json, SHAPES, succeed } from './support.js';

const SIZE = { width: 44, height: 28 };
const next = random(1);
const inDiscs = (x, y) => Math.hypot(x - 13, y - 14) < 10 || Math.hypot(x - 30, y - 14) < 10;
const GREY = generate(SIZE, (x, y) => (inDiscs(x, y) ? 150 : 20) + next() * 70);
const SPOTS = generate(SIZE, (x, y) => (y === 14 && x % 12 === 1 ? 1 + (x % 24) : 0));
const HALF = generate(SIZE, (x) => Number(x < 22));
const SHEET = generate({ width: 5, height: 5, depth: 3 }, (_x, _y, z) => Number(z === 1));
const RIVALS = {
  object: [
    { x: 13, y: 14 },
    { x: 30, y: 14 },
  ],
  background: [{ x: 0, y: 1 }],
};
const RIVAL_FLAGS = '--object 13,14 --object 30,14 --background 0,1';
const over = (level) => lib.threshold(GREY, lib.above(level));

test.each([
  ['threshold --between 40,160', () => lib.threshold(GREY, lib.between(40, 160))],
  ['otsu', () => lib.otsu(GREY)],
  [
    'sauvola --invert --sauvola-window 5 --sauvola-k 0.1 --sauvola-range 60',
    () => lib.sauvola(GREY, { window: 5, k: 0.1, range: 60 }),
  ],
  ['hysteresis --thresholds 70,200', () => lib.hysteresis(GREY, 70, 200)],
  ['background --edges half.png', () => lib.background(GREY, { edges: HALF })],
  [
    `geodesic-star ${RIVAL_FLAGS} --polarity -1 --bending 0`,
    () => lib.orientedGeodesicStar(GREY, { ...RIVALS, alpha: -1, beta: 0 }),
  ],
  [
    'fill-holes --above 170 --max-area 1 -c 4',
    () => lib.fillHoles(over(170), { maxArea: 1, connectivity: 8 }),
  ],
  ['canny --sigma 2 --quantiles 0.3,0.5', () => lib.canny(GREY, { sigma: 2, quantiles: [0.3, 0.5] })],
  ['canny --thresholds 2,5', () => lib.canny(GREY, { thresholds: [2, 5] })],
  ['gradient --sigma 1.5', () => lib.gradient(GREY, { sigma: 1.5 })],
  ['distance --above 100', () => lib.distanceTransform(over(100))],
  [
    'watershed --gradient --sigma 1 --radius 4 -c 8',
    () => lib.watershed(lib.gradient(GREY, { sigma: 1 }), { radius: 4, connectivity: 8 }),
  ],
  ['watershed --seeds spots.png --mask half.png', () => lib.watershed(GREY, { seeds: SPOTS, mask: HALF })],
  ['watershed --markers spots.png --invert', () => lib.watershed(GREY, { markers: SPOTS, invert: true })],
  ['watershed --marker 13,14 --marker 30,14', () => lib.watershed(GREY, { markers: RIVALS.object })],
  [`watershed ${RIVAL_FLAGS}`, () => lib.watershed(GREY, RIVALS)],
  ['split-touching', () => lib.splitTouching(over(100))],
  ['spanning-forest --regions 5 -c 4', () => lib.minimumSpanningForest(GREY, 5, { connectivity: 4 })],
  ['spanning-forest --regions 2 --features half.png', () => lib.minimumSpanningForest(HALF, 2)],
])('segment %s', async (line, expected) => {
  const path = await folderWith({ 'a.png': GREY, 'spots.png': SPOTS, 'half.png': HALF });
  const args = line.split(' ').map((word) => (word.endsWith('.png') ? path(word) : word));
  await succeed(['segment', ...args, path('a.png'), '-o', path('out.npy')]);
  const { data } = await readImage(path('out.npy'));
  expect(data).toEqual(expected().data);
  expect(new Set(data).size).toBeGreaterThan(1);
});

test('borders and surface-borders', async () => {
  const path = await folderWith({ 'a.png': draw('777', '777', '77.'), 'sheet.npy': SHEET });
  await succeed(['segment', 'borders', path('a.png'), '-c', 4, '-o', path('out.png')]);
  expect(show(await readImage(path('out.png')))).toEqual(['...', '..7', '.7.']);
  await succeed(['segment', 'surface-borders', path('sheet.npy'), '-o', path('out.npy')]);
  expect(await areas('label', path('out.npy'))).toEqual([16]);
});

test('a mask is white in a picture, and can be drawn over its image', async () => {
  const path = await folderWith({ 'a.png': GREY });
  await succeed(['segment', 'otsu', path('a.png'), '-o', path('m.png'), '--overlay', path('o.png')]);
  expect(new Set((await readImage(path('m.png'))).data)).toEqual(new Set([0, 255]));
  expect(await readImage(path('o.png'))).toMatchObject({ ...SIZE, channels: 3 });
});

test('a volume is refused for a PNG before any work', async () => {
  const path = await folderWith({ 'v.npy': SHEET });
  const { status, stderr } = await islets(['segment', 'otsu', path('v.npy'), '-o', path('m.png')]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^[^\n]*It is a volume[^\n]*\n$/)]);
});

test('label --split-touching parts two discs, unless their neck is too wide', async () => {
  const path = await folderWith({ 'a.png': GREY });
  const count = async (...flags) => (await json('label', path('a.png'), ...flags)).count;
  expect([
    await count(),
    await count('--split-touching'),
    await count('--split-touching', '--min-prominence', 9),
  ]).toEqual([1, 2, 1]);
});

test('watershed prints its basins, writes its cost, and protects its seeds', async () => {
  const path = await folderWith({ 'a.png': GREY, 'a-seeds.png': SPOTS });
  const args = ['segment', 'watershed', path('a.png'), '--markers', '{dir}/{name}-seeds.png'];
  const { components } = await json(...args, '--cost', path('cost.tif'));
  expect(components.map(({ value }) => value)).toEqual([2, 14]);
  expect((await readImage(path('cost.tif'))).data).toEqual(lib.watershed(GREY, { markers: SPOTS }).cost.data);
  const before = readFileSync(path('a-seeds.png'));
  expect((await islets([...args, '-o', path('a-seeds.png')])).status).toBe(2);
  expect(readFileSync(path('a-seeds.png'))).toEqual(before);
});

test('horizon lists points, and opaque black is space', async () => {
  const data = Uint8Array.from([0, 0, 0, 0, 90, 90].flatMap((grey) => [grey, 255]));
  const path = await folderWith({ 'a.png': { data, width: 2, height: 3, channels: 2 } });
  const { points } = await json('segment', 'horizon', path('a.png'), '--offset', 0.5);
  expect(points).toEqual([
    { x: 0, y: 2.5 },
    { x: 1, y: 2.5 },
  ]);
});

test.each([
  ['quadrants', SHAPES],
  ['octants', SHEET],
])('%s and merge-parts undo each other', async (method, image) => {
  const path = await folderWith({ 'a.tif': image });
  await succeed(['segment', method, path('a.tif'), '-o', path('parts/{part}.nii')]);
  await succeed(['segment', 'merge-parts', path('parts'), '-o', path('whole.nii')]);
  expect(await readImage(path('whole.nii'))).toMatchObject(image);
});
