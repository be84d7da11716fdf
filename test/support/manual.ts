import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { type Block, README, stepsOf } from '../../scripts/manual/examples.js';
import { runStep } from '../../scripts/manual/run.js';
import { IMAGES, writeSamples } from '../../scripts/samples/index.js';
import { scratchProject } from './project.js';

function pattern(lines: string[]) {
  const escaped = (text) => text.replace(/[^\w …]/g, '\\$&').replaceAll('…', '.*');
  return new RegExp(`^${lines.map((line) => (line === '…' ? '(.*\n)+' : `${escaped(line)}\n`)).join('')}$`);
}

/** Gives a function that runs an example beside the sample files, and holds it to the output that it promises. */
export function exampleRunner() {
  let samples;
  beforeAll(() => {
    samples = mkdtempSync(join(tmpdir(), 'islets-samples-'));
    return writeSamples(samples);
  });
  afterAll(() => rmSync(samples, { recursive: true }));

  return (block: Block) => {
    const folder = scratchProject();
    // The README reads its pictures where they lie in a clone.
    if (block.page === README) cpSync(IMAGES, join(folder, 'docs', 'images'), { recursive: true });
    else cpSync(samples, folder, { recursive: true });
    const outputs = stepsOf(block).map((step) => {
      const stdout = runStep(step, folder);
      expect(stdout).toMatch(pattern(step.promised));
      return stdout;
    });
    return { path: (name) => join(folder, name), stdout: outputs.join('') };
  };
}
