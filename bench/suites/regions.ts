import { join } from 'node:path';
import type { Image, Shape } from '../../lib/index.js';
import { readCorpus } from '../support/corpus.js';
import { footprint } from '../support/footprint.js';
import { findPython, PythonPeer } from '../support/python.js';
import { printTable, type Settings, type Suite } from '../support/suite.js';
import { race, timed } from '../support/timing.js';

const islets: typeof import('../../lib/index.js') = require('../../dist');

interface Named {
  name: string;
  image: Image;
}

/** Rolling hills under seeded noise of the given size, with other hills in each channel. */
function hills(shape: Shape, channels: number, noise: number): Image {
  const { width, height, depth = 1 } = shape;
  const data = new Uint8ClampedArray(width * height * depth * channels);
  let state = 1;
  for (let sample = 0; sample < data.length; sample++) {
    const pixel = Math.floor(sample / channels);
    const [x, y, z] = [pixel % width, Math.floor(pixel / width) % height, Math.floor(pixel / width / height)];
    const scale = 13 + 10 * (sample % channels);
    state = Math.imul(state, 1664525) + 1013904223;
    const wave = Math.sin(x / scale) + Math.sin(y / (60 - scale)) + Math.cos((z + x + y) / (2 * scale));
    data[sample] = 128 + 40 * wave + ((state >> 8) / 2 ** 24) * noise;
  }
  return { ...shape, data, channels };
}

function greyImages({ corpus, quick }: Settings): { pictures: Named[]; volume: Named } {
  if (corpus && !quick)
    return { pictures: readCorpus(corpus, 'grey'), volume: readCorpus(corpus, 'head-grey')[0] };
  const side = quick ? 128 : 1024;
  const box = quick ? { width: 32, height: 32, depth: 32 } : { width: 181, height: 217, depth: 181 };
  return {
    pictures: [{ name: 'generated picture', image: hills({ width: side, height: side }, 1, 12) }],
    volume: { name: 'generated volume', image: hills(box, 1, 12) },
  };
}

function scatteredMarkers({ data, width, height, depth }: Image): Image {
  const count = 100;
  const ids = new Int32Array(data.length);
  for (let id = 1; id <= count; id++) ids[Math.floor(((id * Math.SQRT2) % 1) * ids.length)] = id;
  return { data: ids, width, height, depth };
}

async function compareWatersheds(images: Named[]): Promise<void> {
  const python = findPython('skimage');
  if (!python) console.log('No Python can import skimage, so watershed runs alone.');
  const peer = python && new PythonPeer(python, join(__dirname, '..', 'peers', 'regions.py'));
  const cases = images.flatMap(({ name, image }) => [
    { name: `${name}, minima`, image, markers: undefined },
    { name: `${name}, 100 markers`, image, markers: scatteredMarkers(image) },
  ]);
  const slope = islets.gradient(images[0].image);
  cases.push({ name: `${images[0].name}, float gradient, minima`, image: slope, markers: undefined });

  const rows = [];
  try {
    for (const { name, image, markers } of cases) {
      const flood = () => islets.watershed(image, { markers, threads: 1 });
      const { count } = flood();
      const rounds = image.depth === undefined ? 5 : 1;
      if (!peer) {
        rows.push([name, count, (await race({ ours: timed(flood) }, rounds)).ours, undefined, undefined]);
        continue;
      }
      const theirCount = await peer.call<number>('basin_count', image, markers);
      if (theirCount !== count)
        throw new Error(`${name}: ${count} basins, but scikit-image has ${theirCount}`);
      const { ours, theirs } = await race(
        { ours: timed(flood), theirs: await peer.timed('flood', image, markers) },
        rounds,
      );
      rows.push([name, count, ours, theirs, theirs / ours]);
      await peer.forget();
    }
  } finally {
    if (peer) peer.close();
  }
  printTable(
    'watershed, one thread',
    ['Image and seeds', 'Basins', 'islets, ms', 'scikit-image, ms', 'Times as fast'],
    rows,
  );
}

function footprintRow(title: string, name: string, ...args: unknown[]): (string | number)[] {
  const { milliseconds, megabytes } = footprint(name, ...args);
  return [title, milliseconds, megabytes];
}

function measureForests(side: number): void {
  const rows = [12, 256].flatMap((noise) => {
    const picture = hills({ width: side, height: side }, 3, noise);
    const bytes = Buffer.from(picture.data.buffer);
    const colours = new Set(Array.from({ length: side * side }, (_, pixel) => bytes.readUIntLE(3 * pixel, 3)))
      .size;
    const title = `${colours.toLocaleString('en')} colours`;
    return [
      footprintRow(`${title}, all pairs`, 'minimumSpanningForest', picture, 100),
      footprintRow(`${title}, 8 neighbours`, 'minimumSpanningForest', picture, 100, { connectivity: 8 }),
    ];
  });
  printTable(
    `minimumSpanningForest of a generated ${side} × ${side} RGB picture`,
    ['Picture and edges', 'ms', 'Peak MB'],
    rows,
  );
}

function measureVolume({ name, image }: Named): void {
  const seeds = { object: [image.data.length >> 1], background: [0, image.data.length - 1] };
  printTable(
    `Regions of ${name} (${image.width} × ${image.height} × ${image.depth})`,
    ['Call', 'ms', 'Peak MB'],
    [
      footprintRow('watershed from minima', 'watershed', image),
      footprintRow('watershed, radius 5', 'watershed', image, { radius: 5 }),
      footprintRow('watershed from 100 markers', 'watershed', image, { markers: scatteredMarkers(image) }),
      footprintRow('watershed of the float gradient', 'watershed', islets.gradient(image)),
      footprintRow('splitTouching of the Otsu mask', 'splitTouching', islets.otsu(image)),
      footprintRow('orientedGeodesicStar', 'orientedGeodesicStar', image, seeds),
      footprintRow('minimumSpanningForest, all pairs', 'minimumSpanningForest', image, 10),
      footprintRow('minimumSpanningForest, 6 neighbours', 'minimumSpanningForest', image, 10, {
        connectivity: 6,
      }),
      footprintRow('background', 'background', image),
    ],
  );
}

export const run: Suite = async (settings) => {
  const { pictures, volume } = greyImages(settings);
  await compareWatersheds([...pictures, volume]);
  measureForests(settings.quick ? 128 : 1024);
  measureVolume(volume);
};
