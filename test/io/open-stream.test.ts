import { createReadStream, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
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
    [npy('|u1', '2, 2', new Uint8Array(4), 'True'), /Fortran/],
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

describe.each(['II', 'MM'])('a PNG with EXIF data in the byte order %s', (order) => {
  const [ORIENTATION, DESCRIPTION, SHORT, ASCII] = [274, 270, 3, 2];
  const field = (size, value) => {
    const bytes = Buffer.alloc(size);
    bytes.writeUIntBE(value, 0, size);
    return order === 'II' ? bytes.reverse() : bytes;
  };
  const entry = (tag, type, count, value) => [field(2, tag), field(2, type), field(4, count), value];
  const oriented = (value) => entry(ORIENTATION, SHORT, 1, Buffer.concat([field(2, value), field(2, 0)]));
  const directory = (entries, next = 0) => [field(2, entries.length), ...entries.flat(), field(4, next)];
  const exif = (...parts) => Buffer.concat([Buffer.from(order), field(2, 42), field(4, 8), ...parts.flat()]);
  const turned = exif(directory([oriented(6)]));
  const fileWith = (eXIf) => {
    const path = scratchFolder()('a.png');
    writeFileSync(path, png({ width: 2, height: 1, rows: [[1, 2]], eXIf }));
    return path;
  };

  test.each([
    ['turned', turned],
    ['mirrored', exif(directory([oriented(2)]))],
    [
      'turned, beside a damaged tag',
      exif(directory([entry(DESCRIPTION, ASCII, 99, field(4, 999)), oriented(8)])),
    ],
    ['turned, with no last offset', turned.subarray(0, -4)],
    ["turned, after JPEG's prefix", Buffer.concat([Buffer.from('Exif\0\0'), turned])],
  ])('is not streamed if %s', async (_, data) => {
    await expectRefusal(openImageStream(fileWith(data)), 'UNSUPPORTED', /turned/);
  });

  test.each([
    ['it is upright', exif(directory([oriented(1)]))],
    ['only its thumbnail is turned', exif(directory([oriented(1)], turned.length), directory([oriented(6)]))],
    ['the data is cut short', turned.subarray(0, 9)],
  ])('streams as it is read if %s', async (_, data) => {
    const path = fileWith(data);
    for (const image of [await readStreamed(path), await readImage(path)]) {
      expect([image.width, ...image.data]).toEqual([2, 1, 2]);
    }
  });
});

test('a file that ends early fails the stream', async () => {
  const path = scratchFolder()('a.nii.gz');
  await writeImage(path, randomImage({ width: 1000, height: 1000 }, Uint16Array));
  truncateSync(path, readFileSync(path).length - 100);
  const { stream } = await openImageStream(path);
  await expectRefusal(stream.toArray(), 'DAMAGED_FILE', /a\.nii\.gz: it is truncated/);
});
