import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { expect } from 'vitest';
import { run } from '../../lib/cli/run.js';
import { Terminal } from '../../lib/cli/terminal.js';
import { writeImage } from '../../lib/io/index.js';
import { scratchFolder } from '../io/support.js';
import { draw } from '../support/images.js';
import { ROOT } from '../support/project.js';

export const MAIN = join(ROOT, 'dist', 'cli', 'main.js');

export function recorder(isTTY = false) {
  const stream = Object.assign(
    new Writable({
      write(chunk, _, done) {
        stream.text += chunk;
        done();
      },
    }),
    { text: '', isTTY },
  );
  return stream;
}

/** Runs the command in this process. */
export async function islets(args, { stdin = [], stdout = recorder(), stderr = recorder() } = {}) {
  const status = await run(args.map(String), new Terminal({ stdin: Readable.from(stdin), stdout, stderr }));
  return { status, stdout: stdout.text, stderr: stderr.text };
}

export async function succeed(args, streams?) {
  const result = await islets(args, streams);
  expect(result.status, result.stderr).toBe(0);
  return result;
}

export async function json(...args) {
  return JSON.parse((await succeed([...args, '--json'])).stdout);
}

export async function areas(...args) {
  return (await json(...args)).components.map(({ area }) => area);
}

/** Saves images in a scratch folder, and gives a function from a name to its path. */
export async function folderWith(images) {
  const path = scratchFolder();
  for (const [name, image] of Object.entries(images)) await writeImage(path(name), image);
  return path;
}

/** Components of 8, 1 and 2 pixels. The first has a hole, and only the last touches the border. */
export const SHAPES = draw(
  '.........', //
  '.###..#..',
  '.#.#.....',
  '.###...##',
  '.........',
);
