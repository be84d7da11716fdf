import fc from 'fast-check';
import { ARRAY_CLASSES, generate, random } from '../support/images.js';
import { sizeOf } from './flood-models.js';

const side = (max) => fc.integer({ min: 1, max });

export const smallShapes = fc.oneof(
  fc.record({ width: side(12), height: side(10) }),
  fc.record({ width: side(6), height: side(5), depth: side(4) }),
);

/** Small images of every element type, from nearly flat to nearly free of ties. `next` goes on drawing numbers. */
export const smallScenes = fc
  .record({
    shape: smallShapes,
    ArrayClass: fc.constantFrom(...ARRAY_CLASSES),
    levels: fc.constantFrom(2, 4, 12, 200),
    seed: fc.nat(),
  })
  .map(({ shape, ArrayClass, levels, seed }) => {
    const next = random(seed);
    const scale = ArrayClass.name.startsWith('Float') ? 0.25 : 257 ** Math.log2(ArrayClass.BYTES_PER_ELEMENT);
    const lowest = ArrayClass.name.startsWith('Uint') ? 0 : -levels / 2;
    return { image: generate(shape, () => (lowest + Math.floor(next() * levels)) * scale, ArrayClass), seed };
  });

export function anyConnectivity({ depth }, next) {
  const choices = depth === undefined ? [4, 8] : [6, 18, 26];
  return choices[Math.floor(next() * choices.length)];
}

/** Up to `most` different pixels, in random order. */
export function somePixels(shape, most, next) {
  return [...new Set(Array.from({ length: most }, () => Math.floor(next() * sizeOf(shape))))];
}

/** A mask of discs or balls, each [x, y, z, radius]. */
export function balls(shape, all, [sx, sy, sz] = [1, 1, 1]) {
  return generate(shape, (x, y, z) =>
    Number(all.some(([cx, cy, cz, radius]) => Math.hypot(x * sx - cx, y * sy - cy, z * sz - cz) <= radius)),
  );
}

/** A mask painted in two greys, with noise of this peak-to-peak size. */
export function photograph(mask, ground, figure, noise) {
  const next = random(7);
  const paint = (value) => (value ? figure : ground) + (next() + next() - 1) * (noise / 2);
  return { ...mask, data: Uint8ClampedArray.from(mask.data, paint), channels: 1 };
}

/** Intersection over union of the non-zero pixels. */
export function overlap(a, b) {
  let both = 0;
  let either = 0;
  for (let pixel = 0; pixel < a.length; pixel++) {
    both += Number(a[pixel] !== 0 && b[pixel] !== 0);
    either += Number(a[pixel] !== 0 || b[pixel] !== 0);
  }
  return both / either;
}

export const EMPTY_IMAGES = [
  { data: new Uint8Array(0), width: 0, height: 0 },
  { data: new Float32Array(0), width: 5, height: 0 },
  { data: new Int16Array(0), width: 0, height: 3, depth: 2 },
  { data: new Float64Array(0), width: 4, height: 3, depth: 0 },
  { data: new Uint8Array(0), width: 2 ** 31 - 1, height: 2 ** 31 - 1, depth: 0 },
];
