import type { Image } from '../../lib/index.js';
import { uniformNumbers } from '../star-field.js';
import { pixels, render } from './drawing.js';

const SIZE = { width: 440, height: 230 };
const TEXT = [
  'an island is a piece of land with',
  'water on every side and a word is',
  'a row of letters with paper all',
  'around it so both can be found',
  'in the same way',
];
const SCALE = 1.3;
const LEADING = 38;
const LETTER_SPACE = 3.6;
const WORD_SPACE = 9;
/** Each line drops this far for every pixel along it. */
const SKEW = 0.035;

// Each letter's width and strokes. Small letters reach from y = 0 down to the baseline at 8.
const BOWL = 'M0 4a3 4 0 1 0 6 0a3 4 0 1 0-6 0';
const ARCH = 'M0 3a3 3 0 0 1 6 0v5';
const LETTERS: Record<string, [number, string]> = {
  a: [6, `${BOWL}M6 0v8`],
  b: [6, `${BOWL}M0-5v13`],
  c: [5.5, 'M5.5 1.2A3.2 4 0 1 0 5.5 6.8'],
  d: [6, `${BOWL}M6-5v13`],
  e: [6, 'M0 4h6A3 4 0 1 0 5.3 6.6'],
  f: [4, 'M1.5 8V-2q0-3 3-3M0 0h4'],
  h: [6, `M0-5v13${ARCH}`],
  i: [0, 'M0 0v8M0-4v.5'],
  l: [0, 'M0-5v13'],
  m: [10, 'M0 0v8M0 2.5a2.5 2.5 0 0 1 5 0V8M5 2.5a2.5 2.5 0 0 1 5 0V8'],
  n: [6, `M0 0v8${ARCH}`],
  o: [6, BOWL],
  p: [6, `${BOWL}M0 0v13`],
  r: [4, 'M0 0v8M0 3q1-3 4-3'],
  s: [5, 'M4.8 1C3-1-2 1 1 3.5L4 4.7C7 7 2 9 0 7'],
  t: [4, 'M1.5-3v9q0 2 2.5 2M0 0h4'],
  u: [6, 'M6 0v8M0 0v5a3 3 0 0 0 6 0'],
  v: [6, 'M0 0l3 8l3-8'],
  w: [9, 'M0 0l2 8l2.5-7l2.5 7l2-8'],
  y: [6, 'M0 0l3 8M6 0L1 13'],
};

interface Word {
  text: string;
  /** Where its first letter starts, and its last one ends. */
  left: number;
  right: number;
  /** The height of the middle of its first letter. */
  y: number;
  paths: string[];
}

function setLine(line: string, row: number): Word[] {
  const topAt = (x: number) => 26 + row * LEADING + SKEW * x;
  let x = 28;
  return line.split(' ').map((word) => {
    const left = x;
    const paths = [...word].map((letter) => {
      const [width, strokes] = LETTERS[letter];
      const path = `<path transform="translate(${x} ${topAt(x)}) scale(${SCALE})" d="${strokes}"/>`;
      x += SCALE * (width + LETTER_SPACE);
      return path;
    });
    const right = x - SCALE * LETTER_SPACE;
    x += SCALE * WORD_SPACE;
    return { text: word, left, right, y: topAt(left) + 4 * SCALE, paths };
  });
}

/** In reading order. */
export const WORDS: readonly Word[] = TEXT.flatMap(setLine);

/** A skewed page, with dust midway between its lines. The paper at the right is darker than the ink at the left. */
export async function drawPage(): Promise<Image> {
  const next = uniformNumbers(7);
  const dust = Array.from({ length: 45 }, (_, index) => {
    const x = 10 + 420 * next();
    const y = 49.5 + (index % TEXT.length) * LEADING + SKEW * x + next();
    return `<circle cx="${x}" cy="${y}" r="${0.8 + 0.5 * next()}"/>`;
  });
  const letters = WORDS.flatMap(({ paths }) => paths).join('');
  const { data } = await render(
    SIZE,
    `${dust.join('')}<g fill="none" stroke="#000" stroke-width="1.6" stroke-linecap="round" stroke-linejoin="round">${letters}</g>`,
  );
  const greys = pixels(SIZE, (x, y) => {
    const ink = data[4 * (x + SIZE.width * y) + 3] / 255;
    const light = 240 - 165 * (x / SIZE.width) ** 1.5;
    return light * (1 - 0.62 * ink) + 6 * next();
  });
  return { ...SIZE, data: Uint8Array.from(greys) };
}
