import { runHeat } from '../labelling/heat.js';
import { contender, pure, reusing } from '../labelling/islets.js';
import { opencvWasm } from '../labelling/node-peers.js';
import { printTargets, speedUp } from '../labelling/report.js';
import { samples } from '../labelling/samples.js';
import type { Suite } from '../support/suite.js';

type Web = typeof import('../../lib/web/index.js');

export const run: Suite = async (settings) => {
  const entry = '../../dist/web/index.mjs';
  const web: Web | undefined = await import(entry).catch(({ message }) => void console.log(message));
  await web?.init();
  const rows = await runHeat(settings, {
    title:
      "With statistics, 8-connected, output reused. Our copies in and out are timed, and OpenCV's are not",
    images: samples(settings, 'real'),
    task: { stats: true },
    contenders: (task) => ({
      'islets/web': web && contender(task, web.label, 1, true),
      'islets/pure': pure(task, { reuse: true }),
      'OpenCV wasm': opencvWasm(task),
      islets: reusing(task),
    }),
  });
  printTargets('Targets: islets/web on `real`', [
    { what: 'against islets/pure', measured: speedUp(rows, 'islets/web', 'islets/pure'), atLeast: 5 },
    {
      what: "against OpenCV's WebAssembly build",
      measured: speedUp(rows, 'islets/web', 'OpenCV wasm'),
      atLeast: 2,
    },
  ]);
};
