// Pictures that no plain threshold gets right: the filters of `islets label`, and `islets count`.
import { describe, expect, test } from 'vitest';
import { detectObjects } from '../../lib/index.js';
import { readImage } from '../../lib/io/index.js';
import { draw, generate, random } from '../support/images.js';
import { areas, folderWith, json, succeed } from './support.js';

const CENTRES = [20, 60, 100, 140].flatMap((x) => [
  [x, 20],
  [x, 55],
]);

/** Eight discs of radius 9, under light that changes more across the picture than they stand out. */
function scene(sign = 1, noise = 6, centres = CENTRES) {
  const next = random(1);
  const isDisc = (x, y) => centres.some(([u, v]) => Math.hypot(x - u, y - v) <= 9);
  return generate(
    { width: 160, height: 75 },
    (x, y) => 128 + sign * (0.7 * x - 80 + 60 * isDisc(x, y)) + noise * (next() - 0.5),
  );
}

const expectDiscs = (found) =>
  expect(found.map((area) => Math.abs(area - 253) < 30)).toEqual(CENTRES.map(() => true));

describe('islets label', () => {
  test.each([
    ['bright', 1],
    ['dark', -1],
  ])('--subtract-background finds %s objects', async (direction, sign) => {
    const path = await folderWith({ 'a.png': scene(sign) });
    const args = ['label', path('a.png'), '--subtract-background', 15];
    expect(Math.max(...(await areas('label', path('a.png'))))).toBeGreaterThan(1000);
    expectDiscs(await areas(...args));
    expectDiscs(await areas(...args, '--direction', direction, '--above', 35));
    expect((await succeed(args)).stderr).toContain(`the objects look ${direction}`);
  });

  test('--blur removes noise, and intensities stay those of the file', async () => {
    const image = scene(1, 70);
    const path = await folderWith({ 'a.png': image });
    const args = ['label', path('a.png'), '--subtract-background', 15];
    expect((await areas(...args)).length).toBeGreaterThan(50);
    const { components } = await json(...args, '--blur', 1.5, '-p', 'max');
    expectDiscs(components.map(({ area }) => area));
    for (const { max } of components) expect(image.data).toContain(max);
  });

  test('--open removes a thread, and --close mends a crack', async () => {
    const rows = [
      '.............',
      '.............',
      '..####.####..',
      '..####.####..',
      '..####.####..',
      '.............',
      '.............',
    ];
    const path = await folderWith({
      'cracked.png': draw(...rows),
      'tied.png': draw(...rows.with(3, '..####.######').with(0, '#............')),
    });
    expect((await areas('label', path('cracked.png'), '--close', 1)).length).toBe(1);
    expect(await areas('label', path('tied.png'), '--open', 1)).toEqual([8, 11]);
  });
});

describe('islets count', () => {
  const enterScenes = () =>
    folderWith({
      'a.png': scene(),
      'b.png': scene(-1, 6, CENTRES.slice(3)),
      'c.png': generate({ width: 9, height: 9 }, () => 7),
    });

  test('prints a count for each file, and their sum', async () => {
    const path = await enterScenes();
    const { stdout, stderr } = await succeed(['count', path()]);
    expect(stdout.replaceAll(path(), '').replaceAll(/[\\/]/g, '')).toBe(
      'count  file\n    8  a.png\n    5  b.png\n    0  c.png\n   13  in all 3 files\n',
    );
    expect(stderr).toMatch(
      /a\.png: counted with --direction bright --diameter 1\d.*b\.png: counted with --direction dark/s,
    );
    expect((await succeed(['count', path(), '--csv'])).stdout).toMatch(
      /^file,count\n.*a\.png"?,8\n.*b\.png"?,5\n.*c\.png"?,0\n$/,
    );
  });

  test("gives the library's objects and settings, and selects and writes as label does", async () => {
    const path = await enterScenes();
    const objects = detectObjects(scene());
    expect(await json('count', path('a.png'), '--labels', path('l.tif'))).toMatchObject({
      count: 8,
      settings: objects.settings,
    });
    expect((await readImage(path('l.tif'))).data).toEqual(objects.labels);
    const { stdout } = await succeed(['count', path('a.png'), '--largest', 3, '--each', '--csv']);
    expect(stdout).toMatch(/^file,label,area.*\n(.+\n){3}$/);
  });

  test('takes its own note as flags, and each choice can be overridden', async () => {
    const file = (
      await folderWith({
        'a.png': scene(1, 6, [
          [40, 35],
          [55, 35],
          [110, 35],
        ]),
      })
    )('a.png');
    const flags = (await succeed(['count', file])).stderr.match(/counted with (.*)/)[1].split(' ');
    expect((await json('count', file, ...flags)).count).toBe(3);
    expect((await json('count', file, '--no-split')).count).toBe(2);
    expect((await json('count', file, '--min-contrast', 200)).count).toBe(0);
    expect((await json('count', file, '--diameter', 30, '--direction', 'dark')).settings).toMatchObject({
      diameter: 30,
      direction: 'dark',
    });
  });
});
