import { deepStrictEqual } from 'node:assert';
import { join } from 'node:path';
import type { BirthsAndDeaths, Image } from '../../lib/index.js';
import { starField, uniformNumbers } from '../../scripts/star-field.js';
import { readCorpus } from '../support/corpus.js';
import { findPython, PythonPeer } from '../support/python.js';
import { printTable, type Suite } from '../support/suite.js';
import { race, timed } from '../support/timing.js';

const islets: typeof import('../../lib/index.js') = require('../../dist');
const plots: typeof import('../../lib/plot/index.js') = require('../../dist/plot');

interface Named {
  name: string;
  image: Image;
}

const listed = ({ birth, death }: BirthsAndDeaths): string[] =>
  Array.from(birth, (born, row) => `${born} ${death[row]}`).sort();

async function againstGudhi(images: Named[], rounds: number): Promise<void> {
  const python = findPython('gudhi');
  if (!python) {
    console.log('\nNo Python can import gudhi, so GUDHI is left out.');
    return;
  }
  const gudhi = new PythonPeer(python, join(__dirname, '..', 'peers', 'topology.py'));
  try {
    const rows = [];
    for (const { name, image } of images) {
      const diagram = islets.persistence(image);
      deepStrictEqual(
        listed(diagram),
        listed(await gudhi.call('diagram', image)),
        `${name}: the diagrams differ`,
      );
      const times = await race(
        { ours: timed(() => islets.persistence(image)), theirs: await gudhi.timed('timed_diagram', image) },
        rounds,
      );
      rows.push([name, diagram.birth.length, times.ours, times.theirs, times.theirs / times.ours]);
      await gudhi.forget();
    }
    const peer = `GUDHI ${await gudhi.call('version')}`;
    printTable(
      'Persistence in dimension 0 (ms, one thread)',
      ['image', 'pairs', 'islets', peer, 'ratio'],
      rows,
    );
    console.log(
      '\nThis is CubicalComplex, which finds dimension 1 in the same call. Newer GUDHI releases have a much faster 2D path, which is not measured here.',
    );
  } finally {
    gudhi.close();
  }
}

async function onImages(images: Named[], rounds: number): Promise<void> {
  const rows = [];
  for (const { name, image } of images) {
    const times = await race<string>(
      {
        components: timed(() => islets.persistence(image)),
        peaks: timed(() => islets.peaks(image, { minProminence: 20 })),
        trajectories: timed(() => islets.trajectories(image, { steps: 20 })),
        ...(image.depth === undefined && { holes: timed(() => islets.persistence(image, { dimension: 1 })) }),
      },
      rounds,
    );
    rows.push([name, times.components, times.holes, times.peaks, times.trajectories]);
  }
  printTable(
    'On images (ms)',
    ['image', 'dimension 0', 'dimension 1', 'peaks', 'trajectories, 20 steps'],
    rows,
  );
}

async function onDiagrams(count: number, rounds: number): Promise<void> {
  const next = uniformNumbers(1);
  const column = (): Float64Array => Float64Array.from({ length: count }, () => 255 * next());
  const [birth, death] = [column(), column()];
  const diagrams = {
    distinct: { birth, death },
    '8-bit': { birth: birth.map(Math.round), death: death.map(Math.round) },
    'in a line': { birth, death: birth.map((value) => 2 * value) },
  };
  const depths = Array.from({ length: 10 }, (_, index) => 10 + 20 * index);
  const rows = [];
  for (const [name, diagram] of Object.entries(diagrams)) {
    const { svg } = await plots.plotPersistence(diagram);
    const times = await race(
      {
        peel: timed(() => new islets.ConvexPeel(diagram).peelTo(0.9).area),
        landscape: timed(() => new islets.Landscape(diagram).stats(depths, 1000)),
        plot: async () => {
          const start = performance.now();
          await plots.plotPersistence(diagram);
          return performance.now() - start;
        },
      },
      rounds,
    );
    rows.push([name, times.peel, times.landscape, times.plot, svg.length / 1000]);
  }
  const header = [
    'pairs',
    'peel to 0.9',
    'landscape, 10 depths × 1,000 samples',
    'plotPersistence',
    'its SVG (kB)',
  ];
  printTable(`On ${count.toLocaleString('en')} pairs (ms)`, header, rows);
}

export const run: Suite = async ({ corpus, quick }) => {
  const side = quick ? 100 : 1000;
  const images =
    corpus && !quick
      ? readCorpus(corpus, 'grey', 'grey3d')
      : [{ name: 'star field', image: starField(side, side) }];
  const rounds = quick ? 1 : 3;
  await onImages(images, rounds);
  await againstGudhi(
    images.filter(({ image }) => image.depth === undefined),
    rounds,
  );
  await onDiagrams(quick ? 1000 : 100_000, rounds);
};
