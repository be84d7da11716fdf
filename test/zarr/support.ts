// Writes and reads Zarr with none of the code under test.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { ROOT } from '../support/project.js';

/** The built package, since its threads cannot run TypeScript. */
export const built = createRequire(join(ROOT, 'package.json'));
export const { label } = built('islets');
export const { readImage } = built('islets/io');
export const { labelZarr, openZarrTable, startWorker } = built('islets/zarr');

export const product = (sides) => sides.reduce((all, side) => all * side, 1);

export function* placesIn(sides) {
  const place = sides.map(() => 0);
  for (let left = product(sides); left > 0; left--) {
    yield [...place];
    for (let axis = sides.length - 1; axis >= 0 && ++place[axis] === sides[axis]; axis--) place[axis] = 0;
  }
}

/** For each row of each chunk that lies in the array: where it starts in both, and its length. */
function* rowsOfChunk(shape, chunks, place) {
  const last = shape.length - 1;
  const inside = chunks.map((side, axis) => Math.min(side, shape[axis] - place[axis] * side));
  for (const step of placesIn(inside.with(last, 1))) {
    const inChunk = step.reduce((index, at, axis) => index * chunks[axis] + at, 0);
    const inArray = step.reduce(
      (index, at, axis) => index * shape[axis] + place[axis] * chunks[axis] + at,
      0,
    );
    yield [inChunk, inArray, inside[last]];
  }
}

export function* chunksOf(data, shape, chunks) {
  for (const place of placesIn(shape.map((side, axis) => Math.ceil(side / chunks[axis])))) {
    const chunk = new data.constructor(product(chunks));
    for (const [to, from, length] of rowsOfChunk(shape, chunks, place))
      chunk.set(data.subarray(from, from + length), to);
    yield { place, bytes: Buffer.from(chunk.buffer) };
  }
}

export function put(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content instanceof Uint8Array ? content : JSON.stringify(content));
}

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** A version 2 array, with gzip unless `compressor` is null. Chunks of zeros are left out. */
export function writeArray(path, data, shape, chunks, more = {}) {
  const dtype = `<${data.constructor.name[0].toLowerCase()}${data.BYTES_PER_ELEMENT}`;
  const document = { zarr_format: 2, shape, chunks, dtype, fill_value: 0, order: 'C', filters: null };
  const { compressor } = Object.assign(document, { compressor: { id: 'gzip', level: 1 } }, more);
  put(join(path, '.zarray'), document);
  for (const { place, bytes } of chunksOf(data, shape, chunks))
    if (bytes.some(Boolean)) put(join(path, place.join('.')), compressor ? gzipSync(bytes) : bytes);
  return path;
}

export const shapeOf = ({ width, height, depth }) =>
  depth === undefined ? [height, width] : [depth, height, width];

export const writeZarr = (path, image, chunks, more?) =>
  writeArray(path, image.data, shapeOf(image), chunks, more);

/** An array as islets writes them. */
export async function readArray(path) {
  const zstd = built('@foxglove/wasm-zstd');
  await zstd.isLoaded;
  const { shape, chunks, dtype } = readJson(path, '.zarray');
  const Samples = { '<u4': Uint32Array, '<u8': BigUint64Array, '<f8': Float64Array }[dtype];
  const data = new Samples(product(shape));
  for (const place of placesIn(shape.map((side, axis) => Math.ceil(side / chunks[axis])))) {
    const file = join(path, ...place.map(String));
    if (!existsSync(file)) continue;
    const bytes = zstd.decompress(readFileSync(file), product(chunks) * Samples.BYTES_PER_ELEMENT);
    const chunk = new Samples(new Uint8Array(bytes).buffer);
    for (const [from, to, length] of rowsOfChunk(shape, chunks, place))
      data.set(chunk.subarray(from, from + length), to);
  }
  return data;
}

export const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) =>
      join(parentPath, name)
        .slice(folder.length + 1)
        .replaceAll('\\', '/'),
    )
    .sort();

export async function rowsOf(table) {
  const rows = [];
  for await (const row of table) rows.push(row);
  return rows;
}

/** Checks a run's table, and its labels if it has an output, against `label` on the whole image. */
export async function expectExact(table, output, image, { minArea = 0, ...options } = {}) {
  const expected = label(image, options).removeSmall({ minArea });
  expect(table.count).toBe(expected.count);
  // As text, which is exact for doubles and much faster to compare.
  expect(JSON.stringify(await rowsOf(table))).toBe(
    JSON.stringify(Array.from(expected, (row) => ({ ...row }))),
  );
  if (!output) return;
  const labels = await readArray(join(output, '0'));
  expect(labels.length).toBe(expected.labels.length);
  expect(labels.findIndex((value, index) => value !== expected.labels[index])).toBe(-1);
  expect(
    readdirSync(output)
      .filter((name) => name !== '.islets')
      .sort(),
  ).toEqual(['.zattrs', '.zgroup', '0', 'table']);
}

export async function rejection(promise, code, message?) {
  const error = await promise.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error?.code, error?.stack ?? 'nothing was thrown').toBe(
    code === 'ABORT_ERR' ? code : `ERR_ISLETS_${code}`,
  );
  if (message) expect(error.message).toMatch(message);
  return error;
}

/** Starts a run, and aborts it once a stage has done some steps. */
export function interrupt(input, options, stage, steps = 2) {
  const stopper = new AbortController();
  const onProgress = (progress) => progress.stage === stage && progress.done >= steps && stopper.abort();
  return rejection(labelZarr(input, { ...options, signal: stopper.signal, onProgress }), 'ABORT_ERR');
}

/** Runs to the end, and gives how many steps of each stage were reused. */
export async function runCounting(input, options) {
  const reused = {};
  const table = await labelZarr(input, {
    ...options,
    onProgress: (progress) => Object.assign(reused, { [progress.stage]: progress.reused }),
  });
  return { table, reused };
}
