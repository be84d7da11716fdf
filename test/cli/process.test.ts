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

test
  .skipIf(process.platform === 'win32')
  .each(['label a.npy -q --csv', 'label a.npy -q --json', 'label --help'])(
  'islets %s fails if its last write is cut short',
  async (line) => {
    const path = await folderWith({ 'a.npy': generate({ width: 30, height: 30 }, (x, y) => x & y & 1) });
    const script = `ulimit -f 2; "$0" "$1" ${line} > out`;
    const { status, stderr } = spawnSync('sh', ['-c', script, process.execPath, MAIN], {
      cwd: path(),
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([1, expect.stringContaining('Cannot write to stdout')]);
  },
);

test.each([
  [['--help'], /islets\.node|sharp/],
  [['label', 'a.npy'], /node_modules.sharp|linkedom|topology|persistence.action/],
  [['label', 'a.png', '--overlay', 'o.png'], /linkedom|observablehq|dist.plot|zarrita/],
  [['animate', 'a.png', '--steps', '2', '-o', 'o.png'], /linkedom|observablehq/],
])('%j loads only what it needs', async (args, unwanted) => {
  const path = await folderWith({ 'a.npy': SHAPES, 'a.png': SHAPES });
  writeFileSync(
    path('spy.cjs'),
    "process.on('exit', () => console.error(Object.keys(require.cache).join()))",
  );
  const { status, stderr } = await runNode(['-r', path('spy.cjs'), MAIN, ...args], { cwd: path() });
  expect([status, stderr]).toEqual([0, expect.stringContaining('commander')]);
  expect(stderr.replaceAll(ROOT, '')).not.toMatch(unwanted);
});

test('a missing addon is reported once for a batch', async () => {
  const path = await folderWith({ 'a.png': SHAPES, 'b.png': SHAPES });
  writeFileSync(
    path('no-addon.cjs'),
    "process.dlopen = ((open) => (module, file) => { if (file.endsWith('islets.node')) throw new Error('gone'); return open(module, file); })(process.dlopen)",
  );
  for (const input of ['a.png', '.']) {
    const { status, stderr } = await runNode(['-r', './no-addon.cjs', MAIN, 'label', input], { cwd: path() });
    expect([status, stderr.match(/could not load its native addon/g)?.length]).toEqual([1, 1]);
  }
});

describe('npm start', () => {
  const start = (args, folder) =>
    runNode(['--import', 'tsx', join('scripts', 'start.ts'), ...args], {
      env: { ...process.env, INIT_CWD: folder },
    });

  test('counts the sixty cells, and says where the overlay and the samples are', async () => {
    const { status, stdout } = await start([], ROOT);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^ +60 .*sample.png$/m)]);
    const [overlay, samples] = [...stdout.matchAll(/ in (output.*)/g)].map(([, path]) => join(ROOT, path));
    expect(await readImage(overlay)).toMatchObject({ width: 600, channels: 3 });
    expect(await readImage(join(samples, 'islands.png'))).toMatchObject({ width: 640 });
  });

  test('takes what only sharp reads, from where npm was called', async () => {
    const path = await folderWith({});
    const drawing =
      '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90"><path d="M9 9h20v20H9zM50 50h20v20H50z"/></svg>';
    writeFileSync(path('start-test.svg'), drawing);
    for (const name of ['start-test.svg.png', 'start-test.svg-overlay.png'])
      onTestFinished(() => rmSync(join(ROOT, 'output', name)));
    const { status, stdout, stderr } = await start(['start-test.svg', 'missing.jpg'], path());
    expect(stdout).toMatch(/^ +2 .*start-test.svg/m);
    expect([status, stderr]).toEqual([1, expect.stringContaining('Cannot read missing.jpg: no such file')]);
  });
});
