import { drawSweep, type SweepPoint } from '../labelling/charts.js';
import { compare } from '../labelling/compare.js';
import { taskFor } from '../labelling/contender.js';
import { noise } from '../labelling/images.js';
import { reusing } from '../labelling/islets.js';
import { PythonPeers } from '../labelling/python-peers.js';
import { printTimes, type Row } from '../labelling/report.js';
import { sideFor } from '../labelling/samples.js';
import type { Suite } from '../support/suite.js';

const GRAINS = [1, 4, 16];

export const run: Suite = (settings) =>
  PythonPeers.use(async (python) => {
    const side = sideFor(settings);
    const points: SweepPoint[] = [];
    for (const connectivity of [4, 8] as const) {
      const rows: Row[] = [];
      for (let percent = 0; percent <= 100; percent += settings.quick ? 50 : 10) {
        const row: Row = { name: `${percent}%`, group: 'noise', times: {} };
        for (const grain of GRAINS) {
          const sample = { name: `noise-d${percent}-g${grain}`, group: 'noise' };
          const task = taskFor({ ...sample, image: noise(side, percent, grain) }, { connectivity });
          const times = await compare(settings, { islets: reusing(task), OpenCV: python.opencv(task) }, 3);
          for (const [contender, milliseconds] of Object.entries(times)) {
            row.times[`${contender}, grain ${grain}`] = milliseconds;
            points.push({ contender, connectivity, grain, percent, milliseconds });
          }
        }
        rows.push(row);
      }
      printTimes(
        `Noise at ${side}², labels only, ${connectivity}-connected, one thread (ms)`,
        rows,
        'Density',
      );
    }
    await drawSweep(settings, points, `noise at ${side}², labels only, one thread`);
  });
