import { drawSpeeds } from '../labelling/charts.js';
import { runHeat } from '../labelling/heat.js';
import { islets, pure, reusing } from '../labelling/islets.js';
import { floor } from '../labelling/ladder.js';
import { imageJs, nodePeerVersions, opencvWasm } from '../labelling/node-peers.js';
import { PythonPeers } from '../labelling/python-peers.js';
import { inGroup, meanOf, type Row, ratio, speedUp } from '../labelling/report.js';
import { samples } from '../labelling/samples.js';
import type { Sample } from '../support/corpus.js';
import { printTable, type Settings, type Suite } from '../support/suite.js';

const { threads } = islets.runtime();

async function summarise(settings: Settings, images: Sample[], rows: Row[]): Promise<void> {
  const speeds = Object.keys(rows[0].times).map((name) => ({
    name,
    megapixelsPerSecond:
      meanOf(rows.map(({ times }, row) => ratio(images[row].image.data.length / 1000, times[name]))) ?? 0,
  }));
  printTable(
    'Geometric means over `real`, labels only',
    ['Contender', 'Mpx/s', 'Time, as a multiple of islets'],
    speeds.map(({ name, megapixelsPerSecond }) => [name, megapixelsPerSecond, speedUp(rows, 'islets', name)]),
  );
  const labellers = speeds.filter(({ name }) => name !== 'floor');
  const source = settings.corpus ? 'real images' : 'generated images';
  await drawSpeeds(settings, labellers, `${source}, 8-connected, one thread unless stated`);
}

export const run: Suite = (settings) =>
  PythonPeers.use(async (python) => {
    const images = samples(settings, 'real', 'noise', 'worst');
    const real = inGroup(images, 'real');
    const rows = await runHeat(settings, {
      title: 'Every contender, labels only, 8-connected',
      images,
      rounds: 3,
      contenders: (task) => ({
        floor: floor(task),
        islets: reusing(task),
        [`islets, ${threads} threads`]: threads > 1 ? reusing(task, threads) : undefined,
        'islets/pure': pure(task, { reuse: true }),
        'image-js': imageJs(task),
        'opencv-wasm': opencvWasm(task),
        OpenCV: python.opencv(task),
        [`OpenCV, ${threads} threads`]: threads > 1 ? python.opencv(task, { threads }) : undefined,
        SciPy: python.scipy(task),
        'scikit-image': python.skimage(task),
      }),
    });
    await summarise(settings, real, inGroup(rows, 'real'));
    for (const connectivity of [8, 4] as const) {
      await runHeat(settings, {
        title: `OpenCV's algorithms, labels only, ${connectivity}-connected`,
        images: real,
        task: { connectivity },
        rounds: 3,
        contenders: (task) => ({
          islets: reusing(task),
          default: python.opencv(task),
          SAUF: python.opencv(task, { algorithm: 'WU' }),
          BBDT: connectivity === 8 ? python.opencv(task, { algorithm: 'GRANA' }) : undefined,
        }),
      });
    }
    await runHeat(settings, {
      title: 'With statistics, 8-connected',
      images: real,
      task: { stats: true },
      rounds: 3,
      contenders: (task) => ({
        islets: reusing(task),
        'islets/pure': pure(task, { reuse: true }),
        'opencv-wasm': opencvWasm(task),
        OpenCV: python.opencv(task),
      }),
    });
    await runHeat(settings, {
      title: 'Volumes and equal values, labels only',
      images: samples(settings, 'real3d', 'noise3d', 'multi', 'multi3d'),
      rounds: 3,
      contenders: (task) => ({
        islets: reusing(task),
        'islets/pure': pure(task, { reuse: true }),
        SciPy: task.join === 'equal' ? undefined : python.scipy(task),
        'scikit-image': task.join === 'equal' ? python.skimage(task) : undefined,
      }),
    });
    const versions = [...nodePeerVersions(), ...(await python.versions())];
    if (versions.length > 0) console.log(`\nPeers: ${versions.join(', ')}`);
  });
