import type { Image } from '../../lib/index.js';
import { uniformNumbers } from '../star-field.js';
import { pixels } from './drawing.js';

const SIZE = { width: 120, height: 80 };
const METRES = 10;
const CLASS_COUNT = 4;
const WRONG_SHARE = 0.06;

/** A parcel is the land nearest to its site. No two of one class touch. */
const SITES = [
  { value: 1, x: 16, y: 14 },
  { value: 2, x: 58, y: 20 },
  { value: 3, x: 104, y: 12 },
  { value: 3, x: 22, y: 48 },
  { value: 4, x: 62, y: 56 },
  { value: 1, x: 100, y: 46 },
  { value: 2, x: 8, y: 76 },
];

function classAt(x: number, y: number): number {
  const [bentX, bentY] = [x + 4 * Math.sin(y / 9), y + 3 * Math.sin(x / 11)];
  const distances = SITES.map((site) => Math.hypot(site.x - bentX, site.y - bentY));
  return SITES[distances.indexOf(Math.min(...distances))].value;
}

export const PARCEL_COUNT = SITES.length;

export function trueHectares(value: number): number {
  return (pixels(SIZE, classAt).filter((found) => found === value).length * METRES ** 2) / 10_000;
}

/** A map of land cover, in which scattered pixels have a class at random. */
export function drawCover(): Image {
  const next = uniformNumbers(5);
  const classes = pixels(SIZE, (x, y) =>
    next() < WRONG_SHARE ? Math.ceil(CLASS_COUNT * next()) : classAt(x, y),
  );
  return {
    ...SIZE,
    data: Uint8Array.from(classes),
    spacing: [METRES, METRES],
    unit: 'm',
    transform: [500_000, METRES, 0, 4_600_000, 0, -METRES],
    crs: 'EPSG:32633',
  };
}
