import { taskFor } from '../labelling/contender.js';
import { islets } from '../labelling/islets.js';
import { peakBytes } from '../labelling/ladder.js';
import { inGroup, printTargets } from '../labelling/report.js';
import { samples } from '../labelling/samples.js';
import { printTable, type Suite } from '../support/suite.js';

const CALLS = {
  'Labels only': { stats: false, threads: 1 },
  'With statistics': { stats: true, threads: 1 },
  'With statistics, threaded': { stats: true, threads: islets.runtime().threads },
};

export const run: Suite = async (settings) => {
  const rows: { name: string; group: string; perPixel: number[] }[] = [];
  for (const sample of samples(settings, 'real', 'noise', 'worst')) {
    const perPixel = [];
    for (const { stats, threads } of Object.values(CALLS)) {
      const peak = await peakBytes(taskFor(sample, { stats }), { method: 'vector', threads });
      if (peak === undefined) return console.log('\nScratch memory is measured only on Linux.');
      perPixel.push(peak / sample.image.data.length - Uint32Array.BYTES_PER_ELEMENT);
    }
    rows.push({ name: sample.name, group: sample.group, perPixel });
  }
  printTable(
    'Scratch memory, 8-connected (resident bytes a pixel, beyond the image and its labels)',
    ['Image', ...Object.keys(CALLS)],
    rows.map(({ name, perPixel }) => [name, ...perPixel]),
  );
  printTargets(
    'Targets: scratch bytes a pixel on the worst `real` image',
    Object.keys(CALLS).map((what, call) => ({
      what,
      measured: Math.max(...inGroup(rows, 'real').map(({ perPixel }) => perPixel[call])),
      under: 1,
    })),
  );
};
