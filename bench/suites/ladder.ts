import { taskFor } from '../labelling/contender.js';
import { runHeat } from '../labelling/heat.js';
import { islets } from '../labelling/islets.js';
import { floor, peakBytes, type Rung, rung } from '../labelling/ladder.js';
import { meanOf, ratio, speedUp } from '../labelling/report.js';
import { samples } from '../labelling/samples.js';
import { printTable, type Suite } from '../support/suite.js';

const { threads } = islets.runtime();
const RUNGS: Record<string, Rung> = {
  'hash maps': { method: 'hashed' },
  'flat arrays': { method: 'flat' },
  'runs, portable': { method: 'portable' },
  'runs, vectorised': { method: 'vector' },
  'runs, threaded': { method: 'vector', threads },
  floor: { method: 'floor' },
};

export const run: Suite = async (settings) => {
  const images = samples(settings, 'real');
  const rows = await runHeat(settings, {
    title: 'The ladder: C++, with statistics, 8-connected',
    images,
    task: { stats: true },
    rounds: 3,
    contenders: (task) =>
      Object.fromEntries(
        Object.entries(RUNGS).map(([name, which]) => [
          name,
          which.method === 'floor' ? floor(task) : rung(task, which),
        ]),
      ),
  });

  const lines = [];
  for (const [name, which] of Object.entries(RUNGS)) {
    const peaks = [];
    for (const sample of images) peaks.push(await peakBytes(taskFor(sample, { stats: true }), which));
    const time = meanOf(rows.map(({ times }) => times[name]));
    lines.push([name, time, speedUp(rows, name, 'hash maps'), ratio(meanOf(peaks), 1e6)]);
  }
  printTable('The ladder: geometric means', ['Rung', 'ms', 'Speed-up', 'Peak MB, labels included'], lines);
};
