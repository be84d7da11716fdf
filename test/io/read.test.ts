import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { above, label } from '../../lib/index.js';
import { readImage } from '../../lib/io/index.js';
import { generate } from '../support/images.js';
import { bmp, npy, png, tiff } from './fixtures.js';
import { expectRefusal, scratchFolder } from './support.js';

const samplesOf = async (file, options?) => (await readImage(file, options)).data;

describe('orientation and colour', () => {
  const { data } = generate({ width: 64, height: 32 }, (x, y) => (x >= 8 && x < 32 && y < 8 ? 255 : 0));
  const stored = () => sharp(data, { raw: { width: 64, height: 32, channels: 1 } });

  test('boxes in a JPEG with EXIF orientation 6 refer to the picture as it is displayed', async () => {
    const image = await readImage(await stored().withMetadata({ orientation: 6 }).jpeg().toBuffer());
    expect(image).toMatchObject({ width: 32, height: 64 });
    const boxes = [...label(image, { criteria: above(128) })].map(({ bounds }) => bounds);
    expect(boxes).toEqual([{ left: 24, top: 8, width: 8, height: 24 }]);
  });

  test.each([1, 2, 3, 4, 5, 6, 7, 8])(
    'a TIFF with orientation %i is turned as sharp turns it',
    async (orientation) => {
      const file = await stored().withMetadata({ orientation }).tiff({ compression: 'lzw' }).toBuffer();
      const { data, info } = await sharp(file).autoOrient().raw().toBuffer({ resolveWithObject: true });
      const image = await readImage(file);
      expect(image.width).toBe(info.width);
      expect(data.equals(image.data)).toBe(true);
    },
  );

  test('CMYK becomes RGB', async () => {
    const red = sharp({ create: { width: 8, height: 8, channels: 3, background: '#d02020' } });
    const { data, channels } = await readImage(await red.toColourspace('cmyk').jpeg().toBuffer());
    expect([channels, data[0] > 180, data[1] < 70, data[2] < 70]).toEqual([3, true, true, true]);
    const inks = tiff(
      { width: 2, height: 1, bits: 8, channels: 4, photometric: 5 },
      [0, 255, 255, 0, 0, 0, 0, 255],
    );
    expect(await samplesOf(inks)).toEqual(Uint8Array.of(255, 0, 0, 0, 0, 0));
  });

  test('a colour profile changes no value', async () => {
    const file = await sharp({ create: { width: 1, height: 1, channels: 3, background: '#d02020' } })
      .withIccProfile('p3')
      .png()
      .toBuffer();
    expect([...(await samplesOf(file))]).toEqual([
      ...(await sharp(file, { ignoreIcc: true }).raw().toBuffer()),
    ]);
  });
});

describe('stored values', () => {
  test('16-bit files are not reduced to 8 bits', async () => {
    const bytes = [0, 1, 1, 0, 255, 254];
    const pgm = Buffer.concat([Buffer.from('P5 3 1 65535\n'), Buffer.from(bytes)]);
    for (const file of [png({ width: 3, height: 1, bits: 16, rows: [bytes] }), pgm]) {
      expect(await samplesOf(file)).toEqual(Uint16Array.of(1, 256, 65534));
    }
  });

  test.each([
    [Int16Array.of(-32768, -1, 7), 2],
    [Int32Array.of(-(2 ** 31), -1, 7), 2],
    [Uint32Array.of(2 ** 32 - 1, 65536, 7), 1],
    [Float32Array.of(-0.25, Number.NaN, 1e30), 3],
  ])('a TIFF keeps %o', async (data, sampleFormat) => {
    const tags = { width: 3, height: 1, bits: 8 * data.BYTES_PER_ELEMENT, sampleFormat };
    expect(await samplesOf(tiff(tags, data.buffer))).toEqual(data);
  });

  test('in every 1-bit file, black is 0 and white is 255', async () => {
    for (const file of [
      png({ width: 3, height: 1, bits: 1, rows: [[0b1010_0000]] }),
      tiff({ width: 3, height: 1, photometric: 0 }, [0b0100_0000]),
      bmp({ width: 3, height: 1, bits: 1, palette: [255, 255, 255, 0, 0, 0, 0, 0], pixels: [0b0100_0000] }),
      Buffer.from('P4 3 1\n\x40'),
      Buffer.from('P1 3 1 010'),
    ]) {
      expect(await samplesOf(file)).toEqual(Uint8Array.of(255, 0, 255));
    }
  });

  test('a palette gives colours, or on request indices, even where two colours are equal', async () => {
    const colourMap = [9, 1, 1, 0, 8, 2, 2, 0, 7, 3, 3, 0].map((sample) => sample * 257);
    const palette = [7, 8, 9, 0, 3, 2, 1, 0, 3, 2, 1, 0];
    for (const file of [
      png({
        width: 3,
        height: 1,
        bits: 2,
        colourType: 3,
        PLTE: [9, 8, 7, 1, 2, 3, 1, 2, 3],
        rows: [[0b10_00_01_00]],
      }),
      tiff({ width: 3, height: 1, bits: 2, photometric: 3, colourMap }, [0b10_00_01_00]),
      bmp({ width: 3, height: 1, bits: 4, palette, pixels: [0x20, 0x10] }),
      bmp({ width: 3, height: 1, bits: 4, compression: 2, palette, pixels: [0, 3, 0x20, 0x10, 0, 1] }),
    ]) {
      expect(await samplesOf(file, { paletteIndices: true })).toEqual(Uint8Array.of(2, 0, 1));
      expect(await samplesOf(file)).toEqual(Uint8Array.of(1, 2, 3, 9, 8, 7, 1, 2, 3));
    }
  });

  test('a BMP may be stored from the bottom or from the top', async () => {
    const stored = { width: 1, bits: 24, pixels: [1, 2, 3, 0, 4, 5, 6, 0] };
    expect(await samplesOf(bmp({ ...stored, height: 2 }))).toEqual(Uint8Array.of(6, 5, 4, 3, 2, 1));
    expect(await samplesOf(bmp({ ...stored, height: -2 }))).toEqual(Uint8Array.of(3, 2, 1, 6, 5, 4));
  });

  test('64-bit integers are read exactly or refused', async () => {
    const file = (...values) => npy('<i8', '1, 2', BigInt64Array.from(values));
    expect(await samplesOf(file(-3n, 2n ** 60n))).toEqual(Float64Array.of(-3, 2 ** 60));
    await expectRefusal(readImage(file(0n, 2n ** 53n + 1n)), 'UNSUPPORTED', /9007199254740993/);
  });

  test.each([
    ['1, 1, 2, 5', { width: 5, height: 2 }],
    ['1, 2, 1, 5', { width: 5, height: 1, depth: 2 }],
    ['1, 1, 2, 1, 5', { width: 5, height: 1, depth: 2 }],
    ['1, 1, 1, 5, 2', { width: 5, height: 1, depth: 1, channels: 2 }],
  ])('a .npy of shape (%s) loses the axes that a model put in front', async (shape, expected) => {
    const data = Uint8Array.from({ length: 10 }, (_, index) => index);
    expect(await readImage(npy('|u1', shape, data))).toEqual({ data, channels: 1, ...expected });
  });

  test('a short last axis of a .npy is channels, unless a volume is asked for', async () => {
    const file = npy('|u1', '1, 2, 3', Uint8Array.of(1, 4, 2, 5, 3, 6), 'True');
    const data = Uint8Array.of(1, 2, 3, 4, 5, 6);
    expect(await readImage(file)).toEqual({ data, width: 2, height: 1, channels: 3 });
    expect(await readImage(file, { volume: true })).toEqual({
      data,
      width: 3,
      height: 2,
      depth: 1,
      channels: 1,
    });
  });
});

describe('PNM', () => {
  const text = 'P2\n# by hand\n3 1 # size\n300\n0 12\n300\n';

  test.each([
    ['as it is', Buffer.from(text)],
    ['with Windows line ends', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['with old Mac line ends', Buffer.from(text.replaceAll('\n', '\r'))],
    ['with a byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['in UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['after empty lines', Buffer.from(`\n \n${text}`)],
    ['without a last line end', Buffer.from(text.trim())],
    ['gzipped', gzipSync(text)],
  ])('text is read %s', async (_, file) => {
    expect(await samplesOf(file)).toEqual(Uint16Array.of(0, 12, 300));
  });

  test('pixels that look like blanks are still pixels', async () => {
    expect(await samplesOf(Buffer.from('P5\n3 1\n255\n\n #'))).toEqual(Uint8Array.of(10, 32, 35));
    expect(await samplesOf(Buffer.from('P5\r\n1 1\r\n255\r\n\n'))).toEqual(Uint8Array.of(10));
  });

  test.each([
    ['P2 2 1 9 1 -1', /"-" after 1 samples/],
    ['P2 2 1 9 1 10', /sample 10/],
    ['P2 2 1 9 1 2 3', /more than the 2 samples/],
    ['P2 2 x', /height/],
    ['P5 1 1 255 ab', /more data/],
  ])('%s is refused', (file, reason) => expectRefusal(readImage(Buffer.from(file)), 'DAMAGED_FILE', reason));
});

describe('input', () => {
  const file = png({ width: 2, height: 1, rows: [[5, 6]] });

  test('may be a path of any name, a URL or bytes, which may be reused at once', async () => {
    const path = scratchFolder()('größe [1].JPG');
    writeFileSync(path, file);
    const bytes = new Uint8Array(file);
    const reads = [path, pathToFileURL(path), bytes, bytes.buffer].map((from) => samplesOf(from));
    bytes.fill(0);
    for (const data of await Promise.all(reads)) expect(data).toEqual(Uint8Array.of(5, 6));
  });

  test('errors name the file and the cause', async () => {
    const path = scratchFolder();
    writeFileSync(path('notes.png'), 'BMI and height');
    writeFileSync(path('empty.png'), '');
    await expectRefusal(readImage(path('notes.png')), 'UNKNOWN_FORMAT', /notes\.png: its format is unknown/);
    await expectRefusal(readImage(path('empty.png')), 'UNKNOWN_FORMAT', /empty\.png: it is empty/);
    await expectRefusal(readImage(path('gone.png')), 'FILE_ACCESS', /gone\.png: no such file/);
    await expectRefusal(readImage(path()), 'UNSUPPORTED', /folder/);
    await expectRefusal(readImage(7), 'INVALID_TYPE');
    await expectRefusal(readImage(new URL('data:,')), 'INVALID_VALUE');
    await expectRefusal(readImage(file, { maxpixels: 1 }), 'UNKNOWN_OPTION');
  });
});
