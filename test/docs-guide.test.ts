// Runs each recipe of the guide, as code and as a command, and checks it against the scene that was drawn for it.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readImage } from '../lib/io/index.js';
import { CELLS } from '../scripts/cell-picture.js';
import { BLOCKS, GUIDE, stepsOf } from '../scripts/manual/examples.js';
import { IMAGINED, OVERLOOKED } from '../scripts/samples/cell-ids.js';
import { PARCEL_COUNT, trueHectares } from '../scripts/samples/cover.js';
import { TRACKS } from '../scripts/samples/frames.js';
import { TRUE_MILLILITRES } from '../scripts/samples/lesions.js';
import { WORDS } from '../scripts/samples/page.js';
import { trueClasses } from '../scripts/samples/scores.js';
import { SPRITES } from '../scripts/samples/sprites.js';
import { signedArea, sum } from './measure/support.js';
import { exampleRunner } from './support/manual.js';

const runExample = exampleRunner();
const recipes = BLOCKS.filter((block) => block.page === GUIDE && stepsOf(block).length > 0);

const numbersIn = (line) => line.match(/[\d.]+/g).map(Number);
const lines = (text) => text.trimEnd().split('\n');
const tableRows = (stdout) => stdout.match(/^ +\d.*/gm).map(numbersIn);
const ascending = (numbers) => numbers.toSorted((a, b) => a - b);

function expectNear(found, truth, tolerance) {
  expect(found.length).toBe(truth.length);
  expect(Math.max(...found.map((value, index) => Math.abs(value - truth[index])))).toBeLessThan(tolerance);
}

const hectaresOf = ({ geometry }) => signedArea(geometry.coordinates[0]) / 10_000;

/** By section. Each gets what the recipe printed and wrote, and whether it was the command. */
const CHECKS = {
  'Count cells or grains': ({ path, stdout }) => {
    expect(numbersIn(stdout)[0]).toBe(CELLS.length);
    const rows = lines(readFileSync(path('cells.csv'), 'utf8')).slice(1);
    const diameters = rows.map((row) => numbersIn(row).at(-1));
    expectNear(
      ascending(diameters),
      ascending(CELLS.map(({ long, short }) => 2 * Math.sqrt(long * short))),
      2,
    );
  },

  'Clean a scan and box its words': async ({ path, stdout }, isCommand) => {
    if (isCommand) {
      const boxes = tableRows(stdout).map(([, , left, top, width, height]) => ({ left, top, width, height }));
      const sides = boxes.flatMap(({ left, width }) => [left, left + width]);
      expectNear(
        sides,
        WORDS.flatMap(({ left, right }) => [left, right]),
        3,
      );
      expect(boxes.filter(({ top, height }, at) => WORDS[at].y < top || WORDS[at].y > top + height)).toEqual(
        [],
      );
      // Too small a gap loses the dot of an i, and still gives the right count.
      expect(WORDS.filter(({ text, y }, at) => text.includes('i') && boxes[at].top > y - 8)).toEqual([]);
      return;
    }
    const [count, left, , across] = numbersIn(stdout);
    expect(count).toBe(WORDS.length);
    expectNear([left, left + across], [WORDS[1].left, WORDS[1].right], 3);
    const { data, width } = await readImage(path('clean.png'));
    const isInWord = (x, y) =>
      WORDS.some((word) => x > word.left - 3 && x < word.right + 3 && Math.abs(y - word.y) < 16);
    const ink = [...data.keys()].filter((index) => data[index] === 0);
    expect(ink.length).toBeGreaterThan(50 * WORDS.length);
    expect(ink.filter((index) => !isInWord(index % width, Math.floor(index / width)))).toEqual([]);
  },

  'Cut sprites in reading order': async ({ path }) => {
    expect(readdirSync(path('sprites')).length).toBe(SPRITES.length);
    for (const [index, { colour }] of SPRITES.entries()) {
      const { data } = await readImage(path(`sprites/sheet-${index + 1}.png`));
      const alpha = data.findIndex((value, at) => at % 4 === 3 && value === 255);
      expect([...data.subarray(alpha - 3, alpha)]).toEqual(colour);
    }
  },

  'Post-process a model': async ({ path }) => {
    expect([...(await readImage(path('classes.png'))).data]).toEqual(trueClasses());
  },

  'Turn a raster into GeoJSON': ({ path }) => {
    const { features, crs } = JSON.parse(readFileSync(path('parcels.geojson'), 'utf8'));
    expect([features.length, crs.properties.name]).toEqual([PARCEL_COUNT, 'urn:ogc:def:crs:EPSG::32633']);
    const classes = [1, 2, 3, 4];
    const hectares = classes.map((value) =>
      sum(features.filter(({ properties }) => properties.value === value).map(hectaresOf)),
    );
    const truth = classes.map(trueHectares);
    expectNear(hectares, truth, 1);
    expect(sum(hectares)).toBeCloseTo(sum(truth), 4);
  },

  'Measure lesions in millilitres': ({ path, stdout }, isCommand) => {
    const found = isCommand ? tableRows(stdout).map((row) => row.at(-1) / 1000) : numbersIn(lines(stdout)[1]);
    expectNear(found, TRUE_MILLILITRES, 0.05);
    expect(existsSync(path('lesions.nii.gz'))).toBe(true);
  },

  'Score a segmentation': ({ stdout }, isCommand) => {
    const [matched, missed, spurious] = isCommand ? tableRows(stdout)[0].slice(2) : numbersIn(stdout);
    expect([matched + missed, missed, spurious]).toEqual([CELLS.length, OVERLOOKED.length, IMAGINED.length]);
    if (!isCommand) expect(numbersIn(lines(stdout)[1])).toEqual(OVERLOOKED.map((index) => index + 1));
  },

  'Follow blobs between frames': ({ stdout }) => {
    const truth = TRACKS.flatMap((track, index) =>
      track.map(({ frame, x, y }) => `${frame} ${index + 1} ${x} ${y}`),
    );
    expect(lines(stdout).sort()).toEqual(truth.sort());
  },
};

test('every recipe has a check', () => {
  expect([...new Set(recipes.map(({ section }) => section))]).toEqual(Object.keys(CHECKS));
});

test.each(recipes)('$section, in $language', (block) =>
  CHECKS[block.section](runExample(block), block.language === 'console'),
);
