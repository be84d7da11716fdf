import type { Image } from '../../lib/index.js';
import { uniformNumbers } from '../star-field.js';
import { holds, pixels } from './drawing.js';

const SHAPE = { width: 96, height: 112, depth: 24 };
const SPACING = [1, 1, 2];

// In millimetres. The lesions come largest first.
const HEAD = { centre: [48, 56, 23], radii: [44, 52, 40] };
const LESIONS = [
  { centre: [32.3, 42.6, 22.5], radii: [12, 15, 11] },
  { centre: [64.4, 72.2, 25.1], radii: [10, 8, 9] },
  { centre: [40.7, 84.4, 23.2], radii: [5, 6, 7] },
];

export const TRUE_MILLILITRES = LESIONS.map(({ radii: [a, b, c] }) => ((4 / 3) * Math.PI * a * b * c) / 1000);

/** A scan in thick slices: tissue of about 400, lesions of about 800, and here and there a bright voxel. */
export function drawLesions(): Image {
  const next = uniformNumbers(3);
  const values = pixels(SHAPE, (x, y, z) => {
    const point = [x * SPACING[0], y * SPACING[1], z * SPACING[2]];
    if (!holds(HEAD, ...point)) return 0;
    const isBright = LESIONS.some((lesion) => holds(lesion, ...point)) || next() < 0.002;
    return (isBright ? 800 : 400) + 150 * (next() - next());
  });
  return { ...SHAPE, data: Int16Array.from(values), spacing: SPACING, unit: 'mm' };
}
