import { compare } from '../labelling/compare.js';
import { taskFor } from '../labelling/contender.js';
import { nanosecondsPerPixel, reportGrowth } from '../labelling/growth.js';
import { plain, pure, reusing } from '../labelling/islets.js';
import { PythonPeers } from '../labelling/python-peers.js';
import { printTimes, type Row } from '../labelling/report.js';
import { resized, samples } from '../labelling/samples.js';
import type { Suite } from '../support/suite.js';

export const run: Suite = (settings) =>
  PythonPeers.use(async (python) => {
    const real = samples(settings, 'real');
    const rows: Row[] = [];
    const sample = real[real.length >> 1];
    for (let side = 32; side <= (settings.quick ? 256 : 8192); side *= 2) {
      const labels = taskFor(resized(sample, side));
      const withStats = { ...labels, stats: true };
      const contenders = {
        islets: reusing(labels),
        OpenCV: python.opencv(labels),
        'plain islets': plain(withStats),
        'plain pure': pure(withStats),
      };
      const times = Object.entries(await compare(settings, contenders, 3));
      const costs = times.map(([name, time]) => [name, nanosecondsPerPixel(time, side)]);
      rows.push({ name: `${side}²`, group: 'sizes', times: Object.fromEntries(costs) });
    }
    printTimes(
      `Sizes of ${sample.name}: labels only on one thread, and plain calls (ns a pixel)`,
      rows,
      'Size',
    );

    const kinds = real.map((each) => [each.name, (side: number) => taskFor(resized(each, side))]);
    await reportGrowth(settings, 'Growth', Object.fromEntries(kinds));
  });
