// Small files, built byte by byte from the formats' specifications.
import { deflateSync, gzipSync } from 'node:zlib';
import { encodeHeader, encodePage } from '../../lib/io/tiff/directory.js';

function bigEndian(...words) {
  return Buffer.from(Uint32Array.from(words).buffer).swap32();
}

export function png({ width, height, bits = 8, colourType = 0, rows, ...extra }) {
  const header = Buffer.concat([bigEndian(width, height), Buffer.of(bits, colourType, 0, 0, 0)]);
  const pixels = deflateSync(
    Buffer.concat(rows.map((row) => Buffer.concat([Buffer.of(0), Buffer.from(row)]))),
  );
  const chunks = Object.entries({ IHDR: header, ...extra, IDAT: pixels, IEND: [] }).flatMap(
    ([name, data]) => {
      const body = Buffer.concat([Buffer.from(name), Buffer.from(data)]);
      return [bigEndian(data.length), body, gzipSync(body).subarray(-8, -4).reverse()];
    },
  );
  return Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), ...chunks]);
}

export function npy(descr, shape, data, fortran = 'False') {
  const text = `{'descr': '${descr}', 'fortran_order': ${fortran}, 'shape': (${shape}), }\n`;
  const head = Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(text.length)}\0${text}`, 'latin1');
  return Buffer.concat([head, new Uint8Array(data.buffer)]);
}

export function bmp({ width, height, bits, compression = 0, palette = [], pixels }) {
  const offset = 54 + palette.length;
  const words = [
    0,
    0,
    offset,
    40,
    width,
    height,
    1 + (bits << 16),
    compression,
    0,
    0,
    0,
    palette.length / 4,
    0,
  ];
  return Buffer.concat([
    Buffer.from('BM'),
    Buffer.from(Int32Array.from(words).buffer),
    Buffer.from([...palette, ...pixels]),
  ]);
}

export function tiff(tags, ...strips) {
  const directory = Object.fromEntries(
    Object.entries(tags).map(([tag, value]) => [tag, Uint32Array.from([value].flat())]),
  );
  const page = encodePage(
    directory,
    strips.map((strip) => Buffer.from(strip)),
    8,
    true,
  );
  return Buffer.concat([encodeHeader(), ...page]);
}

/** Pages of one pixel each, numbered from 0, under a description that says what they are. */
export function tiffStack(description, count) {
  const pieces: Uint8Array[] = [encodeHeader()];
  const tags = { width: Uint32Array.of(1), height: Uint32Array.of(1), bits: Uint16Array.of(8) };
  for (let page = 0; page < count; page++) {
    const directory = { ...tags, description: Buffer.from(`${description}\0`) };
    pieces.push(
      ...encodePage(directory, [Buffer.of(page)], Buffer.concat(pieces).length, page === count - 1),
    );
  }
  return Buffer.concat(pieces);
}
