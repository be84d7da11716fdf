import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import { ARRAY_CLASSES } from '../../lib/image/pixel-array.js';
import { readImage } from '../../lib/io/index.js';
import { openImageStream } from '../../lib/io/open-stream.js';
import { describeRaster } from '../../lib/io/raster.js';
import { random } from '../support/images.js';

/** Gives a function from a name to its path in a folder that is removed after the test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'islets-io-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return (name = '') => join(folder, name);
}

/** Samples from the whole range of their type. */
export function randomImage(shape, ArrayClass, seed = 1) {
  const next = random(seed);
  const { width, height, depth = 1, channels = 1 } = shape;
  const data = ArrayClass.from({ length: width * height * depth * channels }, () => (next() - 0.5) * 2 ** 32);
  return { data, channels, ...shape };
}

export async function expectRefusal(promise, code, message = /./) {
  await expect(promise).rejects.toMatchObject({
    code: `ERR_ISLETS_${code}`,
    message: expect.stringMatching(message),
  });
}

/** What `openImageStream` delivers, in the form that `readImage` gives. */
export async function readStreamed(from, options?) {
  const { stream, ...opened } = await openImageStream(from, options);
  const { type } = opened;
  return {
    ...describeRaster(opened),
    data: new ARRAY_CLASSES[type](new Uint8Array(await buffer(stream)).buffer),
  };
}

/** Much quicker than `toEqual` on long arrays. */
export function haveSameSamples(a, b) {
  const bytes = ({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength);
  return a.constructor === b.constructor && bytes(a).equals(bytes(b));
}

/** The bytes 0, 1, 2 and so on. */
export function counting(length) {
  return Uint8Array.from({ length }, (_, index) => index);
}

export async function samplesOf(file, options?) {
  return [...(await readImage(file, options)).data];
}
