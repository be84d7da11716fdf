/** An image from rows of characters: '.' is 0, '#' is 1, and a digit is itself. */
export function draw(...rows: string[]) {
  const data = Uint8Array.from(rows.join(''), (cell) => (cell === '.' ? 0 : cell === '#' ? 1 : Number(cell)));
  return { data, width: rows[0].length, height: rows.length };
}

/** The inverse of `draw`, for values up to 9. */
export function show({ data, width }) {
  const cells = Array.from(data, (value) => (value === 0 ? '.' : String(value))).join('');
  return cells.match(new RegExp(`.{${width}}`, 'g'));
}

/** A seeded generator of numbers in [0, 1): a Weyl sequence through MurmurHash3's finaliser. */
export function random(seed: number) {
  let state = seed | 0;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** A one-channel image whose pixels are `value(x, y, z)`. */
export function generate(shape, value, ArrayClass = Uint8Array) {
  const { width, height, depth } = shape;
  const data = new ArrayClass(width * height * (depth ?? 1));
  for (let z = 0, index = 0; z < (depth ?? 1); z++) {
    for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) data[index++] = value(x, y, z);
  }
  return depth === undefined ? { data, width, height } : { data, width, height, depth };
}

export function noise(shape, density: number, seed: number) {
  const next = random(seed);
  return generate(shape, () => Number(next() < density));
}

export const ARRAY_CLASSES = [
  Uint8Array,
  Uint8ClampedArray,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
];
