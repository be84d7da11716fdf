import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readImage } from '../../lib/io/index.js';
import { animateThreshold } from '../../lib/plot/index.js';
import { draw, generate } from '../support/images.js';
import { folderWith, islets, json, succeed } from './support.js';

const PROFILE = draw('9253617');

test('persistence lists pairs, with null for what never dies', async () => {
  const path = await folderWith({ 'a.png': PROFILE });
  expect(await json('persistence', path('a.png'), '--longest', 2)).toEqual({
    width: 7,
    height: 1,
    count: 2,
    pairs: [
      { birth: 9, death: null, lifetime: null, birthPixel: { x: 0, y: 0 }, deathPixel: null },
      { birth: 7, death: 1, lifetime: 6, birthPixel: { x: 6, y: 0 }, deathPixel: { x: 5, y: 0 } },
    ],
  });
  const { stdout } = await succeed([
    'persistence',
    path('a.png'),
    '--csv',
    '--direction',
    'dark',
    '--min-lifetime',
    3,
  ]);
  expect(stdout.replaceAll(path('a.png'), 'a').split('\n')).toEqual([
    'file,birth,death,lifetime,birthX,birthY,deathX,deathY',
    'a,1,,,5,0,,',
    'a,2,6,4,1,0,4,0',
    '',
  ]);
});

test('persistence finds holes, and places in a volume', async () => {
  const volume = generate({ width: 5, height: 3, depth: 2 }, (x, y, z) =>
    Number(x === 4 && y === 2 && z === 1),
  );
  const path = await folderWith({ 'ring.png': draw('555', '515', '555'), 'v.npy': volume });
  expect((await json('persistence', path('ring.png'), '--dimension', 1)).pairs).toMatchObject([
    { birth: 5, death: 1 },
  ]);
  expect((await json('persistence', path('v.npy'))).pairs[0].birthPixel).toEqual({ x: 4, y: 2, z: 1 });
});

test.skipIf(process.platform === 'win32')("plots are titled with the file's name, as text", async () => {
  const path = await folderWith({ '<b>&.png': PROFILE });
  const plots = ['--diagram', path('d.svg'), '--fractions', 0.5, '--landscape', path('l.png')];
  await succeed(['persistence', path('<b>&.png'), ...plots]);
  const svg = readFileSync(path('d.svg'), 'utf8');
  expect(svg).toContain('&lt;b&gt;&amp;.png');
  expect(svg).toContain('Peel 0.5');
  expect(svg).not.toContain('<b>');
  expect((await readImage(path('l.png'))).width).toBe(480);
});

test('animate takes a slice of a volume', async () => {
  const value = (x, y, z) => (x + y) * z + (z === 2 ? x : 0);
  const path = await folderWith({ 'v.npy': generate({ width: 5, height: 3, depth: 3 }, value) });
  await animateThreshold(
    path('expected.png'),
    generate({ width: 5, height: 3 }, (x, y) => value(x, y, 2)),
    { steps: 4, delay: 20 },
  );
  const args = ['animate', path('v.npy'), '--steps', 4, '--delay', 20, '-o', path('out.png')];
  await succeed([...args, '--slice', 2]);
  expect(readFileSync(path('out.png'))).toEqual(readFileSync(path('expected.png')));
  expect(await islets([...args, '--slice', 3])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('below 3'),
  });
});
