import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { expect } from 'vitest';
import { run } from '../../lib/cli/run.js';
import { Terminal } from '../../lib/cli/terminal/terminal.js';
import { writeImage } from '../../lib/io/index.js';
import { scratchFolder } from '../io/support.js';
import { draw, generate } from '../support/images.js';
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

export async function sortedAreas(...args) {
  return (await areas(...args)).sort((a, b) => a - b);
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

export const THREE_AREAS = [12, 30, 80];

/** Boxes of `THREE_AREAS`, clear of the border and of each other. */
export function threeBoxes(values, ArrayClass = Uint8Array, ground = 0) {
  const boxes = [
    [4, 2, 4, 3],
    [11, 3, 6, 5],
    [21, 9, 10, 8],
  ];
  const boxAt = (x, y) =>
    boxes.findIndex(([left, top, w, h]) => x >= left && x < left + w && y >= top && y < top + h);
  return generate({ width: 36, height: 42 }, (x, y) => values[boxAt(x, y)] ?? ground, ArrayClass);
}
