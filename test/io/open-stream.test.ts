import { createReadStream, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { createComponentStream, label } from '../../lib/index.js';
import { readImage, writeImage } from '../../lib/io/index.js';
import { openImageStream } from '../../lib/io/open-stream.js';
import { noise } from '../support/images.js';
import { npy, png } from './fixtures.js';
import { expectRefusal, haveSameSamples, randomImage, readStreamed, scratchFolder } from './support.js';

test.each(['a.png', 'a.tif', 'a.npy', 'a.nii', 'a.nii.gz'])(
  '%s streams whole, across chunks',
  async (name) => {
    const path = scratchFolder()(name);
    const image = randomImage({ width: 1001, height: 600 }, Uint16Array);
    await writeImage(path, image);
    for (const from of name === 'a.tif' ? [path] : [path, createReadStream(path)]) {
      const streamed = await readStreamed(from);
      expect(streamed).toMatchObject({ width: 1001, height: 600, channels: 1 });
      expect(haveSameSamples(streamed.data, image.data)).toBe(true);
    }
  },
);

test('PNG filters, palettes and clear colours stream as sharp reads them', async () => {
  const path = scratchFolder()('a.png');
  const picture = randomImage({ width: 31, height: 200, channels: 4 }, Uint8Array);
  const encoder = () => sharp(picture.data, { raw: picture });
  for (const file of [
    await encoder().png({ adaptiveFiltering: true }).toBuffer(),
    await encoder().png({ colours: 16 }).toBuffer(),
    png({ width: 3, height: 1, bits: 2, tRNS: [0, 1], rows: [[0b00_01_11_00]] }),
    png({ width: 2, height: 1, bits: 16, tRNS: [1, 2], rows: [[1, 2, 3, 4]] }),
  ]) {
    writeFileSync(path, file);
    for (const paletteIndices of [false, true]) {
      expect(await readStreamed(path, { paletteIndices })).toEqual(await readImage(path, { paletteIndices }));
    }
  }
});

test('feeds createComponentStream', async () => {
  const path = scratchFolder()('a.tif');
  const volume = noise({ width: 20, height: 15, depth: 9 }, 0.1, 1);
  await writeImage(path, volume);
  const { stream, width, height, channels, type } = await openImageStream(path);
  const components = createComponentStream({ width, height, channels, type });
  const [found] = await Promise.all([components.toArray(), pipeline(stream, components)]);
  expect(found.length).toBe(label(volume).count);
});

test('takes from a pipe no faster than it is read, and lets go of it when destroyed', async () => {
  let taken = 0;
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  async function* endless() {
    try {
      yield Buffer.from('P5 1024 1000000000 255\n');
      for (; ; taken++) yield Buffer.alloc(1 << 20);
    } finally {
      release();
    }
  }
  const { stream, height } = await openImageStream(endless());
  expect(height).toBe(1e9);
  for await (const _ of stream) break;
  await released;
  expect(taken).toBeLessThan(5);
});

test('refuses what needs the whole image, with the reason', async () => {
  const path = scratchFolder()('file');
  const picture = () => sharp({ create: { width: 4, height: 3, channels: 3, background: 'red' } });
  for (const [file, reason] of [
    [await picture().jpeg().toBuffer(), /file: JPEG is decoded only as a whole/],
    [await picture().png({ progressive: true }).toBuffer(), /interlaced/],
    [await picture().withMetadata({ orientation: 6 }).png().toBuffer(), /turned/],
    [npy('|u1', '1, 2', new Uint8Array(2), 'True'), /Fortran/],
    [await picture().withMetadata({ orientation: 6 }).tiff().toBuffer(), /turned/],
  ]) {
    writeFileSync(path, file);
    await expectRefusal(openImageStream(path), 'UNSUPPORTED', reason);
  }
  await expectRefusal(
    openImageStream(createReadStream(path), { name: 'stdin' }),
    'UNSUPPORTED',
    /stdin: .*pipe/,
  );
});

test('a file that ends early fails the stream', async () => {
  const path = scratchFolder()('a.nii.gz');
  await writeImage(path, randomImage({ width: 1000, height: 1000 }, Uint16Array));
  truncateSync(path, readFileSync(path).length - 100);
  const { stream } = await openImageStream(path);
  await expectRefusal(stream.toArray(), 'DAMAGED_FILE', /a\.nii\.gz: it is truncated/);
});
