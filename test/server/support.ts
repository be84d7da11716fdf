import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { runNode, scratchProject } from '../support/project.js';

const TIME_LIMIT_MS = 240_000;

export const isUnderAsan = /asan/.test(process.env.LD_PRELOAD ?? '');

const programPath = (name) => join(__dirname, 'programs', name);

/** Runs a file of programs/ in a process of its own, which must end well. Returns the JSON that it printed. */
export async function runProgram(name, args = [], env = {}) {
  const options = { env: { ...process.env, ...env }, timeout: TIME_LIMIT_MS };
  const { status, stdout, stderr } = await runNode([programPath(name), ...args], options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/**
 * The same under `ulimit -v`, which only Linux enforces. A failure quotes the end of stderr.
 * ASan cannot start under that limit, and caps each allocation through ASAN_OPTIONS instead.
 */
export function runProgramInLittleMemory(name) {
  const logFile = join(scratchProject(), 'stderr');
  const limit = isUnderAsan ? '' : 'ulimit -v 3000000 &&';
  const command = ['-c', `${limit} exec "$1" "$2" 2>"$3"`, 'sh', process.execPath];
  // Each thread's stack and heap take address space.
  const options = { env: { ...process.env, ISLETS_THREADS: '3' }, timeout: TIME_LIMIT_MS, encoding: 'utf8' };
  const { status, signal, stdout } = spawnSync('sh', [...command, programPath(name), logFile], options);
  expect(signal ?? status, readFileSync(logFile, 'utf8').slice(-1500)).toBe(0);
  return JSON.parse(stdout);
}
