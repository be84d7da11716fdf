import type { Image } from '../../lib/index.js';
import { uniformNumbers } from '../star-field.js';
import { type Ellipsoid, holds, pixels } from './drawing.js';

const SIZE = { width: 240, height: 160 };
const CLASS_COUNT = 5;

/** Class 3 is absent. */
const ORGANS = [
  { value: 1, centre: [72, 70], radii: [52, 44] },
  { value: 2, centre: [178, 48], radii: [34, 24] },
  { value: 4, centre: [166, 116], radii: [42, 26] },
];

const spot = (value: number, x: number, y: number, radius: number) => ({
  value,
  centre: [x, y],
  radii: [radius, radius],
});

/** Holes in the organs, and stray patches both inside and outside them. */
const MISTAKES = [
  spot(0, 56, 56, 9),
  spot(0, 184, 46, 6),
  spot(0, 150, 120, 7),
  spot(2, 88, 88, 7),
  spot(1, 184, 114, 5),
  spot(4, 24, 136, 8),
  spot(1, 132, 16, 6),
  spot(2, 88, 140, 5),
  spot(4, 226, 78, 4),
];

const valueIn = (shapes: (Ellipsoid & { value: number })[], x: number, y: number) =>
  shapes.find((shape) => holds(shape, x, y))?.value;

/** What a faultless model would say. */
export const trueClasses = (): number[] => pixels(SIZE, (x, y) => valueIn(ORGANS, x, y) ?? 0);

/** A model's scores, with a slice for each class. */
export function drawScores(): Image {
  const next = uniformNumbers(11);
  const said = pixels(SIZE, (x, y) => valueIn(MISTAKES, x, y) ?? valueIn(ORGANS, x, y) ?? 0);
  const shape = { ...SIZE, depth: CLASS_COUNT };
  const scores = pixels(shape, (x, y, z) => (said[x + SIZE.width * y] === z ? 2 : -2) + 3 * next());
  return { ...shape, data: Float32Array.from(scores) };
}
