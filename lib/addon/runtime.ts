// First, so that a bundled islets fails with the loader's advice.
import './load.js';
import { availableParallelism } from 'node:os';
import { checkInteger, checkOneOf, MAX_THREADS } from '../support/checks.js';
import { containerCpuLimit } from './cpu-limit.js';
import { addon } from './load.js';

export interface Runtime {
  /** The vector kernel in use: `'avx2'`, `'neon'` or `'portable'`. `ISLETS_KERNEL` chooses another. */
  kernel: string;
  /** The kernels that this CPU can run, best first. */
  kernels: string[];
  /** The most threads that work at once: the CPUs that the process may use, or `ISLETS_THREADS`. */
  threads: number;
}

function chooseThreads(setting: string | undefined): number {
  if (!setting) return Math.min(availableParallelism(), containerCpuLimit(), MAX_THREADS);
  return checkInteger(
    'ISLETS_THREADS',
    /^\s*\d+\s*$/.test(setting) ? Number(setting) : setting,
    1,
    MAX_THREADS,
  );
}

const kernel = checkOneOf('ISLETS_KERNEL', process.env.ISLETS_KERNEL || addon.kernels[0], addon.kernels);
const threads = chooseThreads(process.env.ISLETS_THREADS);
addon.configure(addon.kernels.indexOf(kernel), threads);

export const configuredAddon = addon;

/** How the native code runs in this process. The environment is read once, when islets is loaded. */
export function runtime(): Runtime {
  return { kernel, kernels: [...addon.kernels], threads };
}
