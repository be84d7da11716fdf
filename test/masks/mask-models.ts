// Slow, plain versions of the mask functions' definitions, and the random images that they are compared on.
import fc from 'fast-check';
import { pixelComponents } from '../support/flood-fill.js';
import { ARRAY_CLASSES, generate, random } from '../support/images.js';

const side = (max: number, min = 1) => fc.integer({ min, max });
export const flatShapes = fc.record({ width: side(20), height: side(12) });
export const volumeShapes = fc.record({ width: side(7), height: side(6), depth: side(5) });
export const shapes = fc.oneof(flatShapes, volumeShapes);

/** Images of every element type, with values below `levels`, and some share of them made 0. */
export function images(levels: number, from = shapes) {
  return fc
    .tuple(from, fc.constantFrom(...ARRAY_CLASSES), fc.constantFrom(0, 0.05, 0.3, 0.7), fc.integer())
    .map(([shape, ArrayClass, zeros, seed]) => {
      const next = random(seed);
      return generate(shape, () => (next() < zeros ? 0 : 1 + Math.floor(next() * (levels - 1))), ArrayClass);
    });
}

export const sidesOf = ({ width, height, depth = 1 }) => [width, height, depth];

export function positionOf({ width, height }, index) {
  return [index % width, Math.floor(index / width) % height, Math.floor(index / width / height)];
}

/** Undefined outside the image. */
export function indexAt(image, [x, y, z]) {
  const isInside = [x, y, z].every((at, axis) => at >= 0 && at < sidesOf(image)[axis]);
  return isInside ? x + image.width * (y + image.height * z) : undefined;
}

/** Every offset within `radius` along each of the image's axes. */
export function cube(image, radius) {
  const steps = Array.from({ length: 2 * radius + 1 }, (_, step) => step - radius);
  return (image.depth === undefined ? [0] : steps).flatMap((z) =>
    steps.flatMap((y) => steps.map((x) => [x, y, z])),
  );
}

export function offsetsOf(image, connectivity) {
  const mostAxes = { 4: 1, 8: 2, 6: 1, 18: 2, 26: 3 }[connectivity] ?? 3;
  return cube(image, 1).filter((offset) => offset.some(Boolean) && offset.filter(Boolean).length <= mostAxes);
}

export const moved = (position, offset, times = 1) =>
  position.map((at, axis) => at + times * (offset[axis] ?? 0));

export function neighbours(image, index, offsets) {
  return offsets
    .map((offset) => indexAt(image, moved(positionOf(image, index), offset)))
    .filter((other) => other !== undefined);
}

export function hysteresisModel(image, lower, higher) {
  const { data } = image;
  const kept = pixelComponents(image, 26, (index) => data[index] >= lower)
    .filter((component) => component.some((index) => data[index] >= higher))
    .flat();
  return Uint8Array.from(data, (_, index) => kept.includes(index));
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Intersection over union. */
export function overlap(a, b) {
  return (
    sum(Array.from(a, (set, i) => Number(set && b[i]))) / sum(Array.from(a, (set, i) => Number(set || b[i])))
  );
}
