import {
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { Writable } from 'node:stream';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Terminal } from '../../lib/cli/terminal/terminal.js';
import { folderWith, islets, json, recorder, SHAPES, succeed } from './support.js';

describe('a batch', () => {
  test('goes on after a bad file, and then fails', async () => {
    const path = await folderWith({ 'a.png': SHAPES, 'b.png': SHAPES });
    writeFileSync(path('cut.png'), readFileSync(path('a.png')).subarray(0, 50));
    const files = ['a.png', 'cut.png', 'missing.png', 'b.png'].map((name) => path(name));
    const { status, stdout, stderr } = await islets(['label', ...files, '--json', '--above', 0]);
    expect(status).toBe(1);
    expect(stdout.match(/"count":3/g).length).toBe(2);
    expect(stderr.split('\n')).toEqual([
      expect.stringMatching(/^islets: Cannot read .*cut\.png: .*truncated/),
      expect.stringMatching(/^islets: Cannot read .*missing\.png: no such file/),
      'islets: 2 of 4 files failed',
      '',
    ]);
  });

  test('takes the images of a folder, and names outputs after them', async () => {
    const path = await folderWith({ 'A.B.PNG': SHAPES, '$&{dir}.nii.gz': SHAPES, '.hidden.png': SHAPES });
    writeFileSync(path('notes.txt'), '');
    await succeed(['label', path(), '--labels', '{dir}/out/{name}.npy']);
    expect(readdirSync(path('out'))).toEqual(['$&{dir}.npy', 'A.B.npy']);
  });

  test('of a folder with one image still names it, and an empty folder fails', async () => {
    const path = await folderWith({ 'a.png': SHAPES });
    expect((await json('label', path())).file).toBe(path('a.png'));
    mkdirSync(path('empty'));
    const { status, stderr } = await islets(['label', path('empty')]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/empty: No file in this folder/)]);
  });

  test.each([
    ['*.png', ['[a].png', 'a.png', 'b.png']],
    ['?.*', ['a.png', 'b.png', 'c.tif']],
    ['[!a].png', ['b.png']],
    ['[a].png', ['[a].png']],
    ['s* (1)/*.png', ['sub (1)/d.png']],
    ['**/[c-e].*', ['c.tif', 'sub (1)/d.png', 'sub (1)/deep/e.png']],
  ])('expands %s, where the shell did not', async (pattern, expected) => {
    const names = [
      'a.png',
      'b.png',
      '[a].png',
      '.hidden.png',
      'c.tif',
      'sub (1)/d.png',
      'sub (1)/deep/e.png',
    ];
    const path = await folderWith(Object.fromEntries(names.map((name) => [name, SHAPES])));
    const lines = (await succeed(['label', path(pattern), '--json'])).stdout.trimEnd().split('\n');
    expect(lines.map((line) => JSON.parse(line).file ?? path(pattern))).toEqual(
      expected.map((name) => path(name)),
    );
  });

  test.each(['*.jpg', '[z-a].png'])('fails if %s matches nothing', async (pattern) => {
    const { status, stderr } = await islets(['label', (await folderWith({ 'a.png': SHAPES }))(pattern)]);
    expect([status, stderr]).toEqual([1, expect.stringContaining(`${pattern}: no such file`)]);
  });

  const failingWith = (code) =>
    new Writable({ write: (_, __, done) => done(Object.assign(new Error(code), { code })) });

  test('still writes its files when the pipe closes', async () => {
    const path = await folderWith({ 'a.png': SHAPES, 'b.png': SHAPES });
    const args = ['label', path(), '-q', '--labels', path('{name}.npy')];
    expect(await islets(args, { stdout: failingWith('EPIPE') })).toMatchObject({ status: 0, stderr: '' });
    expect(existsSync(path('b.npy'))).toBe(true);
  });

  test('fails once when the disk under stdout is full', async () => {
    const path = await folderWith({ 'a.png': SHAPES, 'b.png': SHAPES });
    const result = await islets(['label', path(), '-q'], { stdout: failingWith('ENOSPC') });
    expect(result).toMatchObject({ status: 1, stderr: 'islets: Cannot write to stdout: ENOSPC\n' });
  });
});

describe.skipIf(process.platform === 'win32')('an output', () => {
  test.each([
    'a.png',
    './a.png',
    'sub/../a.png',
    'new/../a.png',
    'soft.png',
    'hard.png',
    'sub/up/a.png',
    'sub/up/sub/../{name}.png',
  ])('named %s does not replace the input', async (name) => {
    const path = await folderWith({ 'a.png': SHAPES });
    mkdirSync(path('sub'));
    symlinkSync('..', path('sub/up'));
    symlinkSync('a.png', path('soft.png'));
    linkSync(path('a.png'), path('hard.png'));
    const before = readFileSync(path('a.png'));
    const { status, stderr } = await islets(['label', path('a.png'), '--overlay', `${path()}/${name}`]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('would overwrite the input')]);
    expect(readFileSync(path('a.png'))).toEqual(before);
  });

  test('does not replace a later input, even as a crop', async () => {
    const path = await folderWith({ 'a.png': SHAPES, 'a-2.png': SHAPES });
    const before = readFileSync(path('a-2.png'));
    const { status, stderr } = await islets(['label', path('a.png'), path('a-2.png'), '--crops', path()]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('a-2.png would overwrite the input')]);
    expect(readFileSync(path('a-2.png'))).toEqual(before);
  });

  test.each([
    [['a.png', 'b.png', '--labels', 'out.png']],
    [['a.png', 'a.tif', '--labels', 'out/{name}.png']],
    [['a.png', 'a.tif', '--crops', 'out']],
    [['a.png', '--labels', 'out.png', '--overlay', 'dangling.png']],
  ])('does not replace another: %j', async (args) => {
    const path = await folderWith({ 'a.png': SHAPES, 'b.png': SHAPES, 'a.tif': SHAPES });
    symlinkSync('out.png', path('dangling.png'));
    const { status, stdout, stderr } = await islets([
      'label',
      ...args.map((arg) => (arg[0] === '-' ? arg : path(arg))),
    ]);
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining('would both be written')]);
    expect(readdirSync(path()).length).toBe(4);
  });

  test('that cannot be written fails with the reason', async () => {
    const path = await folderWith({ 'a.png': SHAPES });
    const { status, stderr } = await islets([
      'label',
      path('a.png'),
      '-q',
      '--labels',
      path('a.png/x/l.png'),
    ]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^[^\n]*Cannot make the folder[^\n]*\n$/)]);
  });
});

test.each([
  [true, /\[#{5}-{15}\] {2}2\/4 {2}1 s {2}labelling {2}a\\u001b\.png.*\r.\[Kislets: hello\n$/s],
  [false, /^islets: hello\n$/],
])('progress waits a moment, gives way to messages, and needs a terminal (%s)', (isTTY, expected) => {
  vi.useFakeTimers().stubEnv('TERM', 'xterm');
  onTestFinished(() => vi.useRealTimers().unstubAllEnvs());
  const stderr = recorder(isTTY);
  const terminal = new Terminal({ stdout: recorder(), stderr });
  terminal.progress.start(4);
  terminal.progress.file(1, 'a\x1b.png');
  terminal.progress.step('labelling');
  vi.advanceTimersByTime(300);
  expect(stderr.text).toBe('');
  vi.advanceTimersByTime(1000);
  terminal.note('hello');
  terminal.progress.stop();
  expect(stderr.text).toMatch(expected);
});
