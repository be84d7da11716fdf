import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { label } from '../../lib/index.js';
import { writeAtomically } from '../../lib/io/atomic-write.js';
import { readImage, writeImage } from '../../lib/io/index.js';
import { ARRAY_CLASSES, draw, generate } from '../support/images.js';
import { expectRefusal, randomImage, scratchFolder } from './support.js';

describe('writeImage', () => {
  test.each(['a.png', 'a.TIF', 'a.npy', 'a.nii', 'a.Nii.gz'])(
    '%s gives an image back, or names a format that does',
    async (name) => {
      const path = scratchFolder();
      const side = fc.integer({ min: 1, max: 6 });
      const shapes = fc.record({
        width: side,
        height: side,
        depth: fc.option(side, { nil: undefined, freq: 2 }),
        channels: fc.integer({ min: 1, max: 4 }),
      });
      const refused = new Set();
      await fc.assert(
        fc.asyncProperty(shapes, fc.constantFrom(...ARRAY_CLASSES), async (shape, ArrayClass) => {
          const image = randomImage(shape, ArrayClass);
          let file = path(name);
          await writeImage(file, image).catch((error) => {
            refused.add(image);
            file = path(`other${/Use (\.\w+)/.exec(error.message)[1]}`);
            return writeImage(file, image);
          });
          const { data, spacing: _, ...read } = await readImage(file);
          expect({ ...read, data: [...data] }).toEqual({
            ...shape,
            depth: file.endsWith('.png') ? undefined : shape.depth,
            data: [...image.data],
          });
        }),
        { numRuns: 40 },
      );
      expect(refused.size).toBeLessThanOrEqual(/png|nii/i.test(name) ? 37 : 0);
    },
  );

  test('65,535 labels fit in a PNG, and one more needs another format', async () => {
    const path = scratchFolder();
    const dots = generate({ width: 512, height: 512 }, (x, y) => Number(x % 2 === 0 && y % 2 === 0));
    const labeling = label(dots);
    await expectRefusal(writeImage(path('a.png'), labeling), 'UNSUPPORTED', /a\.png: .*65536\. Use \.tif/);
    expect(readdirSync(path())).toEqual([]);
    for (const [name, kept] of [
      ['a.png', labeling.keepLargest(65535)],
      ['a.tif', labeling],
      ['a.npy', labeling],
      ['a.nii.gz', labeling],
    ]) {
      await writeImage(path(name), kept);
      expect((await readImage(path(name))).data.join() === kept.labels.join(), name).toBe(true);
    }
  });

  test.each(['a.tif', 'a.nii'])('%s keeps spacing', async (name) => {
    const path = scratchFolder()(name);
    const image = { ...randomImage({ width: 2, height: 3, depth: 1 }, Float32Array), spacing: [0.3, 1.2, 5] };
    await writeImage(path, image);
    expect(await readImage(path)).toEqual(image);
  });

  test.each([
    { spacing: [Math.PI * 1e-12, 1e11], unit: 'Å\nslices=9' },
    { depth: 2, spacing: [0.325, 0.325, 2], unit: 'µm' },
    { spacing: [10, 20], unit: 'm', transform: [5, 10, 0, 9, 0, -20], crs: 'EPSG:32633', nodata: -1 },
    { spacing: [5, 10], unit: 'degree', transform: [7, 3, -8, 9, 4, 6], crs: 'EPSG:7844', nodata: -Infinity },
    { spacing: [1, 1], transform: [0, 1, 0, 0, 0, 1], crs: 'GeoKeys1:{"1024":1,"1026":"é","3078":[29.5]}' },
  ])('TIFF keeps %j', async (place) => {
    const path = scratchFolder()('a.tif');
    const image = randomImage({ width: 2, height: 3, ...place }, Float32Array);
    await writeImage(path, image);
    expect(await readImage(path)).toEqual(image);
  });

  test('TIFF has its scale where ImageJ looks for it', async () => {
    const path = scratchFolder()('a.tif');
    await writeImage(
      path,
      randomImage({ width: 2, height: 3, depth: 2, spacing: [0.325, 4, 2], unit: 'µm' }, Uint8Array),
    );
    const withoutOwnKeys = readFileSync(path, 'latin1').replace('islets=1', 'ignore=1');
    expect(withoutOwnKeys).toMatch(/ImageJ=.*\nimages=2\nslices=2\nspacing=2\nunit=um\n/);
    expect((await readImage(Buffer.from(withoutOwnKeys, 'latin1'))).spacing).toEqual([0.325, 4, 2]);
  });

  test('labels take the place of their source into NIfTI', async () => {
    const path = scratchFolder()('a.nii');
    const affine = [0, -0.25, 0, 9, 0.5, 0, 0, -8, 0, 0, -3, 7, 0, 0, 0, 1];
    const place = { spacing: [0.5, 0.25, 3], unit: 'mm', affine };
    await writeImage(path, label(randomImage({ width: 2, height: 3, depth: 2, ...place }, Uint8Array)));
    expect(await readImage(path)).toMatchObject(place);
  });

  test('makes missing folders, and saves a mask in black and white', async () => {
    const path = scratchFolder()('new/newer/a.png');
    const data = Float32Array.of(0, 1, -0.5, Number.NaN, 9);
    await writeImage(path, { data, width: 5, height: 1, nodata: 9 }, { blackAndWhite: true });
    expect((await readImage(path)).data).toEqual(Uint8Array.of(0, 255, 255, 0, 0));
    const colour = randomImage({ width: 1, height: 1, channels: 3 }, Uint8Array);
    await expectRefusal(writeImage(path, colour, { blackAndWhite: true }), 'UNSUPPORTED', /one channel/);
  });

  test('takes the samples as they are at the call', async () => {
    const path = scratchFolder()('no extension');
    const image = draw('123');
    const writing = writeImage(path, image, { format: 'png' });
    image.data.fill(0);
    await writing;
    expect((await readImage(path)).data).toEqual(Uint8Array.of(1, 2, 3));
  });

  test('an empty image fits only in .npy', async () => {
    const path = scratchFolder();
    const empty = { data: new Int8Array(), width: 0, height: 3, channels: 1 };
    await expectRefusal(writeImage(path('a.tif'), empty), 'UNSUPPORTED', /Use \.npy/);
    await writeImage(path('a.npy'), empty);
    expect(await readImage(path('a.npy'))).toEqual(empty);
  });

  test('refuses with the reason', async () => {
    const path = scratchFolder();
    const image = draw('#');
    await expectRefusal(writeImage(path('a.jpg'), image), 'UNSUPPORTED', /a\.jpg: only lossless/);
    await expectRefusal(writeImage(path(), image, { format: 'png' }), 'FILE_ACCESS', /directory/);
    await expectRefusal(writeImage(path('a.png'), image, { quality: 1 }), 'UNKNOWN_OPTION');
    const longRow = { data: new Float64Array(12_500_000), width: 12_500_000, height: 1 };
    await expectRefusal(writeImage(path('a.tif'), longRow), 'UNSUPPORTED', /Use \.npy/);
    await writeImage(path('wide.nii'), draw('##'));
    await expectRefusal(writeImage(path('a.nii'), image, { alignWith: path('wide.nii') }), 'SHAPE_MISMATCH');
    await expectRefusal(writeImage(path('wide.nii/a.png'), image), 'FILE_ACCESS', /a\.png: /);
    expect(readdirSync(path())).toEqual(['wide.nii']);
  });
});

describe('writeAtomically', () => {
  test('a failure halfway leaves no partial file, and the old one whole', async () => {
    const path = scratchFolder();
    writeFileSync(path('old'), 'old');
    async function* failing() {
      yield 'half';
      throw new Error('halfway');
    }
    for (const name of ['old', 'new'])
      await expect(writeAtomically(path(name), failing())).rejects.toThrow('halfway');
    expect(readdirSync(path())).toEqual(['old']);
    expect(readFileSync(path('old'), 'utf8')).toBe('old');
  });

  test.skipIf(process.platform === 'win32')('keeps links and permissions', async () => {
    const path = scratchFolder();
    symlinkSync('real', path('link'));
    await writeAtomically(path('link'), 'first');
    chmodSync(path('real'), 0o600);
    await writeAtomically(path('link'), 'second');
    expect(lstatSync(path('link')).isSymbolicLink()).toBe(true);
    expect(statSync(path('real')).mode & 0o777).toBe(0o600);
    expect(readFileSync(path('real'), 'utf8')).toBe('second');
  });
});
