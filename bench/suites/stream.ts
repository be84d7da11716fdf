import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import type { ComponentSummary } from '../../lib/index.js';
import type { Picture } from '../labelling/contender.js';
import { islets } from '../labelling/islets.js';
import { printTargets } from '../labelling/report.js';
import { resized, samples, sideFor } from '../labelling/samples.js';
import { printTable, type Suite } from '../support/suite.js';
import { collectGarbage } from '../support/timing.js';

const CHUNK_BYTES = 1 << 18;

/** Sums over components, each small enough for a double to hold exactly. */
class Totals {
  count = 0;
  area = 0;
  left = 0;
  top = 0;
  width = 0;
  height = 0;

  add({ area, bounds }: ComponentSummary, rowsAbove = 0): void {
    this.count++;
    this.area += area;
    this.left += bounds.left;
    this.top += bounds.top + rowsAbove;
    this.width += bounds.width;
    this.height += bounds.height;
  }
}

/** Streams the tiles one below another, `repeats` times over. */
async function stream(tiles: Picture[], repeats: number, take: (component: ComponentSummary) => void) {
  // Otherwise the garbage of setting up would be freed during the stream, and hide its growth.
  collectGarbage();
  await setTimeout(100);
  const before = process.memoryUsage.rss();
  let peak = before;
  let pixels = 0;
  let milliseconds = 0;
  const scanner = new islets.ComponentScanner({ width: tiles[0].width });
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const { data } of tiles) {
      const start = performance.now();
      for (let at = 0; at < data.length; at += CHUNK_BYTES) {
        for (const component of scanner.push(data.subarray(at, at + CHUNK_BYTES))) take(component);
      }
      milliseconds += performance.now() - start;
      pixels += data.length;
      peak = Math.max(peak, process.memoryUsage.rss());
    }
  }
  for (const component of scanner.end()) take(component);
  return { pixels, gigapixelsPerSecond: pixels / milliseconds / 1e6, growthMb: (peak - before) / 1e6 };
}

function repeatsToExceed(pixels: number, tiles: Picture[]): number {
  return Math.floor(pixels / tiles.reduce((sum, { data }) => sum + data.length, 0)) + 1;
}

async function streamTiles(tiles: Picture[], leastPixels: number) {
  // A blank last row parts each tile from the next, so labelling the tiles tells what the stream holds.
  for (const { data, width } of tiles) data.fill(0, -width);
  const repeats = repeatsToExceed(leastPixels, tiles);
  const found = new Totals();
  const figures = await stream(tiles, repeats, (component) => found.add(component));

  const expected = new Totals();
  const contents = tiles.map((tile) => ({ rows: tile.height, components: [...islets.label(tile)] }));
  for (let repeat = 0, rowsAbove = 0; repeat < repeats; repeat++) {
    for (const { rows, components } of contents) {
      for (const component of components) expected.add(component, rowsAbove);
      rowsAbove += rows;
    }
  }
  assert.deepEqual(found, expected);
  return { ...figures, components: found.count };
}

/** One component whose area does not fit in 32 bits. */
async function streamSolid(width: number, leastPixels: number) {
  const tiles = [{ data: new Uint8Array(width * width).fill(1), width, height: width }];
  const repeats = repeatsToExceed(leastPixels, tiles);
  const found: ComponentSummary[] = [];
  const figures = await stream(tiles, repeats, (component) => found.push(component));
  const height = width * repeats;
  assert.deepEqual(found, [
    {
      label: 1,
      area: width * height,
      bounds: { left: 0, top: 0, width, height },
      centroid: { x: (width - 1) / 2, y: (height - 1) / 2 },
      touchesBorder: true,
    },
  ]);
  return { ...figures, components: found.length };
}

export const run: Suite = async (settings) => {
  const side = sideFor(settings);
  const leastPixels = settings.quick ? 2 ** 24 : 2 ** 32;
  const tiles = samples(settings, 'real').map((sample) => resized(sample, side).image);
  const real = await streamTiles(tiles, leastPixels);
  const solid = await streamSolid(side, leastPixels);
  printTable(
    `A stream ${side} pixels wide, 8-connected; its totals were exact`,
    ['Content', 'Pixels', 'Components', 'Gpx/s', 'RSS growth (MB)'],
    Object.entries({ '`real` images in turn': real, 'all foreground': solid }).map(([name, figures]) => [
      name,
      figures.pixels,
      figures.components,
      figures.gigapixelsPerSecond,
      figures.growthMb,
    ]),
  );
  printTargets('Targets: the stream of `real` images', [
    { what: 'Gpx/s', measured: real.gigapixelsPerSecond, atLeast: 1 },
    { what: 'RSS growth (MB)', measured: real.growthMb, under: 50 },
  ]);
};
