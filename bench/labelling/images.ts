import type { Picture } from './contender.js';

/** A number in [0, 1) that depends only on its arguments. */
function hash(seed: number, x: number, y: number, z: number): number {
  let bits = seed ^ Math.imul(x, 0x9e3779b1) ^ Math.imul(y, 0x85ebca77) ^ Math.imul(z, 0xc2b2ae3d);
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

type RowPainter = (row: Uint8Array, y: number, z: number) => void;

function paint(side: number, isVolume: boolean, paintRow: RowPainter): Picture {
  const rows = isVolume ? side * side : side;
  const data = new Uint8Array(rows * side);
  for (let row = 0; row < rows; row++) {
    paintRow(data.subarray(row * side, (row + 1) * side), row % side, Math.floor(row / side));
  }
  return { data, width: side, height: side, ...(isVolume && { depth: side }) };
}

function draw(side: number, isSet: (x: number, y: number) => boolean): Picture {
  return paint(side, false, (row, y) => {
    for (let x = 0; x < side; x++) row[x] = isSet(x, y) ? 255 : 0;
  });
}

/** Squares `grain` pixels wide, of which about `percent` in a hundred are set. */
export function noise(side: number, percent: number, grain: number, isVolume = false): Picture {
  return paint(side, isVolume, (row, y, z) => {
    const [j, k] = [Math.floor(y / grain), Math.floor(z / grain)];
    for (let x = 0; x < side; x++)
      row[x] = hash(percent, Math.floor(x / grain), j, k) < percent / 100 ? 255 : 0;
  });
}

/** Adds a row of random values that lie `cell` pixels apart, interpolated linearly. */
function addOctave(sums: Float64Array, y: number, z: number, cell: number, weight: number): void {
  const [j, k] = [Math.floor(y / cell), Math.floor(z / cell)];
  const mix = (a: number, b: number, at: number): number => a + ((b - a) * (at % cell)) / cell;
  const inSlice = (i: number, slice: number): number =>
    mix(hash(cell, i, j, slice), hash(cell, i, j + 1, slice), y);
  const knot = (i: number): number => weight * mix(inSlice(i, k), inSlice(i, k + 1), z);
  for (let i = 0, left = knot(0); i * cell < sums.length; i++) {
    const right = knot(i + 1);
    const length = Math.min(cell, sums.length - i * cell);
    for (let step = 0; step < length; step++) sums[i * cell + step] += left + ((right - left) * step) / cell;
    left = right;
  }
}

/** Rough-edged shapes about `size` pixels across: a smooth field in [0, 1), turned into bytes by `shade`. */
export function blobs(
  side: number,
  size: number,
  shade: (level: number) => number,
  isVolume = false,
): Picture {
  const levels = new Float64Array(side);
  return paint(side, isVolume, (row, y, z) => {
    levels.fill(0);
    addOctave(levels, y, z, size, 0.75);
    addOctave(levels, y, z, Math.ceil(size / 4), 0.25);
    for (let x = 0; x < side; x++) row[x] = shade(levels[x]);
  });
}

export const checkerboard = (side: number): Picture => draw(side, (x, y) => (x + y) % 2 === 0);

/** One line that winds inwards, a pixel wide and a pixel apart. */
export const spiral = (side: number): Picture =>
  draw(side, (x, y) => {
    const ring = Math.min(x, y, side - 1 - x, side - 1 - y);
    const isCrossing = x === ring && y === ring + 1;
    return (ring % 2 === 0) !== isCrossing;
  });

/** Teeth a pixel wide, which meet only in the last row. */
export const comb = (side: number): Picture => draw(side, (x, y) => x % 2 === 0 || y === side - 1);

/** Flights of single steps that go down to the left, and meet only in the first column and the last row. */
export const staircase = (side: number): Picture =>
  draw(side, (x, y) => (x + y) % 4 < 2 || x === 0 || y === side - 1);

/** A square from the middle of a 2D image, or one made of the image and its reflections if that is too small. */
export function reframed({ data, width, height }: Picture, side: number): Picture {
  const source = (at: number, length: number): number => {
    const folded = (at + Math.max(0, (length - side) >> 1)) % (2 * length);
    return Math.min(folded, 2 * length - 1 - folded);
  };
  const columns = new Uint32Array(side).map((_, x) => source(x, width));
  return paint(side, false, (row, y) => {
    const start = source(y, height) * width;
    for (let x = 0; x < side; x++) row[x] = data[start + columns[x]];
  });
}
