import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serialize } from 'node:v8';

export interface Footprint {
  milliseconds: number;
  /** How far the call raised the process's resident memory at its peak, the result included, in MB of 10⁶ bytes. */
  megabytes: number;
}

/**
 * Calls one export of the built package, once, in a new process, where no earlier work has raised the peak or left
 * scratch memory warm. The arguments must survive a structured clone.
 */
export function footprint(name: string, ...args: unknown[]): Footprint {
  const folder = mkdtempSync(join(tmpdir(), 'islets-footprint-'));
  try {
    const file = join(folder, 'arguments');
    writeFileSync(file, serialize(args));
    const child = join(__dirname, 'footprint-child.cjs');
    const { status, stdout, stderr } = spawnSync(process.execPath, [child, name, file], { encoding: 'utf8' });
    if (status !== 0) throw new Error(`${name} failed in its own process:\n${stderr}`);
    return JSON.parse(stdout);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
