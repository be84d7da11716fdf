import { runInNewContext } from 'node:vm';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { Adjacency, above, ComponentScanner, measure, label as nativeLabel } from '../../lib';
import { draw, generate, noise, show } from '../support/images';
import { floodFill } from './reference';
import { expectSameArray, expectSameLabeling, LABELLERS, onEveryKernel } from './support';

describe.each(LABELLERS)('label from $name', ({ label }) => {
  const labelled = (picture, options) => show(label(draw(...picture.split(' ')), options)).join(' ');
  const expectAsFloodFill = (image, options = {}) => {
    const wanted = floodFill(image, options);
    onEveryKernel(() => expectSameLabeling(label(image, options), wanted));
    return wanted.count;
  };

  test.each([
    ['corners join by default', '#.# .#. #.#', {}, '1.1 .1. 1.1'],
    ['4-connected corners do not', '#.# .#. #.#', { connectivity: 4 }, '1.2 .3. 4.5'],
    ['two merges in one row', '....# #.##. .#...', {}, '....1 1.11. .1...'],
    ['labels follow first pixels', '..#.# #.#.# #.### #....', {}, '..1.1 2.1.1 2.111 2....'],
    ['values play no part', '12. .3. ..4', {}, '11. .1. ..1'],
    ['equal values join', '1122 3312 .331', { join: 'equal' }, '1122 3312 .331'],
    ['equal values apart do not', '717 717', { join: 'equal' }, '123 123'],
    ['a tolerance chains', '123467', { join: { tolerance: 1 } }, '111122'],
    ['a radius crosses gaps', '#.#..#', { connectivity: Adjacency.circular(2) }, '1.1..2'],
    ['an offset works both ways', '.# #. .#', { connectivity: Adjacency.fromOffsets([[1, -1]]) }, '.1 1. .2'],
    ['x wraps alone', '#..# .... #...', { wrap: { x: true } }, '1..1 .... 2...'],
    ['y wraps alone', '#..# .... #...', { wrap: { y: true } }, '1..2 .... 1...'],
    ['a diagonal wraps round a corner', '#.. ... ..#', { wrap: true }, '1.. ... ..1'],
    ['so does the other', '..# ... #..', { wrap: true }, '..1 ... 1..'],
    ['but not 4-connected', '#.. ... ..#', { wrap: true, connectivity: 4 }, '1.. ... ..2'],
  ])('%s', (_, picture, options, wanted) => {
    expect(labelled(picture, options)).toBe(wanted);
  });

  test('voxels join by face, edge or corner', () => {
    const counts = (x, y, z) => {
      const pair = generate({ width: 2, height: 2, depth: 2 }, (...at) =>
        ['000', `${x}${y}${z}`].includes(at.join('')),
      );
      return [6, 18, 26, undefined].map((connectivity) => label(pair, { connectivity }).count);
    };
    expect([counts(0, 0, 1), counts(0, 1, 1), counts(1, 1, 1)]).toEqual([
      [1, 1, 1, 1],
      [2, 1, 1, 1],
      [2, 2, 1, 1],
    ]);
  });

  test.each([255, 256, 32_767, 32_768, 65_536])('counts %i separate dots', (count) => {
    const dots = generate(
      { width: 512, height: 512 },
      (x, y) => x % 2 === 0 && y % 2 === 0 && x / 2 + 128 * y < count,
    );
    const result = label(dots);
    expect(result.count).toBe(count);
    expect(result.labels[dots.data.lastIndexOf(1)]).toBe(count);
  });

  test.each([1, 3, 5, 7, 8, 9, 63, 64, 65, 65_535, 65_536, 65_537])(
    'holds the most components that a side of %i can',
    (side) => {
      for (const other of side < 100 ? [1, 3, 5, 6] : [1]) {
        for (const [width, height] of [
          [side, other],
          [other, side],
        ]) {
          const dots = generate({ width, height }, (x, y) => x % 2 === 0 && y % 2 === 0);
          const board = generate({ width, height }, (x, y) => (x + y) % 2 === 0);
          for (const [image, connectivity] of [
            [dots, 8],
            [board, 4],
          ]) {
            let count = 0;
            const wanted = Uint32Array.from(image.data).map((pixel) => pixel && ++count);
            onEveryKernel(() => expectSameArray(label(image, { connectivity }).labels, wanted));
          }
        }
      }
    },
  );

  test('links rows that are wider than 65,536', () => {
    expectAsFloodFill(noise({ width: 65_600, height: 2 }, 0.5, 1));
  });

  test.each([
    { width: 0, height: 0 },
    { width: 0, height: 2 ** 31 - 1 },
    { width: 2 ** 31 - 1, height: 0 },
    { width: 3, height: 3, depth: 0 },
    { width: 0, height: 2 ** 31 - 1, depth: 2 ** 31 - 1 },
  ])('finds nothing in %j', (shape) => {
    for (const options of [
      {},
      { join: 'equal', wrap: true, threads: 3 },
      { criteria: () => true, stats: false },
    ]) {
      const result = label({ data: new Uint8Array(0), ...shape }, options);
      expect([result.count, result.labels.length, result.stats.area[0], [...result]]).toEqual([0, 0, 0, []]);
      expect(result.stats.centroidX[0]).toBeNaN();
      expect(result.clearBorder().toMask().data).toHaveLength(0);
    }
  });

  test('handles nothing, everything, one row and one pixel', () => {
    const pictures = [() => 0, () => 1, (x, y) => y === 4 && x % 3 > 0, (x, y) => x === 4 && y === 4];
    const images = pictures.map((pixel) => generate({ width: 9, height: 9 }, pixel));
    expect(images.map((image) => expectAsFloodFill(image))).toEqual([0, 1, 3, 1]);
    expect(images.map((image) => measure(image).count)).toEqual([0, 1, 3, 1]);
    const scanner = new ComponentScanner({ width: 9 });
    expect(images.map(({ data }) => scanner.push(data).length + scanner.end().length)).toEqual([0, 1, 3, 1]);
  });

  test('reads a view at an odd offset, a pooled Buffer, shared memory and an array of another realm', () => {
    const image = noise({ width: 70, height: 9 }, 0.4, 1);
    const { length } = image.data;
    const arrays = [
      new Uint8Array(length + 4).fill(1).subarray(3, length + 3),
      new Float32Array(length + 2).fill(1).subarray(1, length + 1),
      Buffer.allocUnsafe(length),
      new Uint8Array(new SharedArrayBuffer(length)),
      runInNewContext(`new Int16Array(${length})`),
    ];
    for (const data of arrays) {
      data.set(image.data);
      onEveryKernel(() => expectSameLabeling(label({ ...image, data }), floodFill(image)));
    }
  });

  test('writes into the middle of a larger array, and nowhere else', () => {
    const image = noise({ width: 13, height: 5 }, 0.5, 2);
    onEveryKernel(() => {
      const memory = new Uint32Array(100).fill(77);
      const out = memory.subarray(1, 66);
      expect(label(image, { out }).labels).toBe(out);
      expect([...memory]).toEqual([77, ...floodFill(image).labels, ...Array(34).fill(77)]);
    });
  });

  test("reads sharp's 16-bit output as 16-bit samples", async () => {
    const levels = Uint16Array.of(300, 255, 0, 256, 65_535, 1);
    const raw = await sharp(levels, { raw: { width: 6, height: 1, channels: 1 } })
      .toColourspace('grey16')
      .raw({ depth: 'ushort' })
      .toBuffer({ resolveWithObject: true });
    expect(show(label(raw, { criteria: above(255) }))).toEqual(['1..22.']);
  });

  test('finds an opaque black shape in an ImageData by its alpha', () => {
    const data = Uint8ClampedArray.from([0, 255, 255, 0].flatMap((alpha) => [0, 0, 0, alpha]));
    const canvas = { data, width: 4, height: 1, colorSpace: 'srgb' };
    expect(label(canvas).count).toBe(0);
    expect(show(label(canvas, { criteria: above(0, { channel: 'alpha' }) }))).toEqual(['.11.']);
  });

  test('calls a predicate once a pixel, in raster order, with the image', () => {
    const image = { data: new Uint8Array(12), width: 2, height: 2, channels: 3 };
    const calls = [];
    const result = label(image, { criteria: (index, shown) => calls.push([index, shown === image]) > 3 });
    expect(calls).toEqual([0, 1, 2, 3].map((index) => [index, true]));
    expect(show(result)).toEqual(['..', '.1']);
  });

  test("compares the image's values, not a predicate's answers", () => {
    expect(labelled('..112', { criteria: (index) => index < 4, join: 'equal' })).toBe('1122.');
  });
});

describe('threads', () => {
  test.each([16, 137, 500, 5000])('%i of them label a narrow image as one does', (threads) => {
    for (const shape of [
      { width: 4, height: 137 },
      { width: 137, height: 4 },
    ]) {
      const image = noise(shape, 0.6, threads);
      onEveryKernel(() => expectSameLabeling(nativeLabel(image, { threads }), floodFill(image)));
    }
  });

  test('a diagonal holds across every strip and word', () => {
    for (const column of [(y) => y, (y) => 129 - y]) {
      const line = generate({ width: 130, height: 130 }, (x, y) => x === column(y));
      onEveryKernel(() => {
        for (const threads of [2, 3, 65, 130]) expect(nativeLabel(line, { threads }).count).toBe(1);
      });
    }
  });
});
