// How long reading and writing take, how long they hold the event loop, and what a PNG costs over sharp alone.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import type { Image } from '../../lib/index.js';
import type { ReadOptions } from '../../lib/io/index.js';
import { printTargets } from '../labelling/report.js';
import { printTable, type Suite } from '../support/suite.js';
import { race, watch } from '../support/timing.js';

const islets: typeof import('../../lib/index.js') = require('../../dist');
const { readImage, writeImage }: typeof import('../../lib/io/index.js') = require('../../dist/io');
const { encodeHeader, encodePage, HEADER_BYTES }: typeof import('../../lib/io/tiff/encode-page.js') =
  require('../../dist/io/tiff/encode-page.js');

type Row = [call: string, time: number, stall: number];
type Path = (name: string) => string;

const LONGEST_STALL_MS = 50;

/** Specks of 3 × 3 pixels, in many shades. */
function specks(side: number, channels: number): Image<Uint8Array> & { channels: 1 | 3 } {
  const data = new Uint8Array(side * side * channels);
  for (let y = 0, at = 0; y < side; y++) {
    for (let x = 0; x < side * channels; x++)
      data[at++] = y % 8 < 3 && x % 8 < 3 ? 1 + (((x >> 3) * 7 + (y >> 3) * 13) % 255) : 0;
  }
  return { data, width: side, height: side, channels: channels as 1 | 3 };
}

/** The width must be a multiple of 4, so that rows need no padding. */
function bmp({ data, width, height, channels = 1 }: Image<Uint8Array>): Buffer {
  const palette = Uint32Array.from({ length: channels === 1 ? 256 : 0 }, (_, index) => index * 0x010203);
  const offset = 54 + palette.byteLength;
  const header = Int32Array.of(
    0,
    0,
    offset,
    40,
    width,
    height,
    1 + (channels << 19),
    0,
    0,
    0,
    0,
    palette.length,
    0,
  );
  return Buffer.concat([Buffer.from('BM'), Buffer.from(header.buffer), Buffer.from(palette.buffer), data]);
}

function oneStrip({ data, width, height }: Image<Uint8Array>, bits: number): Buffer {
  const tags = { width: Uint32Array.of(width), height: Uint32Array.of(height), bits: Uint16Array.of(bits) };
  return Buffer.concat([
    encodeHeader(),
    ...encodePage(tags, [data.subarray(0, (data.length * bits) / 8)], HEADER_BYTES, true),
  ]);
}

async function writeLabels(grey: Image, path: Path): Promise<Row[]> {
  const rows: Row[] = [];
  for (const name of ['labels.tif', 'labels.npy', 'labels.nii.gz', 'labels.png']) {
    const all = await islets.labelAsync(grey);
    const labeling = name.endsWith('.png') ? all.keepLargest(65535) : all;
    rows.push([`write ${name}`, ...(await watch(() => writeImage(path(name), labeling)))]);
  }
  rows.push([
    'write black and white',
    ...(await watch(() => writeImage(path('mask.png'), grey, { blackAndWhite: true }))),
  ]);
  return rows;
}

async function readFiles(grey: ReturnType<typeof specks>, path: Path): Promise<Row[]> {
  const colour = specks(grey.width, 3);
  const encoder = ({ data, ...raw } = colour) => sharp(data, { raw });
  const files: [name: string, make?: () => Buffer | Promise<Buffer>, options?: ReadOptions][] = [
    ['labels.tif'],
    ['labels.npy'],
    ['labels.nii.gz'],
    ['labels.png'],
    [
      'Fortran.npy',
      () => Buffer.from(readFileSync(path('labels.npy'), 'latin1').replace('False', 'True '), 'latin1'),
    ],
    ['colour.bmp', () => bmp(colour)],
    ['palette.bmp', () => bmp(grey)],
    ['green of colour.bmp', () => bmp(colour), { channel: 1 }],
    [
      'text.pgm',
      () => Buffer.from(`P2 ${grey.width} ${grey.height} 9\n${'0 7 '.repeat(grey.data.length / 2)}`),
    ],
    ['colour.jpg', () => encoder().jpeg().toBuffer()],
    ['one bit.tif', () => oneStrip(grey, 1)],
    ['tiles.tif', () => encoder().tiff({ compression: 'lzw', tile: true }).toBuffer()],
    ['turned.tif', () => encoder().withMetadata({ orientation: 6 }).tiff({ compression: 'none' }).toBuffer()],
  ];
  const rows: Row[] = [];
  for (const [name, make, options] of files) {
    if (make) writeFileSync(path(name), await make());
    rows.push([`read ${name}`, ...(await watch(() => readImage(path(name), options)))]);
  }
  const bytes = readFileSync(path('colour.bmp'));
  rows.push(['read the bytes of colour.bmp', ...(await watch(() => readImage(bytes)))]);
  return rows;
}

async function raceSharp(file: string, rounds: number): Promise<number> {
  const time = (call: () => Promise<unknown>) => async () => (await watch(call))[0];
  const contenders = {
    sharp: time(() => sharp(file).toColourspace('b-w').raw().toBuffer()),
    readImage: time(() => readImage(file)),
  };
  const times = await race(contenders, rounds);
  printTable('Decoding a grey PNG', ['decoder', 'ms'], Object.entries(times));
  return times.readImage / times.sharp;
}

export const run: Suite = async ({ quick }) => {
  const folder = mkdtempSync(join(tmpdir(), 'islets-bench-'));
  const path: Path = (name) => join(folder, name);
  const grey = specks(quick ? 256 : 3168, 1);
  try {
    // Loading the codecs is no work on pixels.
    for (const name of ['first.png', 'first.tif'])
      await writeImage(path(name), specks(8, 1)).then(() => readImage(path(name)));
    const rows = [...(await writeLabels(grey, path)), ...(await readFiles(grey, path))];
    printTable(`Files of ${grey.width}² pixels (ms)`, ['call', 'time', 'longest stall'], rows);
    console.log(
      `\nreadImage takes ${(await raceSharp(path('mask.png'), quick ? 1 : 9)).toFixed(2)} times as long as sharp.`,
    );
    const measured = Math.max(...rows.map(([, , stall]) => stall));
    printTargets('Target: ms', [{ what: 'longest stall of a file call', measured, under: LONGEST_STALL_MS }]);
  } finally {
    rmSync(folder, { recursive: true });
  }
};
