import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Step } from './examples.js';

/** Runs a step of an example in a folder, and gives what it printed. Throws if it fails. */
export function runStep({ args, program, redirect }: Step, cwd: string): string {
  if (program) writeFileSync(join(cwd, args[0]), program);
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`The example ended with status ${status}:\n${stderr}`);
  if (redirect) writeFileSync(join(cwd, redirect), stdout);
  return redirect ? '' : stdout;
}
