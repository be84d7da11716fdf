import { join } from 'node:path';
import type { Image, Labeling } from '../../lib/index.js';
import { readCorpus } from '../support/corpus.js';
import { findPython, PythonPeer } from '../support/python.js';
import { printTable, type Settings, type Suite } from '../support/suite.js';
import { race, timed } from '../support/timing.js';

const islets: typeof import('../../lib/index.js') = require('../../dist');

const NAMES = ['perimeter', 'eccentricity', 'majorAxis', 'solidity', 'euler'] as const;
type Columns = Record<(typeof NAMES)[number], Float64Array>;

function generate(side: number, value: (x: number, y: number) => number | boolean): Image {
  const data = new Uint32Array(side * side).map((_, index) =>
    Number(value(index % side, Math.floor(index / side))),
  );
  return { data, width: side, height: side };
}

function blobs(side: number): Image {
  const wave = (a: number, b: number): number => Math.sin(a / 5 + 2 * Math.sin(b / 17));
  return generate(side, (x, y) => wave(x, y) * wave(y, x) > 0.3);
}

function pictures({ corpus, quick }: Settings): { name: string; image: Image }[] {
  if (quick || !corpus) return [{ name: 'generated blobs', image: blobs(quick ? 256 : 2048) }];
  // The noise is a single component, which is the best case for scikit-image.
  return readCorpus(corpus, 'stars', 'document', 'tissue', 'coins', 'vessels', 'noise-d90-g1');
}

function checkAgreement(image: string, ours: Columns, theirs: Columns): void {
  for (const name of NAMES) {
    const isClose = (value: number, index: number): boolean =>
      Math.abs(value - ours[name][index + 1]) <= 1e-6 * (1 + Math.abs(value));
    if (theirs[name].length !== ours[name].length - 1 || !theirs[name].every(isClose)) {
      throw new Error(`islets and scikit-image disagree on ${name} in ${image}`);
    }
  }
}

async function againstRegionprops(settings: Settings): Promise<void> {
  const python = findPython('skimage');
  if (!python) console.log('\nscikit-image is missing, so islets is timed alone.');
  const peer = python ? new PythonPeer(python, join(__dirname, '..', 'peers', 'measure.py')) : undefined;
  const rows = [];
  try {
    for (const { name, image } of pictures(settings)) {
      const labeling = islets.label(image);
      const measure = (threads?: number): Columns => islets.properties(labeling, NAMES, { threads });
      const theirs = await (await peer?.timed('measure_shapes', labeling))?.();
      if (peer) checkAgreement(name, measure(), await peer.call<Columns>('latest_columns'));
      await peer?.forget();
      const { one, all } = await race({ one: timed(() => measure(1)), all: timed(measure) }, 7);
      rows.push([name, labeling.count, theirs, one, all, theirs && theirs / one]);
    }
  } finally {
    peer?.close();
  }
  printTable(
    `properties: ${NAMES.join(', ')} (ms)`,
    ['image', 'components', 'regionprops_table', 'islets, 1 thread', 'islets', 'speed-up, 1 thread'],
    rows,
  );
}

// Images that are slow for a method with a high cost for each component, or one that visits each one's box.
const CROWDS: { name: string; side: number; make(side: number): Labeling }[] = [
  {
    name: 'specks',
    side: 2000,
    make: (side) => islets.label(generate(side, (x, y) => x % 2 === 0 && y % 2 === 0)),
  },
  {
    name: 'nested rings',
    side: 4000,
    make: (side) =>
      islets.label(generate(side, (x, y) => Math.min(x, y, side - 1 - x, side - 1 - y) % 2 === 0)),
  },
  {
    name: 'scattered ids',
    side: 1000,
    make: (side) =>
      islets.fromLabels(generate(side, (x, y) => 1 + ((7919 * x + 104_729 * y) % ((side * side) / 16 + 1)))),
  },
];

/** Linear cost shows as the same figures at both sizes. */
async function scaling({ quick }: Settings): Promise<void> {
  const rows = [];
  for (const { name, side: fullSide, make } of CROWDS) {
    for (const side of quick ? [128] : [fullSide / 2, fullSide]) {
      const labeling = make(side);
      const times = await race(
        {
          properties: timed(() => islets.properties(labeling, NAMES)),
          outlines: timed(() => islets.outlines(labeling)),
          simplified: timed(() => islets.outlines(labeling, { simplify: 1 })),
          contacts: timed(() => islets.contacts(labeling)),
          fromLabels: timed(() => islets.fromLabels(labeling)),
        },
        3,
      );
      rows.push([
        `${name}, ${side}²`,
        labeling.count,
        ...Object.values(times).map((ms) => (ms * 1e6) / side ** 2),
      ]);
    }
  }
  printTable(
    'Measuring many components (ns a pixel)',
    ['image', 'components', 'properties', 'outlines', 'simplified', 'contacts', 'fromLabels'],
    rows,
  );
}

export const run: Suite = async (settings) => {
  await againstRegionprops(settings);
  await scaling(settings);
};
