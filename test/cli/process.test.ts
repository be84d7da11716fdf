// The built command and `npm start`'s script, as processes of their own.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readImage } from '../../lib/io/index.js';
import { generate } from '../support/images.js';
import { ROOT, runNode } from '../support/project.js';
import { folderWith, MAIN, SHAPES } from './support.js';

const command = (args, options) =>
  spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8', ...options });

test('a picture comes from stdin, data goes to stdout and notes to stderr', async () => {
  const path = await folderWith({ 'a.png': SHAPES });
  const { status, stdout, stderr } = command(['label', '-', '--json'], {
    input: readFileSync(path('a.png')),
  });
  expect([status, JSON.parse(stdout).count]).toEqual([0, 3]);
  expect(stderr).toMatch(/^islets: stdin: the foreground is/);
});

test('a file redirected to stdin is an input too', async () => {
  const path = await folderWith({ 'a.png': SHAPES });
  const { status, stderr } = command(['label', '-', '--labels', path('a.png')], {
    stdio: [openSync(path('a.png'), 'r')],
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining('would overwrite the input stdin')]);
});

test('a closed pipe ends it quietly', async () => {
  const path = await folderWith({ 'a.npy': generate({ width: 600, height: 600 }, (x, y) => x & y & 1) });
  const child = spawn(process.execPath, [MAIN, 'label', path('a.npy'), '-q']);
  child.stdout.once('data', () => child.stdout.destroy());
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect([status, stderr]).toEqual([0, '']);
});

test.each([
  [['--help'], /islets\.node|sharp/],
  [['label', 'a.npy'], /node_modules.sharp|linkedom|persistence/],
])('%j loads only what it needs', async (args, unwanted) => {
  const path = await folderWith({ 'a.npy': SHAPES });
  writeFileSync(
    path('spy.cjs'),
    "process.on('exit', () => console.error(Object.keys(require.cache).join()))",
  );
  const { status, stderr } = await runNode(['-r', path('spy.cjs'), MAIN, ...args], { cwd: path() });
  expect([status, stderr]).toEqual([0, expect.stringContaining('commander')]);
  expect(stderr.replaceAll(ROOT, '')).not.toMatch(unwanted);
});

describe('npm start', () => {
  const start = (args, folder) =>
    runNode(['--import', 'tsx', join('scripts', 'start.ts'), ...args], {
      env: { ...process.env, INIT_CWD: folder },
    });

  test('finds the eight islands, and says where the overlay is', async () => {
    const { status, stdout } = await start([], ROOT);
    expect([status, stdout]).toEqual([0, expect.stringContaining(': 8 components')]);
    expect(await readImage(stdout.match(/^Overlay: (.*)/m)[1])).toMatchObject({ width: 640, channels: 3 });
  });

  test('takes what only sharp reads, from where npm was called', async () => {
    const path = await folderWith({});
    const drawing =
      '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><path d="M1 1h2v2H1zM5 5h2v2H5z"/></svg>';
    writeFileSync(path('start-test.svg'), drawing);
    onTestFinished(() => rmSync(join(ROOT, 'output', 'start-test-overlay.png'), { force: true }));
    const { status, stdout, stderr } = await start(['start-test.svg', 'missing.jpg'], path());
    expect(stdout).toContain('start-test.svg (9 × 9): 2 components');
    expect([status, stderr]).toEqual([1, expect.stringContaining('Cannot read missing.jpg: no such file')]);
  });
});
