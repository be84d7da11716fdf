import { statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../io/support.js';
import { generate, noise } from '../support/images.js';
import { serveFolder } from './servers.js';
import {
  built,
  chunksOf,
  expectExact,
  interrupt,
  labelZarr,
  placesIn,
  product,
  put,
  readImage,
  readJson,
  rejection,
  runCounting,
  writeArray,
  writeZarr,
} from './support.js';

const image = noise({ width: 11, height: 9, depth: 7 }, 0.2, 5);
const SHAPE = [7, 9, 11];
const BYTES = { name: 'bytes', configuration: { endian: 'little' } };
const GZIP = { name: 'gzip', configuration: { level: 1 } };

/** Bit by bit, from RFC 3720. */
function withChecksum(bytes) {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (-(crc & 1) & 0x82f63b78);
  }
  return Buffer.concat([bytes, Buffer.from(Int32Array.of(~crc).buffer)]);
}

function writeVersion3(path, data, shape, chunks, codecs, encode, more = {}) {
  put(join(path, 'zarr.json'), {
    ...{ zarr_format: 3, node_type: 'array', shape, data_type: 'uint8', fill_value: 0, codecs, ...more },
    chunk_grid: { name: 'regular', configuration: { chunk_shape: chunks } },
    chunk_key_encoding: { name: 'default' },
  });
  for (const { place, bytes } of chunksOf(data, shape, chunks))
    put(join(path, 'c', ...place.map(String)), encode(bytes));
  return path;
}

function writeSharded(path, indexLocation) {
  const [shard, inner] = [
    [4, 6, 8],
    [2, 3, 2],
  ];
  const indexBytes = 16 * (product(shard) / product(inner)) + 4;
  const encode = (samples) => {
    const [index, pieces] = [[], []];
    let offset = indexLocation === 'start' ? indexBytes : 0;
    for (const { bytes } of chunksOf(new Uint8Array(samples), shard, inner)) {
      const stored = bytes.some(Boolean) ? gzipSync(bytes) : Buffer.alloc(0);
      index.push(...(stored.length > 0 ? [offset, stored.length] : [-1, -1]));
      pieces.push(stored);
      offset += stored.length;
    }
    const table = withChecksum(Buffer.from(BigUint64Array.from(index, BigInt).buffer));
    return Buffer.concat(indexLocation === 'start' ? [table, ...pieces] : [...pieces, table]);
  };
  const configuration = {
    chunk_shape: inner,
    codecs: [BYTES, GZIP],
    index_codecs: [BYTES, { name: 'crc32c' }],
    index_location: indexLocation,
  };
  return writeVersion3(path, image.data, SHAPE, shard, [{ name: 'sharding_indexed', configuration }], encode);
}

const FORMS = {
  'version 2, raw': [(path) => writeZarr(path, image, [4, 4, 4], { compressor: null }), '1.1.1'],
  'version 2, gzip': [(path) => writeZarr(path, image, [4, 4, 4]), '1.1.1'],
  'version 3, checksums': [
    (path) => writeVersion3(path, image.data, SHAPE, [4, 4, 4], [BYTES, { name: 'crc32c' }], withChecksum),
    'c/1/1/1',
  ],
  'shards, index last': [(path) => writeSharded(path, 'end'), 'c/0/1/0'],
  'shards, index first': [(path) => writeSharded(path, 'start'), 'c/0/1/0'],
};

describe.each(Object.entries(FORMS))('%s', (_, [write, key]) => {
  test('is read from a folder and over HTTP', async () => {
    const folder = write(scratchFolder()());
    expect(await readImage(folder)).toEqual({ ...image, channels: 1 });
    await expectExact(await labelZarr(await serveFolder(folder), { block: [6, 9, 4] }), undefined, image);
  });

  test('a cut chunk is an error that names it', async () => {
    const folder = write(scratchFolder()());
    const file = join(folder, key);
    for (const length of [statSync(file).size - 1, 10, 0]) {
      truncateSync(file, length);
      expect((await rejection(readImage(folder), 'DAMAGED_FILE')).message).toContain(file);
    }
  });
});

describe('OME-Zarr', () => {
  const axes = [
    { name: 't', type: 'time' },
    { name: 'c', type: 'channel' },
    ...['z', 'y', 'x'].map((name) => ({ name, type: 'space', unit: 'micrometer' })),
  ];
  const at = (level, time, channel) =>
    noise({ width: 8 >> level, height: 6 >> level, depth: 3 }, 0.3, 100 * level + 10 * time + channel);

  function writeOme(path, version) {
    const datasets = [0, 1].map((level) => {
      const data = Uint8Array.from(
        [...placesIn([2, 3])].flatMap(([time, channel]) => [...at(level, time, channel).data]),
      );
      const [shape, chunks] = [
        [2, 3, 3, 6 >> level, 8 >> level],
        [1, 2, 2, 2, 3],
      ];
      if (version === '0.4') writeArray(join(path, `s${level}`), data, shape, chunks);
      else writeVersion3(join(path, `s${level}`), data, shape, chunks, [BYTES, GZIP], gzipSync);
      const scale = { type: 'scale', scale: [1, 1, 2, 0.5 * 2 ** level, 0.25 * 2 ** level] };
      return {
        path: `s${level}`,
        coordinateTransformations: [scale, { type: 'translation', translation: [0, 0, 7, 8, 9] }],
      };
    });
    const ome = { version, multiscales: [{ axes, datasets }] };
    if (version === '0.4')
      for (const [name, content] of [
        ['.zattrs', ome],
        ['.zgroup', { zarr_format: 2 }],
      ])
        put(join(path, name), content);
    else put(join(path, 'zarr.json'), { zarr_format: 3, node_type: 'group', attributes: { ome } });
    return path;
  }

  test.each(['0.4', '0.5'])(
    '%s gives a level, a channel and a time, and its labels keep the scale',
    async (version) => {
      const input = writeOme(scratchFolder()(), version);
      const output = join(input, 'labels', 'cells');
      const choice = { level: 1, channel: 2, time: 1 };
      const place = { spacing: [0.5, 1, 2], unit: 'µm' };
      expect(await readImage(input, choice)).toEqual({ ...at(1, 1, 2), channels: 1, ...place });
      const table = await labelZarr(input, { output, ...choice });
      await expectExact(table, output, at(1, 1, 2));
      expect(table).toMatchObject(place);
      expect(await readImage(output)).toMatchObject(place);
      const coordinateTransformations = [
        { type: 'scale', scale: [2, 1, 0.5] },
        { type: 'translation', translation: [7, 8, 9] },
      ];
      expect(readJson(output, '.zattrs')).toMatchObject({
        multiscales: [
          { version: '0.4', axes: axes.slice(2), datasets: [{ path: '0', coordinateTransformations }] },
        ],
        'image-label': { version: '0.4' },
      });
    },
  );

  test('a choice that is missing or out of range is refused', async () => {
    const input = writeOme(scratchFolder()(), '0.4');
    await rejection(labelZarr(input, { time: 0 }), 'UNSUPPORTED', /option channel/);
    await rejection(readImage(input, { time: 2, channel: 0 }), 'INVALID_VALUE', /2 times/);
    await rejection(readImage(input, { level: 2 }), 'INVALID_VALUE', /2 levels/);
    await rejection(readImage(input, { time: 0, channel: 0, maxPixels: 100 }), 'TOO_LARGE');
  });

  test('a path that leads out of the image is not followed', async () => {
    const at = scratchFolder();
    writeZarr(at('other'), image, SHAPE);
    put(at('in/.zgroup'), { zarr_format: 2 });
    put(at('in/.zattrs'), { multiscales: [{ datasets: [{ path: '../other' }] }] });
    await rejection(readImage(at('in')), 'DAMAGED_FILE', /points outside/);
  });
});

describe('a plain array', () => {
  test('holds its fill value where chunks are left out', async () => {
    const input = writeArray(scratchFolder()(), Float32Array.of(0, 0, 5, 0), [1, 4], [1, 2], {
      fill_value: 'NaN',
    });
    expect([...(await readImage(input)).data]).toEqual([Number.NaN, Number.NaN, 5, 0]);
  });

  test('is a volume unless it is plainly a picture', async () => {
    const read = (side, options?) => {
      const volume = generate({ width: 3, height: side, depth: side }, (x) => x);
      return readImage(writeZarr(scratchFolder()(), volume, [64, 64, 3]), options);
    };
    expect(await read(20)).toMatchObject({ width: 3, depth: 20, channels: 1 });
    expect(await read(128)).toMatchObject({ width: 128, channels: 3 });
    expect(await read(128, { volume: true })).toMatchObject({ width: 3, depth: 128, channels: 1 });
  });
});

describe('over HTTP', () => {
  test('errors and dropped connections that pass do no harm', async () => {
    const seen = new Set();
    const url = await serveFolder(writeZarr(scratchFolder()(), image, [4, 9, 6]), (request, response) => {
      if (seen.has(request.url)) return false;
      return seen.add(request.url).size % 2 ? response.writeHead(503).end() : response.destroy();
    });
    await expectExact(await labelZarr(url), undefined, image);
  });

  test('a refusal is never taken for an empty chunk', async () => {
    const folder = writeZarr(scratchFolder()(), image, [4, 9, 6]);
    const url = await serveFolder(
      folder,
      ({ url }, response) => url === '/1.0.1' && response.writeHead(403).end(),
    );
    await rejection(labelZarr(url), 'FILE_ACCESS', /1\.0\.1: the server answered 403/);
  });

  test('with no ETag, a run resumes only if the bytes are the same', async () => {
    const at = scratchFolder();
    const url = await serveFolder(writeZarr(at('in'), image, [4, 9, 6]));
    const options = { output: at('out'), block: [6, 9, 4] };
    await interrupt(url, options, 'paint');
    const other = noise(image, 0.4, 6);
    writeZarr(at('in'), other, [4, 9, 6]);
    await interrupt(url, options, 'paint');
    const { table, reused } = await runCounting(url, options);
    expect(reused).toMatchObject({ scan: 0, link: 4 });
    await expectExact(table, at('out'), other);
  });
});

test.each([
  [
    [316, 370, 301],
    [128, 128, 128],
    [128, 128, 128],
    [128, 256, 256],
  ],
  [
    [900, 2048, 2048],
    [1, 2048, 2048],
    [1, 2048, 2048],
    [8, 2048, 2048],
  ],
  [
    [1, 50_000, 50_000],
    [1, 10_000, 10_000],
    [1, 1250, 2500],
    [1, 5000, 5000],
  ],
  [
    [100, 100, 100],
    [1, 1, 1],
    [1, 1, 1],
    [8, 8, 8],
  ],
])('a volume of %j in chunks of %j gets chunks of %j and blocks of %j', (whole, stored, chunk, block) => {
  expect(built('./dist/zarr/grid.js').chooseLayout(whole, stored)).toEqual({ chunk, block });
});
