import { readFileSync } from 'node:fs';
import { deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { checkImage } from '../../lib/image/image.js';
import { readImage, writeImage } from '../../lib/io/index.js';
import { compressZstd } from '../../lib/io/zstd.js';
import { bmp, geoTags, npy, npz, nrrd, png, tiff, tiffPages, tiffStack } from './fixtures.js';
import { expectRefusal, randomImage, readStreamed, scratchFolder } from './support.js';

const picture = randomImage({ width: 20, height: 18, channels: 3 }, Uint8Array);
const encoder = () => sharp(picture.data, { raw: picture });
const palette = [0, 0, 0, 0, 9, 8, 7, 0];

async function written(name) {
  const path = scratchFolder()(name);
  await writeImage(path, randomImage({ width: 5, height: 4, depth: 2 }, Int16Array));
  return readFileSync(path);
}

const FILES = {
  PNG: () => encoder().png().toBuffer(),
  'palette PNG': () => encoder().png({ colours: 4 }).toBuffer(),
  JPEG: () => encoder().jpeg().toBuffer(),
  WebP: () => encoder().webp().toBuffer(),
  GIF: () => encoder().gif({ colours: 4 }).toBuffer(),
  'TIFF stack': () => written('a.tif'),
  'tiled TIFF': () =>
    encoder().tiff({ compression: 'lzw', tile: true, tileWidth: 16, tileHeight: 16 }).toBuffer(),
  'JPEG TIFF': () => encoder().tiff().toBuffer(),
  'plain TIFF': () =>
    tiff(
      {
        width: 3,
        height: 2,
        bits: 2,
        photometric: 3,
        orientation: 6,
        rowsPerStrip: 1,
        colourMap: Array(12).fill(300),
      },
      [1],
      [2, 0],
    ),
  BMP: () => bmp({ width: 2, height: 2, bits: 16, pixels: [1, 2, 3, 4, 5, 6, 7, 8] }),
  'run-length BMP': () =>
    bmp({
      width: 4,
      height: 2,
      bits: 8,
      compression: 1,
      palette,
      pixels: [4, 1, 0, 0, 0, 2, 1, 0, 0, 3, 1, 0, 1, 0, 0, 1],
    }),
  'text PNM': () => Buffer.from('P3\n# a\n2 1\n999\n1 2 3 4 5 6'),
  'binary PNM': () => Buffer.from('P4\n9 2\nabcd'),
  AVIF: () => encoder().avif({ effort: 0 }).toBuffer(),
  'ImageJ TIFF': () =>
    tiffStack('ImageJ=1\nimages=2\nslices=2\nunit=\\u00B5m\nspacing=2', 2, { xResolution: [3, 2] }),
  'OME-TIFF': () =>
    tiffStack(
      '<OME><Image><Pixels DimensionOrder="XYZCT" SizeZ="2" PhysicalSizeX="2"><TiffData IFD="0" PlaneCount="2"/></Pixels></Image></OME>',
      2,
    ),
  'TIFF from tifffile': () => tiffStack('{"shape": [1, 2, 1, 1], "axes": "TZYX"}', 2),
  'sparse GeoTIFF': async () =>
    tiff(
      { width: 3, height: 2, bits: 8, compression: 50000, rowsPerStrip: 1, nodata: '7', ...geoTags() },
      [],
      await compressZstd(Uint8Array.of(1, 2, 3)),
    ),
  'masked TIFF': () =>
    tiffPages(
      [{ width: 3, height: 1, bits: 8 }, [1, 2, 3]],
      [{ width: 3, height: 1, photometric: 4, subfileType: 4 }, [160]],
    ),
  'YCbCr TIFF': () =>
    tiff(
      {
        width: 1,
        height: 1,
        bits: 8,
        channels: 3,
        photometric: 6,
        subsampling: [1, 1],
        lumaWeights: [1, 5, 7, 10, 1, 10],
      },
      [9, 8, 7],
    ),
  NRRD: () =>
    nrrd(
      {
        type: 'short',
        dimension: 2,
        sizes: '2 1',
        endian: 'big',
        encoding: 'gzip',
        space: 'LPS',
        'space directions': '(1,0,0) (0,2,0)',
      },
      gzipSync('abcd'),
    ),
  'text NRRD': () => nrrd({ type: 'float', dimension: 2, sizes: '2 2', encoding: 'text' }, '1.5 nan\n-3e2 4'),
  'hex NRRD': () =>
    nrrd({ type: 'uchar', dimension: 2, sizes: '2 1', encoding: 'hex', 'line skip': 1 }, 'a\n0a ff'),
  '.npz': () => npz({ mask: npy('|u1', '2, 2', Uint8Array.of(1, 2, 3, 4)) }, true),
  NIfTI: () => written('a.nii'),
  'gzipped NIfTI': () => written('a.nii.gz'),
  '.npy': () => npy('>f2', '2, 1, 5', new Uint16Array(10), 'True'),
};

async function* chunked(bytes) {
  for (let at = 0; at < bytes.length; at += 97) yield bytes.subarray(at, at + 97);
}

/** A sound image, or undefined after an error of ours. Anything else fails the test. */
async function attempt(reading) {
  const image = await reading.catch((error) => {
    expect(error.code, error.stack).toMatch(
      /^ERR_ISLETS_(DAMAGED_FILE|UNKNOWN_FORMAT|UNSUPPORTED|TOO_LARGE)$/,
    );
    expect(error.message).toMatch(/^Cannot (read|stream) .*: ./);
  });
  return image && checkImage(image);
}

test.each(Object.keys(FILES))('a truncated %s is refused, unless every pixel is there', async (name) => {
  const file = await FILES[name]();
  const whole = checkImage(await readImage(file));
  for (let length = file.length - 1; length >= 0; length -= Math.ceil((file.length - length) / 4)) {
    const part = file.subarray(0, length);
    for (const read of [() => readImage(part), () => readStreamed(chunked(part))]) {
      expect((await attempt(read())) ?? whole, `${length} of ${file.length} bytes`).toEqual(whole);
    }
  }
});

test.each(Object.keys(FILES))('a corrupted %s gives a sound image or a coded error', async (name) => {
  const file = await FILES[name]();
  // Headers are at one end or the other.
  const place = fc.integer({ min: -Math.min(file.length, 250), max: Math.min(file.length, 250) - 1 });
  const byte = fc.oneof(fc.nat(255), fc.nat(8), fc.constant(255));
  const edits = fc.array(fc.tuple(place, byte), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(edits, fc.boolean(), async (changes, paletteIndices) => {
      const bytes = Buffer.from(file);
      for (const [at, value] of changes) bytes[(at + file.length) % file.length] = value;
      await attempt(readImage(bytes, { paletteIndices, maxPixels: 1 << 20 }));
      await attempt(readStreamed(chunked(bytes), { paletteIndices }));
    }),
  );
});

test.each(Object.keys(FILES))('maxPixels is an exact limit for %s', async (name) => {
  const file = await FILES[name]();
  const { data, channels } = await readImage(file);
  await readImage(file, { maxPixels: data.length / channels });
  await expectRefusal(readImage(file, { maxPixels: data.length / channels - 1 }), 'TOO_LARGE', /maxPixels/);
});

test.each([
  [40_000, 'TOO_LARGE'],
  [30_000, 'DAMAGED_FILE'],
])('a header of %i² pixels with nothing behind it gives %s', async (side, code) => {
  const size = { width: side, height: side };
  for (const file of [
    png({ ...size, rows: [[0]] }),
    tiff({ ...size, bits: 8 }, [0]),
    bmp({ ...size, bits: 24, pixels: [0] }),
    Buffer.from(`P5 ${side} ${side} 255 a`),
    gzipSync(npy('<f8', `${side}, ${side}`, Uint8Array.of(0))),
    Buffer.from(`P3 ${side} ${side} 65535 1 2 3`),
    npz({ a: npy('<f8', `${side}, ${side}`, Uint8Array.of(0)) }, true),
    ...['raw', 'gzip', 'text', 'hex'].map((encoding) =>
      nrrd({ type: 'uchar', dimension: 2, sizes: `${side} ${side}`, encoding }, gzipSync('0')),
    ),
    ...[5, 7, 8, 32773, 50000].map((compression) => tiff({ ...size, bits: 8, compression }, [0])),
  ]) {
    await expectRefusal(readImage(file), code);
  }
});

test('compressed data is not followed far past the image', async () => {
  const zeros = Buffer.alloc(1 << 23);
  const bomb = Buffer.concat([gzipSync(await written('a.nii')), ...Array(1000).fill(gzipSync(zeros))]);
  await expectRefusal(readImage(bomb), 'DAMAGED_FILE', /far more data/);
  await expectRefusal(
    readStreamed(chunked(png({ width: 1, height: 1, rows: [zeros] }))),
    'DAMAGED_FILE',
    /far more data/,
  );
  const tile = { width: 1, height: 1, bits: 8, compression: 8, tileWidth: 1 << 16, tileHeight: 1 << 16 };
  await expectRefusal(readImage(tiff(tile, deflateSync(zeros))), 'DAMAGED_FILE', /far larger/);
});

test('a wrong gzip checksum and a loop of TIFF pages are noticed', async () => {
  const gzipped = await written('a.nii.gz');
  gzipped[gzipped.length - 6] ^= 1;
  await expectRefusal(readImage(gzipped), 'DAMAGED_FILE', /compressed data/);
  const looped = tiff({ width: 1, height: 1 }, [0]);
  looped.writeUInt32LE(8, 10 + 12 * looped.readUInt16LE(8));
  await expectRefusal(readImage(looped), 'DAMAGED_FILE', /list of TIFF pages/);
});

test('a sparse TIFF cannot get past maxPixels by its number of bands', async () => {
  const file = tiff({ width: 1000, height: 1000, bits: 8, channels: 60_000, compression: 8 }, []);
  await expectRefusal(readImage(file, { channel: 0 }), 'TOO_LARGE', /maxPixels/);
});

test('a wrong checksum in a .npz is noticed', async () => {
  const file = npz({ a: npy('|u1', '1, 2', Uint8Array.of(201, 202)) });
  file[file.indexOf('c9ca', 0, 'hex')] = 0;
  await expectRefusal(readImage(file), 'DAMAGED_FILE', /checksum/);
});

describe('a JPEG with a flaw in its header', () => {
  const insertBefore = (file, at, ...bytes) =>
    Buffer.concat([file.subarray(0, at), Buffer.from(bytes), file.subarray(at)]);
  const flaws = {
    'stray bytes': (file) => insertBefore(file, file.indexOf('ffc0', 0, 'hex'), 0, 0),
    'stray bytes before its scan': (file) => insertBefore(file, file.indexOf('ffda', 0, 'hex'), 0, 0),
    'no end to its spectrum': (file) => {
      const scan = file.indexOf('ffda', 0, 'hex');
      return Buffer.from(file).fill(
        0,
        scan + file.readUInt16BE(scan + 2),
        scan + file.readUInt16BE(scan + 2) + 1,
      );
    },
  };
  const photo = () => {
    const { data, ...raw } = randomImage({ width: 64, height: 64 }, Uint8Array);
    return sharp(data, { raw }).jpeg().toBuffer();
  };

  test.each(Object.entries(flaws))('is read if it has %s, unless it is also cut short', async (_, spoil) => {
    const whole = await photo();
    const flawed = spoil(whole);
    await expect(sharp(flawed).raw().toBuffer()).rejects.toThrow();
    expect(await readImage(flawed)).toEqual(await readImage(whole));
    await expectRefusal(readImage(flawed.subarray(0, -500)), 'DAMAGED_FILE');
    const closedEarly = Buffer.concat([flawed.subarray(0, -1000), flawed.subarray(-2)]);
    await expectRefusal(readImage(closedEarly), 'DAMAGED_FILE');
  });
});

describe('a few bytes that promise a huge image within maxPixels', () => {
  const SIDE = 5000;
  const blank = () => sharp({ create: { width: 8, height: 8, channels: 3, background: 'black' } });

  test.each(
    Object.entries({
      'progressive JPEG': async () => {
        const file = await blank().jpeg({ progressive: true }).toBuffer();
        for (const offset of [5, 7]) file.writeUInt16BE(SIDE, file.indexOf('ffc2', 0, 'hex') + offset);
        return file;
      },
      GIF: async () => {
        const file = await blank().gif().toBuffer();
        const frame = file.indexOf('2c00000000', 0, 'hex');
        for (const offset of [6, 8, frame + 5, frame + 7]) file.writeUInt16LE(SIDE, offset);
        return file;
      },
      'BMP of runs': () =>
        bmp({ width: SIDE, height: SIDE, bits: 8, compression: 1, palette: [0, 0, 0, 0], pixels: [0, 1] }),
    }),
  )('are refused before they are decoded: %s', async (_, make) => {
    await expectRefusal(readImage(await make()), 'DAMAGED_FILE', /bytes are too few for 5000 × 5000/);
  });
});
