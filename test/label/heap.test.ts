import { expect, test } from 'vitest';
import { runNode, scratchProject } from '../support/project.js';

test('lists of components that would overflow the heap are refused, and the input is kept', async () => {
  const program = `
    const { ComponentScanner, collectBlobs, label, labelRgba, measure } = require('islets');
    const width = 4e6;
    const specks = { data: new Uint8Array(width).map((_, index) => index % 2), width, height: 1 };
    const rgba = (at) => ({ data: new Uint8Array(new Uint32Array(width).map(at).buffer), width, height: 1 });
    const blobs = rgba((_, index) => index % 2);
    const before = Buffer.from(blobs.data);
    const scanner = new ComponentScanner({ width });
    const calls = [
      () => label(specks).toJSON(),
      () => JSON.stringify(measure(specks)),
      () => [scanner.push(specks.data), scanner.end()],
      () => [scanner.push(specks.data), scanner.push(new Uint8Array(width))],
      () => labelRgba(blobs),
      () => collectBlobs(rgba((_, index) => index)),
    ];
    for (const call of calls) try { call() } catch (error) { console.log(error.code) }
    scanner.push(new Uint8Array(width).fill(1));
    console.log(before.equals(blobs.data), scanner.end().length);`;
  const { stdout } = await runNode(['--max-old-space-size=64', '-e', program], { cwd: scratchProject() });
  expect(stdout).toBe(`${'ERR_ISLETS_TOO_LARGE\n'.repeat(6)}true 1\n`);
});
