// Small files, built byte by byte from the formats' specifications.
import { crc32, deflateRawSync, deflateSync } from 'node:zlib';
import { encodeHeader, encodePage } from '../../lib/io/tiff/encode-page.js';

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
      return [bigEndian(data.length), body, bigEndian(crc32(body))];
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

function tagValues(value) {
  if (typeof value === 'string') return Buffer.from(`${value}\0`);
  return ArrayBuffer.isView(value) ? value : Uint32Array.from([value].flat());
}

/** Each page is its tags and then its strips. An empty strip is left out, as in a sparse file. */
export function tiffPages(...pages) {
  let file = encodeHeader();
  for (const [index, [tags, ...strips]] of pages.entries()) {
    const directory = Object.fromEntries(Object.entries(tags).map(([tag, value]) => [tag, tagValues(value)]));
    const blocks = strips.map((strip) => Buffer.from(strip));
    const [head, ...rest] = encodePage(directory, blocks, file.length, index === pages.length - 1);
    const entry = head.indexOf('11010400', 0, 'hex');
    const offsets = blocks.length > 1 ? head.readUInt32LE(entry + 8) - file.length : entry + 8;
    for (const [at, block] of blocks.entries())
      if (block.length === 0) head.writeUInt32LE(0, offsets + 4 * at);
    file = Buffer.concat([file, head, ...rest]);
  }
  return file;
}

export function tiff(tags, ...strips) {
  return tiffPages([tags, ...strips]);
}

/** Pages of one pixel each, numbered from 0, under a description that says what they are. */
export function tiffStack(description, count, tags = {}) {
  const page = { width: 1, height: 1, bits: 8, description, ...tags };
  return tiffPages(...Array.from({ length: count }, (_, number) => [page, [number]]));
}

/** The tags of a GeoTIFF with pixels of 10 m in UTM zone 33 north, or with other keys. */
export function geoTags(keys = { 1024: 1, 3072: 32633, 3076: 9001 }) {
  const entries = Object.entries(keys).map(([key, value]) => [Number(key), 0, 1, value]);
  return {
    pixelScale: Float64Array.of(10, 10, 0),
    tiePoints: Float64Array.of(0, 0, 0, 500_000, 4_600_000, 0),
    geoKeys: Uint16Array.from([1, 1, 0, entries.length, ...entries.flat()]),
  };
}

/** Takes .npy files by name. */
export function npz(arrays, isDeflated = false) {
  const halves = (...values) => Buffer.from(Uint16Array.from(values).buffer);
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  let [entries, directory] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const [key, file] of Object.entries<Buffer>(arrays)) {
    const name = Buffer.from(`${key}.npy`);
    const stored = isDeflated ? deflateRawSync(file) : file;
    const fields = [
      halves(20, 0, isDeflated ? 8 : 0, 0, 33),
      words(crc32(file), stored.length, file.length),
      halves(name.length, 0),
    ];
    directory = Buffer.concat([
      directory,
      words(0x02014b50),
      halves(20),
      ...fields,
      halves(0, 0, 0),
      words(0, entries.length),
      name,
    ]);
    entries = Buffer.concat([entries, words(0x04034b50), ...fields, name, stored]);
  }
  const count = Object.keys(arrays).length;
  const end = [
    words(0x06054b50),
    halves(0, 0, count, count),
    words(directory.length, entries.length),
    halves(0),
  ];
  return Buffer.concat([entries, directory, ...end]);
}

export function nrrd(fields, data) {
  const lines = Object.entries(fields).map(([field, value]) => `${field}: ${value}\n`);
  return Buffer.concat([Buffer.from(`NRRD0005\n# made for a test\n${lines.join('')}\n`), Buffer.from(data)]);
}

/** NIfTI-1 of bytes. `sides` runs from x. */
export function nifti(sides, data, { pixdim = [], units = 0 } = {}) {
  const header = Buffer.alloc(352);
  header.writeInt32LE(348);
  for (const [index, side] of [sides.length, ...sides].entries()) header.writeInt16LE(side, 40 + 2 * index);
  header.writeInt16LE(2, 70);
  for (const [index, size] of pixdim.entries()) header.writeFloatLE(size, 80 + 4 * index);
  header.writeFloatLE(header.length, 108);
  header[123] = units;
  header.write('n+1', 344);
  return Buffer.concat([header, Buffer.from(data)]);
}
