import { join } from 'node:path';
import { expect } from 'vitest';
import { runNode } from '../support/project.js';

export const programPath = (name) => join(__dirname, 'programs', name);

/** Runs a file of programs/ in a process of its own, which must end well. Returns the JSON that it printed. */
export async function runProgram(name, args = [], env = {}) {
  const options = { env: { ...process.env, ...env }, timeout: 240_000 };
  const { status, stdout, stderr } = await runNode([programPath(name), ...args], options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}
