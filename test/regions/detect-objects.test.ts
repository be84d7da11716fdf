import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { blur, detectObjects, detectObjectsAsync, label } from '../../lib';
import { readImage } from '../../lib/io';
import { CELLS } from '../../scripts/cell-picture.js';
import { expectCode } from '../support/errors.js';
import { ARRAY_CLASSES, generate, random } from '../support/images.js';
import { ROOT } from '../support/project.js';
import { countMatches, paint, SCENES, scatter, thing } from './drawn-scenes.js';
import { EMPTY_IMAGES } from './scenes.js';

function expectFound(scene, found = detectObjects(scene.image), leastIoU = 0.5) {
  expect([found.count, countMatches(scene, found, leastIoU)]).toEqual([scene.count, scene.count]);
}

const SHAPE = { width: 160, height: 120 };
const DISCS = scatter(SHAPE, 9, () => ({ width: 18, value: 110 }), { gap: 6 });
const discs = paint(SHAPE, DISCS, { ground: 40, noise: 3 });
const mapped = (image, change, ArrayClass = Float64Array) => ({
  ...image,
  data: ArrayClass.from(image.data, (value, pixel) => change(value, pixel)),
});
const textOf = ({ labels }) => labels.join();

describe('detectObjects finds exactly', () => {
  test.each(Object.keys(SCENES))('%s', (name) => {
    for (const seed of [1, 2]) expectFound(SCENES[name](seed));
  });

  test('the cells of the sample picture', async () => {
    const found = detectObjects(await readImage(join(ROOT, 'docs/images/sample.png')));
    const cells = CELLS.map((cell) => thing({ ...cell, width: 2 * cell.short, length: 2 * cell.long }));
    expectFound(paint({ width: found.width, height: found.height }, cells, { ground: 0 }), found, 0.75);
  });

  test('the grains in a rough JPEG', async () => {
    const scene = SCENES['grains of rice in uneven light'](3);
    const { data, width, height } = scene.image;
    const file = await sharp(data, { raw: { width, height, channels: 1 } })
      .jpeg({ quality: 25 })
      .toBuffer();
    expectFound(scene, detectObjects(await readImage(file)));
  });

  test('discs with a relief on them, each in one piece', () => {
    const shape = { width: 300, height: 200 };
    const coins = scatter(shape, 8, (next) => ({ width: 36 + 24 * next(), value: 170 }), { gap: 8 });
    const scene = paint(shape, coins, { ground: 70, light: (x) => 1 - 0.5 * x, noise: 2 });
    const relief = (pixel) => 0.2 * Math.sin((pixel % 300) / 2 + 3 * Math.sin(pixel / 300 / 5));
    const image = mapped(
      scene.image,
      (value, pixel) => value * (1 + (scene.truth[pixel] ? relief(pixel) : 0)),
    );
    expectFound(scene, detectObjects(image), 0.85);
  });

  test.each([0, 0.5, 1])(
    'two flat discs that overlap by a quarter of their width, at an angle of %d',
    (angle) => {
      const centres = [
        [60, 50],
        [60 + 22.5 * Math.cos(angle), 50 + 22.5 * Math.sin(angle)],
        [180, 60],
      ];
      const isDisc = (x, y) => centres.some(([u, v]) => Math.hypot(x - u, y - v) <= 15);
      const next = random(1);
      const found = detectObjects(
        generate({ width: 240, height: 120 }, (x, y) => 50 + 60 * isDisc(x, y) + 6 * next()),
      );
      const labels = centres.map(([x, y]) => found.labels[Math.round(y) * 240 + Math.round(x)]);
      expect([found.count, ...labels.sort()]).toEqual([3, 1, 2, 3]);
    },
  );

  test('objects that cast shadows', () => {
    const shape = { width: 320, height: 240 };
    const sweets = scatter(shape, 25, () => ({ width: 22, value: 230 }), { gap: 9 });
    const scene = paint(shape, sweets, { ground: 140, noise: 3 });
    const isShaded = (pixel) => !scene.truth[pixel] && scene.truth[pixel - 4 * 321];
    expectFound(
      scene,
      detectObjects(mapped(scene.image, (value, pixel) => value * (isShaded(pixel) ? 0.45 : 1))),
    );
  });

  test('objects of the same brightness as their ground, by colour', () => {
    const red = DISCS.map((disc) => ({ ...disc, value: [200, 80, 80] }));
    const scene = paint(SHAPE, red, { ground: [70, 146, 80], noise: 3 });
    expectFound(scene);
    expect(detectObjects(scene.image).settings.channel).toBe('color');
  });

  test('sprites on a transparent ground, whatever their colours', () => {
    const next = random(1);
    const data = Uint8Array.from({ length: 4 * discs.truth.length }, (_, sample) =>
      sample % 4 < 3 ? 256 * next() : 255 * Math.sign(discs.truth[sample >> 2]),
    );
    const found = detectObjects({ ...SHAPE, data, channels: 4 });
    expectFound(discs, found);
    expect(found.settings.channel).toBe('alpha');
  });
});

describe('detectObjects finds nothing in', () => {
  const shape = { width: 200, height: 150 };
  const next = random(5);
  const normal = () => Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next());
  const floats = (value, size = shape) => generate(size, value, Float32Array);
  test.each([
    ['a constant image', () => generate(shape, () => 77)],
    ['an image of NaN', () => floats(() => Number.NaN)],
    ['Gaussian noise', () => floats(normal)],
    ['uniform noise', () => generate(shape, () => 256 * next())],
    ['smoothed noise', () => blur(floats(normal), 1.2)],
    ['a volume of noise', () => floats(normal, { width: 40, height: 40, depth: 30 })],
    ['a ramp', () => generate(shape, (x, y) => x / 3 + y / 7)],
    ['a vignette', () => floats((x, y) => normal() - ((x - 100) ** 2 + (y - 75) ** 2) / 300)],
  ])('%s', (_, drawn) => {
    expect(detectObjects(drawn()).count).toBe(0);
  });

  test('images with no pixels', () => {
    for (const image of EMPTY_IMAGES) expect(detectObjects(image).count).toBe(0);
  });
});

describe('detectObjects', () => {
  test('gives the same on every element type and thread count', () => {
    const wanted = textOf(detectObjects(discs.image, { threads: 1 }));
    for (const [place, ArrayClass] of ARRAY_CLASSES.entries()) {
      const image = mapped(discs.image, (value) => value, ArrayClass);
      expect(textOf(detectObjects(image, { threads: 1 + (place % 3) }))).toBe(wanted);
    }
  });

  test.each([-1, 257, 1e-200, 1e200])('finds the same when samples are multiplied by %d', (factor) => {
    const found = detectObjects(mapped(discs.image, (value) => value * factor));
    expectFound(discs, found, 0.8);
    expect(found.settings.direction).toBe(factor < 0 ? 'dark' : 'bright');
  });

  test('finds the same in an enlarged picture, and reports the diameter in the units of spacing', () => {
    const shape = { width: 800, height: 400, spacing: [0.2, 0.3] };
    const scene = paint(shape, DISCS, { ground: 40, noise: 3 });
    const found = detectObjects(scene.image);
    expectFound(scene, found, 0.8);
    expect(found.settings.diameter / 18).toBeCloseTo(1, 0.7);
    const bare = { ...scene.image, spacing: undefined };
    expect(textOf(detectObjects(bare, { spacing: shape.spacing }))).toBe(textOf(found));
  });

  test.each(['colonies on a dish', 'pills of several colours', 'mixed sizes', 'balls in thick slices'])(
    'repeats its result from its settings, on %s',
    (name) => {
      const { image } = SCENES[name](3);
      const first = detectObjects(image);
      const again = detectObjects(image, JSON.parse(JSON.stringify(first.settings)));
      expect(again.settings).toEqual(first.settings);
      expect(textOf(again)).toBe(textOf(first));
    },
  );

  test('lets each decision be overridden', () => {
    const things = [
      ...[20, 50, 80, 110].map((x) => thing({ x, y: 20, width: 18, value: 220 })),
      ...[30, 46].map((x) => thing({ x, y: 60, width: 18, value: 220 })),
      thing({ x: 100, y: 60, width: 18, value: 160 }),
      thing({ x: 140, y: 60, width: 10, value: 220 }),
      ...[40, 100].map((x) => thing({ x, y: 98, width: 18, value: 40 })),
    ];
    const { image } = paint(SHAPE, things, { ground: 120, noise: 2 });
    const count = (options) => detectObjects(image, { direction: 'bright', ...options }).count;
    expect(count({})).toBe(8);
    expect(count({ split: false })).toBe(7);
    expect(count({ minContrast: 60 })).toBe(7);
    expect(count({ minArea: 150 })).toBe(7);
    expect(detectObjects(image, { direction: 'dark' }).at(40, 98).area).toBeGreaterThan(200);
    expect(detectObjects(image, { diameter: 21 }).settings.diameter).toBe(21);
  });

  test('leaves out NaN, nodata and transparent pixels, whatever they hold', () => {
    const isHole = (pixel) => !discs.truth[pixel] && (pixel % 160 < 4 || (pixel % 160) % 23 < 3);
    const pairs = Array.from(discs.image.data, (value, pixel) => (isHole(pixel) ? [255, 0] : [value, 255]));
    for (const image of [
      mapped(discs.image, (value, pixel) => (isHole(pixel) ? Number.NaN : value)),
      {
        ...mapped(discs.image, (value, pixel) => (isHole(pixel) ? -9999 : value), Int16Array),
        nodata: -9999,
      },
      { ...SHAPE, channels: 2, data: Uint8Array.from(pairs.flat()) },
    ]) {
      const found = detectObjects(image);
      expectFound(discs, found, 0.8);
      expect(found.labels.some((value, pixel) => value !== 0 && isHole(pixel))).toBe(false);
    }
  });

  test('takes a volume of one slice as an image, and passes its place on', () => {
    const found = detectObjects({ ...discs.image, depth: 1, spacing: [1, 1, 50], unit: 'µm' });
    expect(textOf(found)).toBe(textOf(detectObjects(discs.image)));
    expect(found.toMask()).toMatchObject({ depth: 1, spacing: [1, 1, 50], unit: 'µm' });
  });

  test('gives connected objects in raster order, on any small image', () => {
    const next = random(2);
    const side = () => 1 + Math.floor(24 * next() ** 2);
    for (let round = 0; round < 200; round++) {
      const shape = { width: side(), height: side(), depth: round % 3 === 0 ? side() : undefined };
      const options = round % 2 === 0 ? {} : { diameter: 10 ** (4 * next() - 1), minContrast: 0, minArea: 0 };
      const found = detectObjects(
        generate(shape, () => 256 * next() ** 4),
        options,
      );
      expect(textOf(label(found, { join: 'equal' }))).toBe(textOf(found));
    }
  });

  test('works asynchronously on the image as it was', async () => {
    const image = { ...discs.image, data: discs.image.data.slice() };
    const pending = detectObjectsAsync(image);
    image.data.fill(0);
    expectFound(discs, await pending);
  });

  test('refuses options that mean nothing', () => {
    const refuses = (options, code) => expectCode(() => detectObjects(discs.image, options), code);
    refuses({ diameter: 0 }, 'INVALID_VALUE');
    refuses({ minContrast: -1 }, 'INVALID_VALUE');
    refuses({ direction: 'up' }, 'INVALID_VALUE');
    refuses({ channel: 'color' }, 'UNSUPPORTED');
    refuses({ radius: 3 }, 'UNKNOWN_OPTION');
  });
});
