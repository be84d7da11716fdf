// Which images are taken for ids or classes when no flag says so.
import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { png } from '../io/fixtures.js';
import { generate, random } from '../support/images.js';
import { areas, folderWith, json, SHAPES, sortedAreas, succeed, THREE_AREAS, threeBoxes } from './support.js';

const SQUARE = { width: 60, height: 60 };
const radius = (x, y) => Math.hypot(x - 30, y - 30);
const tile = (x, y) => 1 + Math.floor(x / 5) + 12 * Math.floor(y / 5);
const grain = random(1);
const photograph = generate(SQUARE, (x, y) => 120 + 100 * Math.sin(x / 6) * Math.cos(y / 5) + 30 * grain());
const light = (x, y) => photograph.data[x + 60 * y];

async function isTakenForLabels(image, name = 'a.npy') {
  const { stderr } = await succeed(['label', (await folderWith({ [name]: image }))(name)]);
  return stderr.includes('it is a label image');
}

test.each([
  ['classes', threeBoxes([1, 2, 3], Uint16Array), 3],
  ['far apart ids', threeBoxes([70_000, 5, 900], Uint32Array), 3],
  ['ids in floats', threeBoxes([1, 2, 3], Float32Array), 3],
  ['a trimap', threeBoxes([128, 255, 128]), 3],
  ['nested classes', generate(SQUARE, (x, y) => Math.max(0, 4 - Math.floor(radius(x, y) / 6))), 4],
  ['superpixels', generate(SQUARE, tile), 144],
  ['land cover with no 0', generate(SQUARE, (x) => 10 * [3, 1, 4, 2][Math.floor(x / 15)]), 4],
  ['specks and lines', generate(SQUARE, (x, y) => (y % 6 === 1 && x <= y - 1 ? 40 + y : 0)), 10],
  ['a volume', generate({ width: 8, height: 4, depth: 3 }, (x, _, z) => z && 1 + (x >> 1)), 4],
])('%s: every id counts, touching ones stay apart, and the command says so', async (_, image, count) => {
  expect(await isTakenForLabels(image)).toBe(true);
  const { components } = await json('label', (await folderWith({ 'a.tif': image }))('a.tif'));
  expect(components.length).toBe(count);
  expect(new Set(components.map(({ value }) => value))).toEqual(new Set(image.data.filter(Boolean)));
});

test.each([
  ['a photograph', photograph],
  ['a dark one', generate(SQUARE, (x, y) => light(x, y) / 9)],
  ['an enlarged one', generate({ width: 180, height: 180 }, (x, y) => light((x / 3) | 0, (y / 3) | 0))],
  ['a posterised one', generate(SQUARE, (x, y) => (light(x, y) >> 6) * 85)],
  ['a gradient', generate(SQUARE, (x) => 40 + (x >> 1))],
  ['an anti-aliased disc', generate(SQUARE, (x, y) => 255 * Math.min(1, Math.max(0, 20 - radius(x, y))))],
  ['a drawing on white', threeBoxes([0, 90, 160], Uint8Array, 255)],
  ['flat fractions', threeBoxes([0.5, 1, 2], Float32Array)],
])('%s is a picture', async (_, image) => {
  expect(await isTakenForLabels(image)).toBe(false);
});

describe('a palette', () => {
  async function fileOf(indices, chunks) {
    const file = (await folderWith({}))('a.png');
    const { data, width, height } = indices;
    const rows = Array.from({ length: height }, (_, y) => data.subarray(y * width, (y + 1) * width));
    writeFileSync(file, png({ width, height, colourType: 3, rows, ...chunks }));
    return file;
  }
  const PLTE = [0, 0, 0, 128, 0, 0, 0, 128, 0, 255, 255, 255];

  test('gives its indices as ids, and its colours to a plain --join equal', async () => {
    const file = await fileOf(threeBoxes([1, 2, 3]), { PLTE });
    const valuesWith = async (...flags) =>
      (await json('label', file, ...flags)).components.map(({ value }) => value);
    expect(await valuesWith()).toEqual([1, 2, 3]);
    expect(await valuesWith('--sieve', 2)).toEqual([1, 2, 3]);
    expect((await valuesWith('--join', 'equal'))[0]).toEqual([128, 0, 0]);
  });

  test('of a photograph is a picture, in whatever order its colours are', async () => {
    const shuffled = (level) => (3 * level) % 8;
    const file = await fileOf(
      generate({ width: 200, height: 200 }, (x, y) =>
        shuffled(Math.floor(3.8 + 3.5 * Math.sin(x / 30) * Math.cos(y / 25) + 0.3 * grain())),
      ),
      {
        PLTE: Array.from({ length: 24 }, (_, at) => 30 * shuffled(Math.floor(at / 3))),
      },
    );
    expect((await succeed(['label', file])).stderr).toMatch(/Otsu/);
  });

  test.each([
    ['a drawing on white', threeBoxes([0, 1, 2], Uint8Array, 3), {}, /Otsu/],
    ['a sprite sheet', threeBoxes([1, 2, 3]), { tRNS: [0] }, /cut-out/],
  ])('of %s is a picture', async (_, indices, chunks, note) => {
    const { stderr } = await succeed(['label', await fileOf(indices, { PLTE, ...chunks })]);
    expect(stderr).toMatch(note);
  });
});

test('flags still threshold a label image, or make one mask of it', async () => {
  const path = await folderWith({ 'a.png': threeBoxes([1, 2, 9]), 'b.png': generate(SQUARE, tile) });
  expect(await areas('label', path('a.png'), '--otsu')).toEqual([80]);
  expect(await sortedAreas('label', path('a.png'), '--join', 'foreground')).toEqual(THREE_AREAS);
  expect(await areas('label', path('b.png'), '--join', 'foreground')).toEqual([3600]);
});

test('a label image may follow a mask in a CSV', async () => {
  const path = await folderWith({ 'a.png': SHAPES, 'b.png': threeBoxes([1, 2, 3]) });
  const lines = (await succeed(['label', path(), '--csv'])).stdout.trimEnd().split('\n');
  expect(lines.map((line) => line.split(',').length)).toEqual(Array(7).fill(9));
});
