// npm start [-- FILES FLAGS]: runs `islets count` on the sample or on the given files, with overlays under output/.
// With no arguments, it also writes the files that the manual's examples read.
import { mkdir } from 'node:fs/promises';
import { basename, extname, join, relative } from 'node:path';
import sharp from 'sharp';
import { run } from '../lib/cli/run.js';
import { processStreams } from '../lib/cli/terminal/streams.js';
import { Terminal } from '../lib/cli/terminal/terminal.js';
import { writeSamples } from './samples/index.js';

// npm runs scripts in the package's folder, wherever it was called.
process.chdir(process.env.INIT_CWD ?? '.');

const output = (name: string): string => relative('.', join(__dirname, '..', 'output', name)) || '.';
const terminal = new Terminal(processStreams());

/** The command reads no drawings, so an SVG file is counted by way of a PNG. */
async function rasterised(argument: string): Promise<string> {
  if (extname(argument).toLowerCase() !== '.svg') return argument;
  const path = output(`${basename(argument)}.png`);
  await mkdir(output(''), { recursive: true });
  return sharp(argument)
    .toFile(path)
    .then(
      () => path,
      () => argument,
    );
}

function count(args: string[]): Promise<number> {
  return run(['count', '--overlay', output('{name}-overlay.png'), '--numbers', ...args], terminal);
}

async function countSample(): Promise<number> {
  await writeSamples(output('samples'));
  const status = await count([output('samples/sample.png')]);
  if (status !== 0) return status;
  await terminal.print(
    `\nSee what was counted in ${output('sample-overlay.png')}\n` +
      `The files for the recipes in docs/guide.md are in ${output('samples')}\n` +
      'Try your own: npm start -- photo.jpg\n',
  );
  return 0;
}

async function countGiven(args: string[]): Promise<number> {
  const status = await count(await Promise.all(args.map(rasterised)));
  if (status === 0)
    terminal.note(`overlays go to ${output('{name}-overlay.png')}, unless --overlay is given`);
  return status;
}

const given = process.argv.slice(2);
(given.length > 0 ? countGiven(given) : countSample()).then(
  (status) => {
    process.exitCode = status;
  },
  (error) => {
    terminal.fail(error);
    process.exitCode = 1;
  },
);
