import { join } from 'node:path';
import type { Image, Labeling } from '../../lib/index.js';
import { readCorpus } from '../support/corpus.js';
import { findPython, PythonPeer } from '../support/python.js';
import { printTable, type Settings, type Suite } from '../support/suite.js';
import { race, type Timed, timed, timedInReusedMemory, watch } from '../support/timing.js';

const islets: typeof import('../../lib/index.js') = require('../../dist');

const MIN_AREA = 20;
const threads = 1;

/** The same number in [0, 1) for the same index. */
function scramble(index: number): number {
  const bits = Math.imul(index ^ (index >>> 15), 0x85ebca6b);
  return (Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35) >>> 0) / 2 ** 32;
}

function generate(side: number, value: (x: number, y: number, random: number) => number | boolean): Image {
  const data = new Uint8Array(side * side).map((_, index) =>
    Number(value(index % side, Math.floor(index / side), scramble(index))),
  );
  return { data, width: side, height: side };
}

/** From -1 to 1. */
function swell(x: number, y: number, scale: number): number {
  const wave = (a: number, b: number): number => Math.sin(a / scale + 2 * Math.sin(b / scale / 3.4));
  return wave(x, y) * wave(y, x);
}

function fromCorpus({ corpus, quick }: Settings, ...names: string[]): { name: string; image: Image }[] {
  return corpus && !quick ? readCorpus(corpus, ...names) : [];
}

async function withPeer(module: string, use: (peer?: PythonPeer) => Promise<void>): Promise<void> {
  const python = findPython(module);
  if (!python) console.log(`\nPython has no ${module}, so islets is timed alone.`);
  const peer = python ? new PythonPeer(python, join(__dirname, '..', 'peers', 'maps.py')) : undefined;
  try {
    await use(peer);
  } finally {
    peer?.close();
  }
}

const ABSENT: Timed = () => Number.NaN;
const orDash = (figures: number[]): (number | undefined)[] => figures.map((figure) => figure || undefined);

async function againstGdal(settings: Settings, peer?: PythonPeer): Promise<void> {
  const side = settings.quick ? 128 : 2048;
  const speckled = (share: number): Image =>
    generate(side, (x, y, random) => (random < share ? (8 * random) / share : 4 + 3.99 * swell(x, y, 40)));
  const maps = [
    ...fromCorpus(settings, 'posterized'),
    { name: '8 classes, 2% speckle', image: speckled(0.02) },
    { name: '8 classes, 15% speckle', image: speckled(0.15) },
  ];
  const rows = [];
  for (const { name, image } of maps) {
    // With every class in the foreground, as GDAL has them.
    const labelClasses = (): Labeling =>
      islets.label(image, { criteria: islets.above(-1), join: 'equal', connectivity: 4, threads });
    const classes = labelClasses();
    const sieve = (labeling: Labeling): Labeling => islets.sieve(labeling, { minArea: MIN_AREA, threads });
    const { gdal, alone, both } = await race(
      {
        gdal: (await peer?.timed('sieve', image, MIN_AREA)) ?? ABSENT,
        alone: timedInReusedMemory(() => sieve(classes)),
        both: timedInReusedMemory(() => sieve(labelClasses())),
      },
      7,
    );
    const { uncollected } = await race({ uncollected: timed(() => sieve(classes)) }, 7);
    const { labels, values } = sieve(classes);
    // GDAL leaves some small components as they are. What it changes, it must change alike.
    const agrees = (value: number, pixel: number): boolean =>
      value === image.data[pixel] || value === values?.[labels[pixel]];
    if (peer && !(await peer.call<Uint8Array>('latest_result')).every(agrees))
      throw new Error(`islets and GDAL disagree on ${name}`);
    await peer?.forget();
    rows.push([name, classes.count, ...orDash([gdal, alone, gdal / alone, both, gdal / both]), uncollected]);
  }
  printTable(
    `sieve to ${MIN_AREA} pixels, one thread (ms)`,
    [
      'map',
      'components',
      'GDAL',
      'sieve',
      'speed-up',
      'label and sieve',
      'speed-up',
      'sieve, with no collection',
    ],
    rows,
  );
}

async function againstSkimage(settings: Settings, peer?: PythonPeer): Promise<void> {
  const blobs = generate(settings.quick ? 128 : 1024, (x, y) => swell(x, y, 8) > 0.7);
  const pictures = [...fromCorpus(settings, 'stars', 'tissue', 'head'), { name: 'blobs', image: blobs }];
  const rows = [];
  for (const { name, image } of pictures) {
    const labeling = islets.label(image);
    for (const distance of [5, 50]) {
      const expand = (): Labeling => islets.expandLabels(labeling, distance, { threads });
      const theirs = await (await peer?.timed('expand', labeling, distance))?.();
      const { ours } = await race({ ours: timed(expand) }, 5);
      const { labels } = expand();
      const agrees = (id: number, pixel: number): boolean => (id === 0) === (labels[pixel] === 0);
      if (peer && !(await peer.call<Uint32Array>('latest_result')).every(agrees))
        throw new Error(`islets and scikit-image disagree on ${name}`);
      await peer?.forget();
      rows.push([name, distance, theirs, ours, theirs && theirs / ours]);
    }
  }
  printTable(
    'expandLabels, one thread (ms)',
    ['image', 'distance', 'scikit-image', 'islets', 'speed-up'],
    rows,
  );
}

/** `watch`, and how far the call raised the resident memory, in MB. */
async function watchMemoryToo(call: () => Promise<unknown>): Promise<number[]> {
  const before = process.memoryUsage.rss();
  let peak = before;
  const sample = (): void => {
    peak = Math.max(peak, process.memoryUsage.rss());
  };
  const timer = setInterval(sample, 2);
  const times = await watch(call).finally(() => clearInterval(timer));
  sample();
  return [...times, (peak - before) / 1e6];
}

async function onNoise({ quick }: Settings): Promise<void> {
  const side = quick ? 128 : 3163;
  const bytes = generate(side, (_x, _y, random) => 256 * random);
  const specks = islets.label(bytes, { criteria: islets.below(77) });
  const crowd = islets.label(bytes, { join: 'equal' });
  const rles = islets.toCocoRle(specks, { compressed: true });
  const calls: Record<string, () => Promise<unknown>> = {
    'contacts, of bytes': () => islets.contactsAsync(crowd),
    toCocoRle: () => islets.toCocoRleAsync(specks),
    'toCocoRle, compressed': () => islets.toCocoRleAsync(specks, { compressed: true }),
    fromCocoRle: () => islets.fromCocoRleAsync(rles),
    fillLabelHoles: () => islets.fillLabelHolesAsync(specks),
    expandLabels: () => islets.expandLabelsAsync(specks, 5),
    'outlines, shared': () => islets.outlinesAsync(specks, { simplify: 1, shared: true }),
    'properties: median': () => islets.propertiesAsync(specks, ['median'], { intensity: bytes }),
    'sieve, of bytes': () => islets.sieveAsync(crowd, { minArea: MIN_AREA }),
  };
  const rows = [];
  for (const [name, call] of Object.entries(calls)) rows.push([name, ...(await watchMemoryToo(call))]);
  printTable(
    `Async calls on ${side}² of noise`,
    ['call', 'time (ms)', 'longest stall (ms)', 'memory added (MB)'],
    rows,
  );
}

export const run: Suite = async (settings) => {
  await withPeer('osgeo.gdal', (peer) => againstGdal(settings, peer));
  await withPeer('skimage', (peer) => againstSkimage(settings, peer));
  await onNoise(settings);
};
