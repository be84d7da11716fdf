import { Writable } from 'node:stream';
import { describe, expect, onTestFinished, test } from 'vitest';
import { draw, generate } from '../support/images.js';
import { folderWith, islets, json, recorder, SHAPES, succeed } from './support.js';

const CUBE = generate({ width: 5, height: 2, depth: 2 }, () => 1);
const DOTS = generate({ width: 400, height: 200 }, (x, y) => x & y & 1);
const isWindows = process.platform === 'win32';

async function enterFolderWith(images) {
  const path = await folderWith(images);
  const before = process.cwd();
  process.chdir(path());
  onTestFinished(() => process.chdir(before));
}

test('the table is aligned, between the name and the count', async () => {
  await enterFolderWith({ 'a.png': SHAPES, 'b.png': draw('.') });
  expect((await succeed(['label', 'a.png', 'b.png'])).stdout.split('\n')).toEqual([
    'a.png (9 × 5)',
    'label  area  left  top  width  height  centroidX  centroidY',
    '    1     8     1    1      3       3      2.000          2',
    '    2     1     6    1      1       1      6.000          1',
    '    3     2     7    3      2       1      7.500          3',
    '3 components',
    '',
    'b.png (1 × 1)',
    '0 components',
    '',
  ]);
});

describe('--json', () => {
  test('has exactly the documented fields', async () => {
    await enterFolderWith({ 'a.png': draw('.##'), 'v.npy': CUBE });
    expect(await json('label', 'a.png')).toEqual({
      width: 3,
      height: 1,
      count: 1,
      components: [
        { label: 1, area: 2, bounds: { left: 1, top: 0, width: 2, height: 1 }, centroid: { x: 1.5, y: 0 } },
      ],
    });
    expect(await json('label', 'v.npy')).toMatchObject({
      depth: 2,
      components: [{ bounds: { front: 0, depth: 2 }, centroid: { z: 0.5 } }],
    });
  });

  test('names the file on each line of a batch', async () => {
    await enterFolderWith({ 'a.png': SHAPES, 'b.png': draw('.') });
    const lines = (await succeed(['label', 'a.png', 'b.png', '--json'])).stdout.trimEnd().split('\n');
    expect(lines.map((line) => JSON.parse(line))).toMatchObject([
      { file: 'a.png', count: 3 },
      { file: 'b.png', count: 0, components: [] },
    ]);
  });
});

describe('--csv', () => {
  test('has one header, and blanks where a file has no such column', async () => {
    await enterFolderWith({ 'a.png': draw('.##'), 'v.npy': CUBE });
    expect((await succeed(['label', 'v.npy', 'a.png', '--csv', '-p', 'euler'])).stdout.split('\n')).toEqual([
      'file,label,area,left,top,front,width,height,depth,centroidX,centroidY,centroidZ,euler',
      'v.npy,1,20,0,0,0,5,2,2,2,0.5,0.5,1',
      'a.png,1,2,1,0,,2,1,,1.5,0,,1',
      '',
    ]);
    const { status, stderr } = await islets(['label', 'a.png', 'v.npy', '--csv']);
    expect([status, stderr]).toEqual([1, expect.stringContaining('v.npy: The CSV has no front')]);
  });

  test.skipIf(isWindows).each([
    ['=1+1.png', './=1+1.png'],
    ['-2.png', './-2.png'],
    ['@x.png', './@x.png'],
    [' +x.png', '"./ +x.png"'],
    ['a,"b";\n=c.png', '"a,""b"";\n=c.png"'],
    ['島.png', '島.png'],
  ])('keeps the name %j as text', async (name, cell) => {
    await enterFolderWith({ [name]: draw('#') });
    const { stdout } = await succeed(['label', '--csv', '--', name]);
    expect(stdout.replace(/^.*\n/, '')).toBe(`${cell},1,1,0,0,1,1,0,0\n`);
  });
});

test('--geojson is one collection, even if a file is empty or fails', async () => {
  await enterFolderWith({ 'a.png': SHAPES, 'none.png': draw('.'), 'v.npy': CUBE });
  const { status, stdout } = await islets([
    'label',
    'none.png',
    'a.png',
    'v.npy',
    'a.png',
    '--geojson',
    '-p',
    'holes',
  ]);
  const { type, features } = JSON.parse(stdout);
  expect([status, type, features.length]).toEqual([1, 'FeatureCollection', 6]);
  expect(features[0].properties).toMatchObject({ file: 'a.png', label: 1, area: 8, holes: 1 });
  expect(features[0].geometry.coordinates.map((ring) => ring.length)).toEqual([5, 5]);
});

test.skipIf(isWindows).each([[[]], [['--json']], [['--csv']], [['--geojson']], [['--x\x1b[2J']]])(
  'with %j, control characters in names never reach a terminal',
  async (flags) => {
    const name = 'a\x1b[2J\x9b\u202e\r.png';
    await enterFolderWith({ [name]: SHAPES });
    const { stdout, stderr } = await islets(['label', name, `no${name}`, ...flags], {
      stdout: recorder(true),
    });
    expect(stdout + stderr).toContain('\\u001b[2J');
    for (const character of '\x1b\x9b\u202e\r') expect(stdout + stderr).not.toContain(character);
  },
);

test.each([[[]], [['--json']], [['--csv']], [['--geojson']], [['--coco']], [['--stream', '--json']]])(
  'with %j, a long result comes in pieces, each after the last was taken',
  async (flags) => {
    await enterFolderWith({ 'a.png': DOTS });
    let [text, mostHeld] = ['', 0];
    const stdout = new Writable({
      write(chunk, _, done) {
        text += chunk;
        setTimeout(() => {
          mostHeld = Math.max(mostHeld, stdout.writableLength);
          done();
        }, 1);
      },
    });
    await succeed(['label', 'a.png', ...flags], { stdout });
    expect(mostHeld).toBeLessThan(text.length / 5);
    if (text.startsWith('{')) {
      const { components, features, annotations } = JSON.parse(text);
      expect((components ?? features ?? annotations).length).toBe(20_000);
    } else {
      expect(text.match(/^(a\.png,| *)\d+(,| {2})/gm).length).toBe(20_000);
    }
  },
);

test.each(['--geojson', '--svg'])('with %s, one huge component comes in pieces too', async (flag) => {
  await enterFolderWith({ 'a.npy': generate({ width: 500, height: 400 }, (x, y) => (x + y) & 1) });
  const pieces: string[] = [];
  const stdout = new Writable({ write: (chunk, _, done) => done(void pieces.push(String(chunk))) });
  await succeed(['label', 'a.npy', flag], { stdout });
  const text = pieces.join('');
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(text.length / 5);
  const squares = flag === '--svg' ? text.match(/M/g) : JSON.parse(text).features[0].geometry.coordinates;
  expect(squares.length).toBe(100_000);
});
