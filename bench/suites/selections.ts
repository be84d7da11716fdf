import { join } from 'node:path';
import type { Image, Labeling } from '../../lib/index.js';
import { blobs, noise } from '../labelling/images.js';
import { islets } from '../labelling/islets.js';
import { printTargets, type Target } from '../labelling/report.js';
import { samples } from '../labelling/samples.js';
import { findPython, PythonPeer } from '../support/python.js';
import { printTable, type Settings, type Suite } from '../support/suite.js';
import { geometricMean, race, type Timed, timed, watch } from '../support/timing.js';

const threads = 1;
const PIXELS_PER_TURN = 2 ** 24;

/** The most that each may take, in plain calls of `label`. */
const LIMITS = {
  removeSmall: 1.5,
  keepLargest: 1.5,
  clearBorder: 1.5,
  'lazy stats': 1.5,
  fromLabels: 3,
  match: 4,
};
type Call = keyof typeof LIMITS;
const CALLS = Object.keys(LIMITS) as Call[];

/** Each call's share of a batch, which is long enough to include the collection of its garbage. */
function inBatch(calls: number, work: () => unknown): Timed {
  return () => {
    const start = performance.now();
    for (let call = 0; call < calls; call++) work();
    return (performance.now() - start) / calls;
  };
}

function shifted(image: Image): Image {
  return { ...image, data: image.data.slice().copyWithin(image.width + 1, 0) };
}

async function timeCalls(image: Image, { quick }: Settings): Promise<Record<Call | 'label', number>> {
  const calls = quick ? 1 : Math.ceil(PIXELS_PER_TURN / image.data.length);
  const all = islets.label(image);
  const moved = islets.label(shifted(image));
  const ids = { ...image, data: all.labels.map((label) => (label === 0 ? 0 : all.count + 1 - label)) };
  return race(
    {
      label: inBatch(calls, () => islets.label(image, { threads })),
      removeSmall: inBatch(calls, () => all.removeSmall({ minArea: 20, threads })),
      keepLargest: inBatch(calls, () => all.keepLargest(10, { threads })),
      clearBorder: inBatch(calls, () => all.clearBorder({ threads })),
      'lazy stats': () => {
        const lazy = Array.from({ length: calls }, () => islets.label(image, { stats: false, threads }));
        return inBatch(calls, () => lazy.pop()?.stats)();
      },
      fromLabels: inBatch(calls, () => islets.fromLabels(ids, { threads })),
      match: inBatch(calls, () => islets.match(all, moved, { threads })),
    },
    quick ? 1 : 7,
  );
}

async function againstLabel(settings: Settings): Promise<Target[]> {
  const rows = [];
  for (const { name, image } of samples(settings, 'real')) {
    const times = await timeCalls(image, settings);
    rows.push({ name, label: times.label, ratios: CALLS.map((call) => times[call] / times.label) });
  }
  printTable(
    'As multiples of a plain label, one thread',
    ['image', 'label (ms)', ...CALLS],
    rows.map(({ name, label, ratios }) => [name, label, ...ratios]),
  );
  const targets: Target[] = [];
  for (const [column, call] of CALLS.entries()) {
    const measured = geometricMean(rows.map(({ ratios }) => ratios[column]));
    targets.push({ what: `${call}, in plain labels`, measured, under: LIMITS[call] });
  }
  return targets;
}

async function againstNumPy({ quick }: Settings): Promise<Target[]> {
  const [classes, side] = [21, quick ? 64 : 512];
  const field = blobs(side * 5, 40, (level) => 255 * level).data;
  const data = new Float32Array(classes * side * side).map((_, index) => field[index] + Math.sin(index));
  const scores = { data, width: side, height: side, classes };
  const python = findPython();
  if (!python) console.log('\nNumPy is missing, so argmax is timed alone.');
  const peer = python ? new PythonPeer(python, join(__dirname, '..', 'peers', 'selections.py')) : undefined;
  const rows = [];
  try {
    for (const layout of ['planar', 'interleaved'] as const) {
      const forNumPy = layout === 'planar' ? [data, [classes, -1], 0] : [data, [-1, classes], 1];
      const argmax = (): Image => islets.argmax(scores, { layout, threads });
      const found = argmax().data;
      const wanted = await peer?.call<Float64Array>('best_classes', ...forNumPy);
      if (wanted?.some((id, pixel) => id !== found[pixel]))
        throw new Error(`NumPy disagrees on ${layout} scores`);
      const numpy = (await peer?.timed('argmax', ...forNumPy)) ?? (() => 0);
      const times = await race({ numpy, islets: timed(argmax) }, quick ? 1 : 15);
      rows.push([
        layout,
        times.numpy || undefined,
        times.islets,
        times.numpy / times.islets || undefined,
      ] as const);
    }
  } finally {
    peer?.close();
  }
  printTable(
    `argmax of ${classes} × ${side} × ${side} floats, one thread (ms)`,
    ['layout', 'NumPy', 'islets', 'speed-up'],
    rows.map((row) => [...row]),
  );
  return [{ what: 'planar argmax, against NumPy', measured: rows[0][3], atLeast: 3 }];
}

/** Linear cost shows as the same figures at both sizes. */
async function scaling({ quick }: Settings): Promise<void> {
  const rows = [];
  for (const side of quick ? [128] : [1000, 3000]) {
    const data = new Uint8Array(side * side).map((_, index) =>
      Number(((index % side) + Math.floor(index / side)) % 3 === 0),
    );
    const diagonals = { data, width: side, height: side };
    const [specks, others] = [40, 41].map((percent) =>
      islets.label(noise(side, percent, 2), { connectivity: 4 }),
    );
    const times = await race(
      {
        pixels: timed(() => Array.from(islets.label(diagonals), (line) => line.pixels().length)),
        reading: timed(() => specks.sort('reading', { threads })),
        match: timed(() => islets.match(specks, others, { minIoU: 0, threads })),
      },
      3,
    );
    rows.push([`${side}²`, ...Object.values(times).map((ms) => (ms * 1e6) / side ** 2)]);
  }
  printTable(
    'Growth (ns a pixel)',
    ['size', 'pixels() of each diagonal line', "sort('reading') of noise", 'match of noise at any IoU'],
    rows,
  );
}

async function stalls({ quick }: Settings): Promise<void> {
  const side = quick ? 128 : 3163;
  const all = islets.label(noise(side, 30, 1), { join: 'equal', connectivity: 4 });
  const twins: Record<string, (labeling: Labeling) => Promise<unknown>> = {
    removeSmall: (from) => from.removeSmallAsync({ minArea: 2 }),
    'keepLargest, perValue': (from) => from.keepLargestAsync(10, { perValue: true }),
    filter: (from) => from.filterAsync(({ area }) => area > 1),
    "sort('reading')": (from) => from.sortAsync('reading'),
    toValues: (from) => from.toValuesAsync(),
    fromLabels: (from) => islets.fromLabelsAsync(from),
    match: (from) => islets.matchAsync(from, from),
  };
  const rows = [];
  for (const [name, start] of Object.entries(twins)) rows.push([name, ...(await watch(() => start(all)))]);
  printTable(
    `Async twins on ${side}² pixels of noise, with ${all.count} components (ms)`,
    ['call', 'total', 'longest hold of the event loop'],
    rows,
  );
}

export const run: Suite = async (settings) => {
  const targets = [...(await againstLabel(settings)), ...(await againstNumPy(settings))];
  await scaling(settings);
  await stalls(settings);
  printTargets('Targets', targets);
};
