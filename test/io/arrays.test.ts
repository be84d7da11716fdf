import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readImage } from '../../lib/io/index.js';
import { readInput, readScores } from '../../lib/io/read.js';
import { nifti, npy, npz, nrrd } from './fixtures.js';
import { counting, expectRefusal, samplesOf } from './support.js';

const product = (sides) => sides.reduce((all, side) => all * side, 1);
const floats = (...sides) => npy('<f4', sides, new Float32Array(product(sides)));

describe('.npy', () => {
  test('series, time and channel pick what indexing would, in C and in Fortran order', async () => {
    const index = (count) => fc.nat(count - 1);
    await fc.assert(
      fc.asyncProperty(
        index(2),
        index(3),
        index(2),
        fc.boolean(),
        fc.boolean(),
        async (series, time, channel, isLast, isFortran) => {
          const sides = isLast ? [2, 3, 6, 7, 5] : [2, 3, 5, 6, 7];
          const data = Uint16Array.from({ length: product(sides) }, (_, at) => at);
          const strides = sides.map((_, axis) =>
            product(isFortran ? sides.slice(0, axis) : sides.slice(axis + 1)),
          );
          const expected = Array.from({ length: 42 }, (_, pixel) => {
            const [y, x] = [Math.floor(pixel / 7), pixel % 7];
            const place = [series, time, ...(isLast ? [y, x, channel] : [channel, y, x])];
            return place.reduce((sum, part, axis) => sum + part * strides[axis], 0);
          });
          const file = npy('<u2', sides, data, isFortran ? 'True' : 'False');
          expect(await samplesOf(file, { series, time, channel })).toEqual(expected);
        },
      ),
      { numRuns: 40 },
    );
  });

  test.each([2, 4])('the last of %i channels is no alpha to the one that is chosen', async (count) => {
    const file = npy('|u1', [1, 1, count], counting(count));
    const { image, isChannelTaken } = await readInput(file, 'a', { channel: 1, keepColours: true });
    expect([isChannelTaken, ...image.data]).toEqual([true, 1]);
  });

  test('a batch is never a volume', async () => {
    const file = npy('|u1', [2, 1, 1, 5], counting(10));
    await expectRefusal(readImage(file), 'UNSUPPORTED', /series \(2\), y \(1\), x \(5\).*option series/);
    expect(await samplesOf(file, { series: 1 })).toEqual([5, 6, 7, 8, 9]);
  });

  test.each([
    [[1, 2, 8, 9], 2, 'planar'],
    [[1, 8, 9, 5], 5, 'interleaved'],
    [[6, 8, 9], 6, 'planar'],
  ])('floats of shape %j look like the scores of %i classes', async (sides, classes, layout) => {
    expect((await readInput(floats(...sides), 'a')).notes.join()).toMatch(
      `${classes} classes, add the option argmax`,
    );
    expect(await readScores(floats(...sides), 'a')).toMatchObject({
      layout,
      scores: { width: 9, height: 8, classes },
    });
  });

  test('a volume of floats does not', async () => {
    expect((await readInput(floats(40, 41, 42), 'a')).notes).toEqual([]);
  });
});

describe.each([false, true])('.npz, compressed: %s', (isDeflated) => {
  const [image, mask] = [npy('|u1', [1, 5], counting(5)), npy('|b1', [1, 2], Uint8Array.of(1, 0))];

  test('its only array needs no choice', async () => {
    expect(await samplesOf(npz({ count: npy('|u1', '', counting(1)), mask }, isDeflated))).toEqual([1, 0]);
    expect(
      await samplesOf(npz({ batch: npy('|u1', [2, 1, 1, 5], counting(10)) }, isDeflated), { series: 1 }),
    ).toEqual([5, 6, 7, 8, 9]);
  });

  test('one of several is chosen by number or by name', async () => {
    const file = npz({ image, mask }, isDeflated);
    await expectRefusal(
      readImage(file),
      'UNSUPPORTED',
      /0 is "image" \(1, 5\), 1 is "mask" \(1, 2\).*option series/,
    );
    for (const series of [1, 'mask']) expect(await samplesOf(file, { series })).toEqual([1, 0]);
  });
});

describe('NIfTI', () => {
  test.each([
    [1, 'm'],
    [2 + 8, 'mm'],
    [3, 'µm'],
    [0, undefined],
  ])('the code of units %i is %s, and a missing z size is 1', async (units, unit) => {
    const image = await readImage(nifti([1, 1, 2], [0, 1], { pixdim: [1.2, 2, 0], units }));
    expect([image.spacing, image.unit]).toEqual([[1.2, 2, 1], unit]);
  });

  test('a fourth and a fifth axis need a choice', async () => {
    const film = nifti([1, 1, 2, 3], counting(6));
    await expectRefusal(readImage(film), 'UNSUPPORTED', /time \(3\).*option time/);
    for (const option of ['time', 'channel', 'series'])
      expect(await samplesOf(film, { [option]: 2 })).toEqual([4, 5]);
    expect(await samplesOf(gzipSync(nifti([1, 1, 2, 3, 2], counting(12))), { time: 1, channel: 1 })).toEqual([
      8, 9,
    ]);
  });
});

describe('NRRD', () => {
  const fields = { type: 'signed short', dimension: 2, sizes: '2 1', endian: 'big' };
  const bytes = Buffer.from('fffe0102', 'hex');
  const text = nrrd({ ...fields, encoding: 'ASCII' }, '-2\n258\n').toString();

  test.each([
    ['raw', nrrd({ ...fields, encoding: 'raw' }, bytes)],
    ['gzip', nrrd({ ...fields, encoding: 'gzip', 'byte skip': 1 }, gzipSync(Buffer.of(0, ...bytes)))],
    ['hex', nrrd({ ...fields, encoding: 'hex' }, 'FF fe\n0102')],
    ['text', Buffer.from(text)],
    ['text with Windows line ends', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['text in UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('is read as %s', async (_, file) => {
    expect(await readImage(file)).toEqual({ width: 2, height: 1, channels: 1, data: Int16Array.of(-2, 258) });
  });

  test('layers need a choice, and LPS becomes RAS', async () => {
    const space = {
      space: 'left-posterior-superior',
      'space directions': 'none (0.5,0,0) (0,0,2) (0,-3,0)',
      'space origin': '(1,2,3)',
      'space units': '"mm" "mm" "mm"',
    };
    const file = nrrd(
      {
        type: 'uint8',
        dimension: 4,
        sizes: '2 2 1 2',
        kinds: 'list domain domain domain',
        encoding: 'raw',
        ...space,
      },
      counting(8),
    );
    await expectRefusal(readImage(file), 'UNSUPPORTED', /option channel/);
    expect(await readImage(file, { channel: 1 })).toMatchObject({
      data: Uint8Array.of(1, 3, 5, 7),
      spacing: [0.5, 2, 3],
      unit: 'mm',
      affine: [-0.5, 0, 0, -1, 0, 0, 3, -2, 0, 2, 0, 3, 0, 0, 0, 1],
    });
  });

  test.each([{ encoding: 'bzip2' }, { encoding: 'raw', 'data file': 'a.raw' }])(
    'with %j is named as not read',
    (more) => expectRefusal(readImage(nrrd({ ...fields, ...more }, bytes)), 'UNSUPPORTED', /Convert it/),
  );
});
