import type { Image } from '../../lib/index.js';
import { holds, pixels } from './drawing.js';

const SIZE = { width: 320, height: 180 };
const RADIUS = 17;

export const FRAMES = [1, 2, 3, 4, 5, 6];

function track(first: number, last: number, [x, y]: number[], [dx, dy]: number[], bend: number) {
  return FRAMES.slice(first - 1, last).map((frame, step) => ({
    frame,
    x: x + dx * step,
    y: y + dy * step + bend * step ** 2,
  }));
}

/** In order of appearance. Two pass each other, so that their labels swap; one vanishes, and one comes late. */
export const TRACKS = [
  track(1, 6, [30, 30], [13, 4], 1),
  track(1, 6, [200, 90], [-10, -13], 0),
  track(1, 3, [40, 140], [16, 3], 0),
  track(3, 6, [240, 150], [14, -6], -1),
];

/** A mask, as a motion detector might give. */
export function drawFrame(frame: number): Image {
  const blobs = TRACKS.flat()
    .filter((point) => point.frame === frame)
    .map(({ x, y }) => ({ centre: [x, y], radii: [RADIUS, RADIUS] }));
  const values = pixels(SIZE, (x, y) => (blobs.some((blob) => holds(blob, x, y)) ? 255 : 0));
  return { ...SIZE, data: Uint8Array.from(values) };
}
