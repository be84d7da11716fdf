import type { Image } from '../../lib/index.js';
import { CELLS, HEIGHT, reach, WIDTH } from '../cell-picture.js';
import { pixels } from './drawing.js';

/** The indices of the cells that the model overlooks. */
export const OVERLOOKED = [4, 17, 30, 51];

/** What it sees where there is nothing. */
export const IMAGINED = [
  { x: 170, y: 40, long: 16, short: 11, angle: 0.5, brightness: 0 },
  { x: 410, y: 195, long: 14, short: 12, angle: 2, brightness: 0 },
];

/** Where two cells overlap, a pixel goes to the one that it lies deeper in. */
function drawIds(cells: typeof CELLS): Image {
  const size = { width: WIDTH, height: HEIGHT };
  const ids = pixels(size, (x, y) => {
    const covering = cells.filter((cell) => Math.abs(cell.x - x) <= cell.long && reach(cell, x, y) <= 1);
    return cells.indexOf(covering.sort((a, b) => reach(a, x, y) - reach(b, x, y))[0]) + 1;
  });
  return { ...size, data: Uint8Array.from(ids) };
}

export const drawTrueIds = (): Image => drawIds(CELLS);

/** An imperfect segmentation, whose cells are also a little out of place. */
export function drawPredictedIds(): Image {
  const seen = CELLS.filter((_, index) => !OVERLOOKED.includes(index));
  return drawIds([...IMAGINED, ...seen.map((cell) => ({ ...cell, x: cell.x + 1.5, y: cell.y - 1 }))]);
}
