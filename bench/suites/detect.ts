import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Image, Labeling, Shape } from '../../lib/index.js';
import { printTable, type Suite } from '../support/suite.js';
import { race, timed } from '../support/timing.js';

const islets: typeof import('../../lib/index.js') = require('../../dist');
const { readImage }: typeof import('../../lib/io/index.js') = require('../../dist/io');

/** Discs or balls, each at a random place in its own cell of a grid, under noise and uneven light. */
function scatteredBalls(shape: Shape, diameter: number, channels: number): { image: Image; count: number } {
  const { width, height, depth = 1 } = shape;
  const pitch = 1.6 * diameter;
  const cells = [width, height, depth].map((extent) => Math.max(1, Math.floor(extent / pitch)));
  const data = new Uint8ClampedArray(width * height * depth * channels);
  let state = 1;
  for (let pixel = 0; pixel < width * height * depth; pixel++) {
    const [x, y, z] = [pixel % width, Math.floor(pixel / width) % height, Math.floor(pixel / width / height)];
    const [i, j, k] = [Math.floor(x / pitch), Math.floor(y / pitch), Math.floor(z / pitch)];
    const dx = x - pitch * (i + 0.5 + 0.12 * Math.sin(7 * i + 13 * j + 3 * k));
    const dy = y - pitch * (j + 0.5 + 0.12 * Math.sin(11 * i + 5 * j + 17 * k));
    const dz = depth > 1 ? z - pitch * (k + 0.5) : 0;
    const isInside =
      i < cells[0] && j < cells[1] && k < cells[2] && 4 * (dx * dx + dy * dy + dz * dz) < diameter ** 2;
    for (let channel = 0; channel < channels; channel++) {
      state = Math.imul(state, 1664525) + 1013904223;
      data[pixel * channels + channel] =
        (isInside ? 200 : 80) * (1 - (0.4 * x) / width) + (state >> 8) / 2 ** 20;
    }
  }
  return { image: { ...shape, data, channels }, count: cells[0] * cells[1] * cells[2] };
}

async function measureTimes(quick: boolean): Promise<void> {
  const square = (side: number): Shape => ({
    width: quick ? side / 4 : side,
    height: quick ? side / 4 : side,
  });
  const cases: [string, Shape, number, number][] = [
    ['grey', square(1000), 20, 1],
    ['grey, small objects', square(1000), 8, 1],
    ['grey, large objects', square(1000), quick ? 50 : 200, 1],
    ['RGB', square(1000), 20, 3],
    ['grey, ten times the pixels', square(3160), 20, 1],
    ['grey, enlarged to that', square(3160), 63, 1],
    ['volume', { ...square(200), depth: 50 }, 12, 1],
  ];
  const rows = [];
  for (const [name, shape, diameter, channels] of cases) {
    const { image, count } = scatteredBalls(shape, diameter, channels);
    const found = islets.detectObjects(image).count;
    if (found !== count) throw new Error(`${name}: found ${found} of ${count} objects`);
    const { one, all } = await race(
      {
        one: timed(() => islets.detectObjects(image, { threads: 1 })),
        all: timed(() => islets.detectObjects(image)),
      },
      quick ? 1 : 3,
    );
    const megapixels = image.data.length / channels / 1e6;
    rows.push([name, megapixels, count, one / megapixels, all / megapixels]);
  }
  printTable('detectObjects', ['Picture', 'Mpx', 'Objects', 'ms a Mpx, one thread', 'All threads'], rows);
}

async function measureScores(folder: string): Promise<void> {
  const manifest: { name: string; kind: string }[] = JSON.parse(
    readFileSync(join(folder, 'manifest.json'), 'utf8'),
  );
  const scores: { kind: string; ours: number; recipe: number }[] = [];
  for (const { name, kind } of manifest) {
    const image = await readImage(join(folder, `${name}.png`));
    const truth = islets.fromLabels(await readImage(join(folder, `${name}-truth.png`)));
    const f1 = (found: Labeling): number => islets.match(truth, found).f1;
    const level = islets.otsuThreshold(image, { channel: 'luma' });
    const criteria = kind === 'fluorescence' ? islets.above(level) : islets.not(islets.above(level));
    const recipe = f1(islets.label(image, { criteria }));
    scores.push({ kind, ours: f1(islets.detectObjects(image)), recipe });
  }
  const rows = ['all', ...new Set(scores.map(({ kind }) => kind))].map((name) => {
    const part = scores.filter(({ kind }) => name === 'all' || kind === name);
    const mean = (method: 'ours' | 'recipe'): number =>
      part.reduce((sum, row) => sum + row[method], 0) / part.length;
    return [name, part.length, mean('ours'), mean('recipe')];
  });
  printTable(
    'Mean F1 at an IoU of 0.5',
    ['Nuclei', 'Images', 'detectObjects', 'Otsu, told the direction'],
    rows,
  );
}

export const run: Suite = async ({ quick, nuclei }) => {
  await measureTimes(quick);
  if (nuclei) await measureScores(nuclei);
  else console.log('\nGive --nuclei DIR for the scores on micrographs.');
};
