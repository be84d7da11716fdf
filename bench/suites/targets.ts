import type { Contender } from '../labelling/contender.js';
import { runHeat } from '../labelling/heat.js';
import { plain, pure, reusing } from '../labelling/islets.js';
import { PythonPeers } from '../labelling/python-peers.js';
import { inGroup, printTargets, speedUp, type Target } from '../labelling/report.js';
import { samples, sideFor } from '../labelling/samples.js';
import type { Sample } from '../support/corpus.js';
import type { Settings, Suite } from '../support/suite.js';

async function labelsOnly(settings: Settings, python: PythonPeers, images: Sample[]): Promise<Target[]> {
  const targets: Target[] = [];
  for (const connectivity of [8, 4] as const) {
    const rows = await runHeat(settings, {
      title: `Labels only, ${connectivity}-connected, one thread, output reused`,
      images,
      task: { connectivity },
      contenders: (task) => ({ islets: reusing(task), OpenCV: python.opencv(task) }),
    });
    const [worst] = rows
      .map((row) => ({ name: row.name, measured: speedUp([row], 'islets', 'OpenCV') }))
      .sort((a, b) => (a.measured ?? 0) - (b.measured ?? 0));
    const against = `${connectivity}-connected, against OpenCV`;
    const which = worst?.measured ? ` (${worst.name})` : '';
    targets.push(
      {
        what: `\`real\`, ${against}`,
        measured: speedUp(inGroup(rows, 'real'), 'islets', 'OpenCV'),
        atLeast: 4,
      },
      { what: `worst 2D image${which}, ${against}`, measured: worst?.measured, atLeast: 1 },
    );
  }
  return targets;
}

async function withStatistics(settings: Settings, python: PythonPeers, images: Sample[]): Promise<Target[]> {
  const rows = await runHeat(settings, {
    title: 'With statistics, 8-connected',
    images,
    task: { stats: true },
    contenders: (task) => ({
      islets: reusing(task),
      OpenCV: python.opencv(task),
      'plain islets': plain(task),
      'OpenCV, 2 threads': python.opencv(task, { threads: 2 }),
      'plain pure': pure(task),
    }),
  });
  return [
    {
      what: '`real` with statistics, against OpenCV',
      measured: speedUp(rows, 'islets', 'OpenCV'),
      atLeast: 8,
    },
    {
      what: '`real`, plain call, against OpenCV with statistics on two threads',
      measured: speedUp(rows, 'plain islets', 'OpenCV, 2 threads'),
      atLeast: 4,
    },
    {
      what: '`real`, plain call, against islets/pure',
      measured: speedUp(rows, 'plain islets', 'plain pure'),
      atLeast: 10,
    },
  ];
}

async function volumesAndValues(settings: Settings, python: PythonPeers): Promise<Target[]> {
  const volumes = await runHeat(settings, {
    title: 'Volumes, 26-connected, one thread, output reused',
    images: samples(settings, 'real3d'),
    contenders: (task) => ({ islets: reusing(task), SciPy: python.scipy(task) }),
  });
  const values = await runHeat(settings, {
    title: 'Joining equal values, one thread',
    images: samples(settings, 'multi', 'multi3d'),
    contenders: (task) => ({ islets: reusing(task), 'scikit-image': python.skimage(task) }),
  });
  return [
    { what: '`real3d`, against SciPy', measured: speedUp(volumes, 'islets', 'SciPy'), atLeast: 15 },
    {
      what: '`multi` and `multi3d`, against scikit-image',
      measured: speedUp(values, 'islets', 'scikit-image'),
      atLeast: 12,
    },
  ];
}

async function tiny(settings: Settings, images: Sample[], side: number): Promise<Target> {
  // Results this small are collected many times in a short turn.
  const briefly = (contender: Contender): Contender => ({ ...contender, makesGarbage: false });
  const rows = await runHeat(settings, {
    title: `The middle ${side}² pixels, plain call`,
    images,
    side,
    task: { stats: true },
    contenders: (task) => ({ islets: briefly(plain(task)), pure: briefly(pure(task)) }),
  });
  return { what: `${side}², against islets/pure`, measured: speedUp(rows, 'islets', 'pure'), atLeast: 1 };
}

async function twoThreads(settings: Settings, images: Sample[]): Promise<Target> {
  const side = 2 * sideFor(settings);
  const rows = await runHeat(settings, {
    title: `Mirrored to ${side}², with statistics, output reused`,
    images,
    side,
    task: { stats: true },
    contenders: (task) => ({ '1 thread': reusing(task, 1), '2 threads': reusing(task, 2) }),
  });
  const measured = speedUp(rows, '2 threads', '1 thread');
  return { what: `two threads at ${side}², against one`, measured, atLeast: 1.6 };
}

export const run: Suite = (settings) =>
  PythonPeers.use(async (python) => {
    const binary = samples(settings, 'real', 'noise', 'worst');
    const real = inGroup(binary, 'real');
    printTargets('Targets: how many times as fast', [
      ...(await labelsOnly(settings, python, binary)),
      ...(await withStatistics(settings, python, real)),
      ...(await volumesAndValues(settings, python)),
      await tiny(settings, real, 32),
      await tiny(settings, real, 64),
      await twoThreads(settings, real),
    ]);
  });
