import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readImage } from '../../lib/io/index.js';
import { draw } from '../support/images.js';
import { folderWith, islets, json, succeed } from './support.js';

// The first matches exactly and the second by 3/4. The third overlaps by only 1/4, and the last is imagined.
const TRUTH = draw('1122223333....');
const FOUND = draw('55777....9..44');

test('two files are scored', async () => {
  const path = await folderWith({ 't.png': TRUTH, 'f.npy': { ...FOUND, depth: 1 } });
  const args = ['compare', path('t.png'), path('f.npy')];
  expect(await json(...args)).toEqual({
    ...{ file: path('t.png'), truth: 3, found: 4, matched: 2, missed: 1, spurious: 2 },
    ...{ precision: 2 / 4, recall: 2 / 3, f1: 4 / 7, meanIoU: 7 / 8 },
  });
  expect(await json(...args, '--min-iou', 0.2)).toMatchObject({ matched: 3 });
  expect(await json(...args, '--min-area', 2)).toMatchObject({ found: 3 });
});

test('an object is an id, but in a mask a component', async () => {
  const path = await folderWith({ 'ids.png': draw('1.1.1.22.2.2'), 'mask.png': draw('1.1.1.11.1.1') });
  const args = ['compare', path('ids.png'), path('mask.png')];
  expect(await json(...args)).toMatchObject({ truth: 2, found: 6 });
  expect((await succeed(args)).stderr).toMatch(/2 ids lie in 6 pieces.*--join equal/);
  expect(await json(...args, '--join', 'equal')).toMatchObject({ truth: 6, f1: 1 });
  expect(await json(...args, '--join', 'id')).toMatchObject({ found: 1 });
});

test('folders are paired by name, and a file with no partner fails', async () => {
  const path = await folderWith({
    ...{ 't/a.png': TRUTH, 't/b.png': TRUTH, 't/c.png': TRUTH, 't/d.png': TRUTH },
    ...{ 'f/a.tif': FOUND, 'f/b.png': TRUTH, 'f/d.png': draw('1'), 'f/e.png': TRUTH },
  });
  const { status, stdout, stderr } = await islets(['compare', path('t'), path('f')]);
  expect(stdout.split('\n')).toEqual([
    'truth  found  matched  missed  spurious  precision  recall     f1  meanIoU  file',
    `    3      4        2       1         2      0.500   0.667  0.571    0.875  ${path('t/a.png')}`,
    `    3      3        3       0         0      1.000   1.000  1.000    1.000  ${path('t/b.png')}`,
    '    6      7        5       1         2      0.714   0.833  0.769    0.950  in all 2 files',
    '',
  ]);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/no image named c.*14 × 1, but .* is 1 × 1.*e\.png: .*no image of its name/s),
  ]);
  expect((await islets(['compare', path('t'), path('f'), '--csv'])).stdout).toMatch(
    /^file,truth,found,matched,missed,spurious,precision,recall,f1,meanIoU\n.*\n.*,3,3,3,0,0,1,1,1,1\n$/,
  );
  expect((await islets(['compare', path('t'), path('f/b.png')])).status).toBe(2);
});

test('the errors are drawn, and never over an input', async () => {
  const path = await folderWith({ 't.png': TRUTH, 'f.png': FOUND, 'grey.png': draw('99999999999999') });
  const args = ['compare', path('t.png'), path('f.png'), '--image', path('grey.png'), '--overlay'];
  await succeed([...args, path('o.png')]);
  const { data } = await readImage(path('o.png'));
  const hueAt = (x) => {
    const colour = data.subarray(3 * x, 3 * x + 3);
    return colour.every((sample) => sample === 9) ? '.' : 'rgb'[colour.indexOf(Math.max(...colour))];
  };
  expect(Array.from(TRUTH.data, (_, x) => hueAt(x)).join('')).toBe('ggggg.bbbb..rr');
  const before = readFileSync(path('f.png'));
  expect((await islets([...args, path('f.png')])).status).toBe(2);
  expect(readFileSync(path('f.png'))).toEqual(before);
});
