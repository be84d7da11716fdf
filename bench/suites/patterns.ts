import { type Task, taskFor } from '../labelling/contender.js';
import { reportGrowth } from '../labelling/growth.js';
import { runHeat } from '../labelling/heat.js';
import { comb, spiral, staircase } from '../labelling/images.js';
import { islets, reusing } from '../labelling/islets.js';
import { PythonPeers } from '../labelling/python-peers.js';
import { sideFor } from '../labelling/samples.js';
import type { Sample } from '../support/corpus.js';
import type { Suite } from '../support/suite.js';

const PATTERNS = { spiral, comb, staircase };
type Pattern = keyof typeof PATTERNS;
const NAMES = Object.keys(PATTERNS) as Pattern[];

const sampleOf = (name: Pattern, side: number): Sample => ({
  name,
  group: 'patterns',
  image: PATTERNS[name](side),
});

/** Each pattern is drawn as one component, which gives a check at sizes where no peer is run. */
function checkedTask(sample: Sample, connectivity: Task['connectivity']): Task {
  const { count } = islets.label(sample.image, { connectivity, stats: false });
  if (count !== 1) throw new Error(`The ${sample.name} is one component, but islets finds ${count}`);
  return taskFor(sample, { connectivity });
}

export const run: Suite = (settings) =>
  PythonPeers.use(async (python) => {
    const side = sideFor(settings);
    for (const connectivity of [8, 4] as const) {
      await runHeat(settings, {
        title: `Patterns at ${side}², labels only, ${connectivity}-connected, one thread`,
        images: NAMES.map((name) => sampleOf(name, side)),
        task: { connectivity },
        contenders: (task) => ({ islets: reusing(task), OpenCV: python.opencv(task) }),
      });
      const kinds = NAMES.map((name) => [
        name,
        (at: number) => checkedTask(sampleOf(name, at), connectivity),
      ]);
      await reportGrowth(settings, `Patterns, ${connectivity}-connected`, Object.fromEntries(kinds));
    }
  });
