import { join } from 'node:path';
import type { Image, Mask, Shape } from '../../lib/index.js';

import { printTargets } from '../labelling/report.js';
import { readCorpus } from '../support/corpus.js';
import { footprint } from '../support/footprint.js';
import { findPython, PythonPeer } from '../support/python.js';
import { printTable, type Settings, type Suite } from '../support/suite.js';
import { geometricMean, race, type Timed, timed } from '../support/timing.js';

const islets: typeof import('../../lib/index.js') = require('../../dist');

function generate(shape: Shape, value: (x: number, y: number, z: number) => number): Mask {
  const { width, height, depth = 1 } = shape;
  const data = new Uint8Array(width * height * depth).map((_, index) =>
    value(index % width, Math.floor(index / width) % height, Math.floor(index / width / height)),
  );
  return { ...shape, data };
}

/** From Park and Miller's generator, so that every run gets the same image. */
function noise(shape: Shape, density: number): Mask {
  const modulus = 2 ** 31 - 1;
  let state = 1;
  return generate(shape, () => {
    state = (state * 48271) % modulus;
    return Number(state < density * modulus);
  });
}

function masksFor({ corpus, quick }: Settings): { name: string; image: Mask }[] {
  const side = quick ? 256 : 2048;
  const shape = { width: side, height: side };
  const discs = (pitch: number): Mask =>
    generate(shape, (x, y) =>
      Number(Math.hypot((x % pitch) / pitch - 0.5, (y % pitch) / pitch - 0.5) < 0.45),
    );
  const generated = [
    { name: 'small discs', image: discs(32) },
    { name: 'one disc', image: discs(side) },
    { name: '1 % background', image: noise(shape, 0.99) },
    { name: '0.01 % background', image: noise(shape, 0.9999) },
  ];
  return corpus && !quick ? [...readCorpus(corpus, 'real', 'noise', 'worst'), ...generated] : generated;
}

async function raceDistances(settings: Settings): Promise<void> {
  const python = findPython('cv2');
  if (!python) console.log('\nNo Python has OpenCV (cv2), so distanceTransform is timed alone.');
  const peer = python ? new PythonPeer(python, join(__dirname, '..', 'peers', 'masks.py')) : undefined;
  const rows: (string | number | undefined)[][] = [];
  const ratios: number[] = [];
  try {
    for (const { name, image } of masksFor(settings)) {
      const ours = () => islets.distanceTransform(image, { threads: 1 });
      const theirs = await peer?.call<Float32Array>('distances', image);
      // OpenCV works in single precision throughout.
      if (theirs && ours().data.some((value, i) => !(Math.abs(value - theirs[i]) <= 1e-3 * value)))
        throw new Error(`The distances in ${name} differ from OpenCV's`);
      const contenders: Record<string, Timed> = { islets: timed(ours) };
      if (peer) contenders.opencv = await peer.timed('timed_distances', image);
      const times = await race(contenders, settings.quick ? 1 : 9);
      await peer?.forget();
      const ratio = peer && times.opencv / times.islets;
      if (ratio) ratios.push(ratio);
      rows.push([name, times.islets, times.opencv, ratio]);
    }
  } finally {
    peer?.close();
  }
  const mean = peer && geometricMean(ratios);
  printTable('distanceTransform on one thread, ms', ['mask', 'islets', 'OpenCV precise', 'speed-up'], rows);
  printTargets('Target: how many times as fast as OpenCV', [
    { what: 'distanceTransform, geometric mean', measured: mean, atLeast: 1.5 },
  ]);
}

function volumeFor({ corpus, quick }: Settings): { name: string; image: Image } {
  if (corpus && !quick) return readCorpus(corpus, 'head-grey')[0];
  const shape = quick ? { width: 32, height: 32, depth: 32 } : { width: 181, height: 217, depth: 181 };
  const ripples = (x: number, y: number, z: number): number =>
    128 + 40 * (Math.sin(x / 7) + Math.sin(y / 9) + Math.sin(z / 11));
  return { name: 'a generated volume', image: generate(shape, ripples) };
}

function measureFootprints(settings: Settings): void {
  const { name, image } = volumeFor(settings);
  const mask = islets.otsu(image);
  const stacked = { data: image.data, width: image.width, height: image.data.length / image.width };
  const calls: [keyof typeof islets, ...unknown[]][] = [
    ['threshold', image, islets.between(50, 200)],
    ['otsuThreshold', image],
    ['otsu', image],
    ['sauvola', image],
    ['hysteresis', image, 60, 120],
    ['fillHoles', mask],
    ['borderPixels', mask],
    ['surfaceBorderPixels', mask],
    ['distanceTransform', mask],
    ['gradient', image],
    ['canny', image],
    ['octants', image],
    ['mergeParts', islets.octants(image)],
    ['quadrants', stacked],
    ['horizon', stacked],
  ];
  printTable(
    `Masks of ${name}, ${image.data.length.toLocaleString('en')} voxels, first call in a process`,
    ['function', 'ms', 'peak MB added'],
    calls.map(([call, ...args]) => {
      const { milliseconds, megabytes } = footprint(call, ...args);
      return [args[0] === stacked ? `${call} (slices as one image)` : call, milliseconds, megabytes];
    }),
  );
}

async function raceWindows({ quick }: Settings): Promise<void> {
  const side = quick ? 256 : 2048;
  const image = noise({ width: side, height: side }, 0.5);
  const contenders = [3, 15, 101, 501].map((window) => [
    String(window),
    timed(() => islets.sauvola(image, { window, threads: 1 })),
  ]);
  const times = await race(Object.fromEntries(contenders), quick ? 1 : 5);
  printTable(`sauvola of ${side} × ${side} on one thread`, ['window', 'ms'], Object.entries(times));
}

export const run: Suite = async (settings) => {
  await raceDistances(settings);
  await raceWindows(settings);
  measureFootprints(settings);
};
