import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { printTargets } from '../labelling/report.js';
import { footprint } from '../support/footprint.js';
import type { Suite } from '../support/suite.js';

// The 64 MiB that are kept on purpose, and room for the threads' stacks and for V8.
const MOST_MIB_HELD = 80;
const ABORT_DELAYS = [2, 10, 25, 50, 100, 150, 200, 300, 400];

function inNewProcess(threads: number, ...args: (string | number)[]): number {
  const command = ['--expose-gc', join(__dirname, '../server/resources.cjs'), ...args.map(String)];
  const env = { ...process.env, ISLETS_THREADS: String(threads) };
  return Number(execFileSync(process.execPath, command, { env, encoding: 'utf8' }));
}

export const run: Suite = async ({ quick }) => {
  const side = quick ? 300 : 3163;
  const pixels = side * side;
  const noise = { data: new Uint8Array(randomBytes(pixels)), width: side, height: side };
  const delays = quick ? ABORT_DELAYS.slice(0, 1) : ABORT_DELAYS;
  printTargets('Targets: memory and aborts', [
    {
      what: 'MiB held when idle, after 8 bursts of 16 calls on 8 threads',
      measured: inNewProcess(8, 'held', quick ? 300 : 1900),
      under: MOST_MIB_HELD,
    },
    {
      what: "Peak bytes a pixel of `join: 'equal'` on byte noise, with a result of 41",
      measured: (footprint('label', noise, { join: 'equal' }).megabytes * 1e6) / pixels,
      under: 60,
    },
    {
      what: 'Milliseconds from aborting that call to a free thread, at worst',
      measured: Math.max(...delays.map((delay) => inNewProcess(1, 'abort', side, delay))),
      under: 50,
    },
  ]);
};
