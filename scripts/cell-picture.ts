// Draws docs/images/sample.png, on which no one threshold works: npx tsx scripts/cell-picture.ts

import { join } from 'node:path';
import sharp from 'sharp';
import { uniformNumbers } from './star-field.js';

export const WIDTH = 600;
export const HEIGHT = 360;
const CELL_COUNT = 60;
/** Noise hardly compresses, so few tones keep the file small. */
const TONES = 36;
const NOISE = 0.022;

interface Cell {
  x: number;
  y: number;
  long: number;
  short: number;
  angle: number;
  brightness: number;
}

/** 0 at a cell's centre and 1 on its outline. */
export function reach({ x, y, long, short, angle }: Cell, atX: number, atY: number): number {
  const along = (atX - x) * Math.cos(angle) + (atY - y) * Math.sin(angle);
  const across = (atY - y) * Math.cos(angle) - (atX - x) * Math.sin(angle);
  return Math.hypot(along / long, across / short);
}

/** The space between two cells, along the line through their centres. Negative if they overlap. */
function gap(a: Cell, b: Cell): number {
  return Math.hypot(a.x - b.x, a.y - b.y) * (1 - 1 / reach(a, b.x, b.y) - 1 / reach(b, a.x, a.y));
}

/** Every other cell presses against an earlier one. */
function placeCells(): Cell[] {
  const next = uniformNumbers(20);
  const cells: Cell[] = [];
  while (cells.length < CELL_COUNT) {
    const short = 12 + 5 * next();
    const cell = {
      x: 26 + next() * (WIDTH - 52),
      y: 26 + next() * (HEIGHT - 52),
      long: short * (1 + 0.35 * next()),
      short,
      angle: Math.PI * next(),
      brightness: 0.36 + 0.2 * next(),
    };
    const nearest = Math.min(...cells.map((other) => gap(cell, other)));
    if (cells.length % 2 === 0 ? nearest > 10 : nearest > -3 && nearest < -1) cells.push(cell);
  }
  return cells;
}

export const CELLS: readonly Cell[] = placeCells();

/** From 0 to 1. The ground by the lamp is brighter than the cells far from it. */
function brightnessAt(x: number, y: number): number {
  const light = 0.36 + 0.66 * Math.exp(-((Math.hypot(x - 60, y - 40) / 400) ** 2));
  const shares = CELLS.map((cell) => {
    const out = reach(cell, x, y);
    const cover = Math.min(1, Math.max(0, 0.5 + ((1 - out) * cell.short) / 2));
    return cell.brightness * cover * (1 - 0.3 * Math.min(1, out) ** 2);
  });
  return light * (0.42 + Math.max(...shares));
}

/** From deep blue through teal to cream. */
function colourOf(tone: number): number[] {
  return [255 * tone ** 1.9, 250 * tone ** 1.05, 30 + 190 * tone ** 0.9];
}

function drawCells(): Uint8ClampedArray {
  const next = uniformNumbers(1);
  const data = new Uint8ClampedArray(3 * WIDTH * HEIGHT);
  for (let pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
    const noise = 2 * NOISE * (next() + next() + next() - 1.5);
    const tone = Math.round(TONES * (brightnessAt(pixel % WIDTH, Math.floor(pixel / WIDTH)) + noise)) / TONES;
    data.set(colourOf(Math.min(1, tone)), 3 * pixel);
  }
  return data;
}

if (process.argv[1]?.endsWith('cell-picture.ts')) {
  void sharp(drawCells(), { raw: { width: WIDTH, height: HEIGHT, channels: 3 } })
    .png({ palette: true, dither: 0, compressionLevel: 9 })
    .toFile(join(__dirname, '..', 'docs', 'images', 'sample.png'));
}
