import type { Image } from '../../lib/index.js';
import { render } from './drawing.js';

// Each stands on the origin. The candle's flame is a loose part.
const TREE = '<path d="M-4 0v-14h-18l14-22h-8l16-28l16 28h-8l14 22h-18v14z"/>';
const HOUSE = '<path d="M-22 0v-26h-6l28-22l28 22h-6v26h-15v-18h-14v18z"/>';
const COIN = '<path fill-rule="evenodd" d="M0 0a13 13 0 1 1 .1 0zM-3-19h6v12h-6z"/>';
const HEART = '<path d="M0 0C-34-22-12-44 0-28C12-44 34-22 0 0z"/>';
const CANDLE = '<path d="M-14 0v-5h8v-34h12v34h8v5zM0-43q-10-5 0-20q10 15 0 20z"/>';
const GHOST =
  '<path fill-rule="evenodd" d="M-18 0v-26a18 18 0 0 1 36 0v26l-9-7l-9 7l-9-7zM-10-30h6v8h-6zM4-30h6v8h-6z"/>';

/** In reading order, each with a colour of its own. */
export const SPRITES = [
  { shape: COIN, colour: [232, 176, 32] },
  { shape: HOUSE, colour: [200, 96, 64] },
  { shape: TREE, colour: [48, 144, 80] },
  { shape: HEART, colour: [224, 64, 104] },
  { shape: GHOST, colour: [128, 112, 216] },
  { shape: COIN, colour: [152, 160, 176] },
  { shape: CANDLE, colour: [240, 136, 40] },
  { shape: TREE, colour: [40, 136, 152] },
];

/** Two rows of four sprites, of unequal height, on a transparent sheet. */
export function drawSprites(): Promise<Image> {
  const groups = SPRITES.map(({ shape, colour }, index) => {
    const [x, y] = [40 + 76 * (index % 4), 76 + 84 * Math.floor(index / 4)];
    return `<g transform="translate(${x} ${y})" fill="rgb(${colour})">${shape}</g>`;
  });
  return render({ width: 308, height: 172 }, groups.join(''));
}
