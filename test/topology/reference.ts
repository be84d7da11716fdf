// Slow and plain definitions, which share no code with the library.
import fc from 'fast-check';
import { pixelComponents } from '../support/flood-fill.js';
import { ARRAY_CLASSES } from '../support/images.js';

export function coordinates({ width, height }, index) {
  return [index % width, Math.floor(index / width) % height, Math.floor(index / (width * height))];
}

export function isOnBorder(image, index) {
  // The two faces of a volume of one slice are no border.
  const sides = [image.width, image.height, image.depth > 1 ? image.depth : undefined];
  return coordinates(image, index).some((at, axis) => sides[axis] && (at === 0 || at === sides[axis] - 1));
}

/** Bright components as [birth pixel, birth, death]: one lives for as long as it holds no elder pixel. */
export function elderPairs(image, connectivity) {
  const { data } = image;
  const pairs = new Map();
  for (const level of [...new Set(data)].sort((a, b) => b - a)) {
    const groups = pixelComponents(image, connectivity, (index) => data[index] >= level);
    const eldest = groups.map((group) => group.sort((a, b) => data[b] - data[a] || a - b)[0]);
    for (const [pixel, pair] of pairs) if (pair[2] === -Infinity && !eldest.includes(pixel)) pair[2] = level;
    for (const pixel of eldest) if (!pairs.has(pixel)) pairs.set(pixel, [pixel, level, -Infinity]);
  }
  return [...pairs.values()];
}

const side = (max) => fc.integer({ min: 1, max });
const planar = fc.record({ width: side(9), height: side(8), connectivity: fc.constantFrom(4, 8) });
const solid = fc.record({
  width: side(5),
  height: side(4),
  depth: side(4),
  connectivity: fc.constantFrom(6, 18, 26),
});

// Signed types get negative values, wide ones large values, and floats fractions.
const SCALES = { Int8Array: -15, Uint16Array: 9000, Int16Array: -4000, Uint32Array: 6e8, Int32Array: -3e8 };

function filled(grids) {
  return fc.tuple(grids, fc.constantFrom(...ARRAY_CLASSES)).chain(([{ connectivity, ...shape }, Class]) => {
    const length = shape.width * shape.height * (shape.depth ?? 1);
    const sample = (level) =>
      Class.name.startsWith('Float') ? (level - 3) * 0.1 : level * (SCALES[Class.name] ?? 1);
    return fc
      .array(fc.noBias(fc.nat(7)), { minLength: length, maxLength: length })
      .map((levels) => ({ image: { ...shape, data: Class.from(levels, sample) }, connectivity }));
  });
}

/** Small images of every type with many ties, each with a connectivity that suits it. */
export const flatCases = fc.noBias(filled(planar));
export const greyCases = fc.noBias(filled(fc.oneof(planar, solid)));
