import type { LabelOptions } from '../../lib/index.js';
import { compare } from '../labelling/compare.js';
import { type Contender, localRunner, type Task } from '../labelling/contender.js';
import { runHeat } from '../labelling/heat.js';
import { islets, plain, reusing } from '../labelling/islets.js';
import { floor } from '../labelling/ladder.js';
import { neuronMap } from '../labelling/neurons.js';
import { classVariants, colourVariants, greyVariants, type Variant } from '../labelling/pixel-types.js';
import { PythonPeers } from '../labelling/python-peers.js';
import { printTargets, printTimes, type Row, speedUp, type Target } from '../labelling/report.js';
import { resized, samples } from '../labelling/samples.js';
import type { Sample } from '../support/corpus.js';
import type { Settings, Suite } from '../support/suite.js';

const ROUNDS = 5;

/** The time of one contender as a multiple of another's. */
const multiple = (rows: Row[], of: string, unit: string): number | undefined => speedUp(rows, unit, of);

function labelling(task: Task, { image, options }: Variant): Contender {
  return {
    task,
    start() {
      const out = new Uint32Array(task.image.data.length);
      const { connectivity, join } = task;
      const all: LabelOptions = { connectivity, join, stats: false, threads: 1, out, ...options };
      return localRunner(
        () => islets.label(image, all),
        ({ labels }) => ({ labels }),
      );
    },
  };
}

async function againstBytes(
  settings: Settings,
  title: string,
  images: Sample[],
  variantsOf: (bytes: Task['image']) => Record<string, Variant>,
  under: number,
): Promise<Target[]> {
  const rows = await runHeat(settings, {
    title: `${title}, one thread, output reused`,
    images,
    rounds: ROUNDS,
    contenders: (task) => ({
      bytes: reusing(task),
      ...Object.fromEntries(
        Object.entries(variantsOf(task.image)).map(([name, variant]) => [name, labelling(task, variant)]),
      ),
    }),
  });
  const [bytes, ...others] = Object.keys(rows[0].times);
  return others.map((name) => ({
    what: `${title}: ${name}, against bytes`,
    measured: multiple(rows, name, bytes),
    under,
  }));
}

async function neurons(settings: Settings): Promise<Target[]> {
  const { name, image } = neuronMap(settings);
  const out = new Uint32Array(image.data.length);
  // The three give different answers, so each has a task of its own.
  const running = (work: () => unknown): Contender => ({
    task: { name } as Task,
    start: () => localRunner(work, () => ({ labels: new Uint32Array() })),
  });
  const joining = (connectivity: 6 | 26): Contender =>
    running(() => islets.label(image, { join: 'equal', connectivity, stats: false, threads: 1, out }));
  const times = await compare(settings, {
    copy: running(() => out.set(image.data)),
    '26-connected': joining(26),
    '6-connected': joining(6),
  });
  const rows = [{ name, group: 'neurons', times }];
  printTimes('A dense uint32 segmentation, joining equal values, one thread, output reused (ms)', rows);
  return ['26-connected', '6-connected'].map((call) => ({
    what: `${name}, ${call}, against a copy`,
    measured: multiple(rows, call, 'copy'),
    under: 3.5,
  }));
}

async function digits(settings: Settings, python: PythonPeers, images: Sample[]): Promise<Target> {
  // The turns are too short for the JIT compiler to finish within them.
  const { image } = resized(images[0], 28);
  for (let call = 0; call < 30_000; call++)
    islets.label(image, { connectivity: 8, join: 'foreground', stats: true });
  const rows = await runHeat(settings, {
    title: 'The middle 28² pixels, plain call',
    images,
    side: 28,
    task: { stats: true },
    contenders: (task) => ({ islets: { ...plain(task), makesGarbage: false }, OpenCV: python.opencv(task) }),
  });
  return {
    what: '28², against OpenCV with statistics',
    measured: multiple(rows, 'islets', 'OpenCV'),
    under: 1,
  };
}

async function masks(settings: Settings, images: Sample[]): Promise<Target[]> {
  const rows = await runHeat(settings, {
    title: 'Byte masks, one thread, output reused',
    images,
    rounds: ROUNDS,
    contenders: (task) => {
      const withGap = (gap: number[]): Contender => labelling({ ...task }, { ...task, options: { gap } });
      return {
        floor: floor(task),
        islets: reusing(task),
        'gap 2 × 1': withGap([2, 1]),
        'gap 200 × 100': withGap([200, 100]),
      };
    },
  });
  return [
    { what: 'byte masks, against the floor', measured: multiple(rows, 'islets', 'floor'), under: 2 },
    {
      what: 'a gap of 200 × 100, against one of 2 × 1',
      measured: multiple(rows, 'gap 200 × 100', 'gap 2 × 1'),
      under: 1.2,
    },
  ];
}

export const run: Suite = (settings) =>
  PythonPeers.use(async (python) => {
    const real = samples(settings, 'real');
    const maps = samples(settings, 'multi', 'multi3d');
    printTargets('Targets: time as a multiple', [
      // First, while the heap is small and the JIT compiler has seen only one kind of call.
      await digits(settings, python, real),
      ...(await againstBytes(settings, 'Wide samples', real, greyVariants, 2)),
      ...(await againstBytes(settings, 'Colour', real, (mask) => colourVariants(mask, 3), 2)),
      ...(await againstBytes(settings, 'Colour and alpha', real, (mask) => colourVariants(mask, 4), 2)),
      ...(await againstBytes(settings, 'Equal values', maps, classVariants, 1.3)),
      ...(await neurons(settings)),
      ...(await masks(settings, real)),
    ]);
  });
