import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromLabels, label } from '../../lib';
import { draw, generate, random } from '../support/images';

/** Sorts boxes of [left, top, width, height], turned about the page's middle, and gives their places in the list. */
function readingOf(boxes, degrees = 0) {
  const [sin, cos] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  const margin = degrees === 0 ? 0 : 100;
  const width = 2 * margin + Math.max(...boxes.map((box) => box[0] + box[2]));
  const height = 2 * margin + Math.max(...boxes.map((box) => box[1] + box[3]));
  const data = new Uint16Array(width * height);
  boxes.forEach(([left, top, across, down], place) => {
    for (let y = top + margin - height / 2, row = 0; row < down; y++, row++) {
      for (let x = left + margin - width / 2, column = 0; column < across; x++, column++) {
        data[Math.round(width / 2 + x * cos - y * sin) + width * Math.round(height / 2 + x * sin + y * cos)] =
          place + 1;
      }
    }
  });
  return [...fromLabels({ data, width, height }).sort('reading')].map(({ value }) => value - 1);
}

function expectInOrder(boxes, degrees = 0) {
  expect(readingOf(boxes, degrees)).toEqual([...boxes.keys()]);
}

function wholes(seed) {
  const next = random(seed);
  return (least, most) => least + Math.floor(next() * (most - least + 1));
}

test.each([
  ['tops', () => 0],
  ['middles', (room) => room >> 1],
  ['bottoms', (room) => room],
])('sprites of unequal height, aligned by their %s', (_, offsetIn) => {
  fc.assert(
    fc.property(fc.integer(), fc.nat(6), (seed, gutter) => {
      const between = wholes(seed);
      const boxes = [];
      for (let rows = between(1, 6), top = 0; rows > 0; rows--) {
        const heights = Array.from({ length: between(1, 9) }, () => between(3, 40));
        const tallest = Math.max(...heights);
        let left = between(0, 20);
        for (const height of heights) {
          boxes.push([left, top + offsetIn(tallest - height), between(3, 30), height]);
          left += boxes.at(-1)[2] + between(1, 12);
        }
        top += tallest + gutter;
      }
      expectInOrder(boxes);
    }),
    { numRuns: 150 },
  );
});

test('sprites that lie anywhere in their cells, and fill over half of them', () => {
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const between = wholes(seed);
      const columns = between(2, 8);
      const boxes = Array.from({ length: between(2, 40) }, (_, cell) => {
        const [width, height] = [between(6, 30), between(18, 31)];
        const [left, top] = [32 * (cell % columns), 32 * Math.floor(cell / columns)];
        return [left + between(0, 31 - width), top + between(0, 31 - height), width, height];
      });
      expectInOrder(boxes);
    }),
    { numRuns: 150 },
  );
});

/** Ragged lines of boxes, some with an ascender or a descender. */
function page(seed, { widths, gap, pitch }) {
  const between = wholes(seed);
  const boxes = [];
  for (let line = 0; line < 12; line++) {
    const end = between(0, 3) === 0 ? between(30, 600) : 600;
    for (let left = between(0, 3) === 0 ? 25 : 0; left < end; left += boxes.at(-1)[2] + gap) {
      const [up, down] = [4 * between(0, 1), between(0, 3) === 0 ? 4 : 0];
      boxes.push([left, 4 + line * pitch - up, between(...widths), 9 + up + down]);
    }
  }
  return boxes;
}

test.each([
  ['words', { widths: [10, 70], gap: 7, pitch: 22 }],
  ['tightly set words', { widths: [10, 70], gap: 7, pitch: 17 }],
  ['letters', { widths: [4, 10], gap: 3, pitch: 20 }],
])('a skewed page of %s', (_, setting) => {
  fc.assert(
    fc.property(fc.integer(), fc.integer({ min: -65, max: 65 }), (seed, tenths) => {
      expectInOrder(page(seed, setting), tenths / 10);
    }),
    { numRuns: 30 },
  );
});

test.each([-3, 2])('a table whose columns are far apart, skewed by %d°', (degrees) => {
  expectInOrder(
    Array.from({ length: 24 }, (_, cell) => [400 * (cell % 3), 20 * Math.floor(cell / 3), 40, 10]),
    degrees,
  );
});

test('two components do not make a skewed line', () => {
  expectInOrder([
    [300, 0, 10, 10],
    [0, 12, 10, 10],
  ]);
});

/** A line of letters 10 high on this baseline, with an ascender first. */
const letters = (left, baseline, count) =>
  Array.from({ length: count }, (_, place) => [
    left + 10 * place,
    baseline - (place ? 10 : 15),
    7,
    place ? 10 : 15,
  ]);

test('dots and commas stay in their lines', () => {
  const line = (baseline) => [
    ...letters(0, baseline, 3),
    [30, baseline - 15, 3, 3],
    [30, baseline - 10, 3, 10],
    [36, baseline - 2, 3, 6],
    ...letters(45, baseline, 3),
  ];
  expectInOrder([...line(15), ...line(35), ...line(55)]);
});

test('a drop capital, a picture and a frame go to the first line that they span', () => {
  const [first, second, third, fourth] = [20, 40, 60, 80].map((baseline) => letters(50, baseline, 9));
  expectInOrder([[5, 5, 35, 55], ...first, ...second, ...third, ...fourth]);
  expectInOrder([...first, ...second, [150, 25, 90, 60], ...third, ...fourth]);
  expectInOrder([[0, 0, 200, 90], ...first, ...second, ...third, ...fourth]);
});

test('scattered components still go from top to bottom', () => {
  const between = wholes(5);
  const boxes = Array.from({ length: 400 }, () => [between(0, 900), between(0, 900), 8, 8]);
  const tops = readingOf(boxes).map((place) => boxes[place][1]);
  expect(Math.max(...tops.map((top, place) => top - Math.min(...tops.slice(place))))).toBeLessThan(40);
});

test('single pixels are read in raster order', () => {
  const grid = label(draw('#.#.#', '.....', '.#.#.', '.....', '#...#'));
  expect(grid.sort('reading').labels).toEqual(grid.labels);
});

test('a volume is read in layers', () => {
  const ids = generate({ width: 30, height: 20, depth: 20 }, (x, y, z) => {
    const id = 1 + Math.floor(x / 10) + 3 * Math.floor(y / 10) + 6 * Math.floor(z / 10);
    return [x, y, z].every((at) => Math.abs((at % 10) - 5) <= 1 + ((id * 2) % 3)) ? id : 0;
  });
  expect([...label(ids, { join: 'equal' }).sort('reading').values]).toEqual([...Array(13).keys()]);
});
