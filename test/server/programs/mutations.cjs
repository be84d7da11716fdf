// Small changes to a job's arguments: most get past its first checks, where wholly random ones would not.
const NUMBERS = [
  0,
  1,
  2,
  3,
  7,
  64,
  255,
  1000,
  -1,
  0.5,
  1e-300,
  2 ** 31 - 1,
  2 ** 32 - 1,
  1e300,
  Infinity,
  -Infinity,
  NaN,
];
const CLASSES = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
];

const SIDES = [0, 1, 1, 2, 3, 65];
const DEPTHS = [undefined, undefined, 0, 1, 3];
const LONGEST = 2 ** 31 - 1;
const VAST_AND_EMPTY = [
  [0, LONGEST],
  [LONGEST, 0],
  [0, LONGEST, LONGEST],
  [LONGEST, 0, LONGEST],
  [LONGEST, LONGEST, 0],
];

function detached() {
  const array = new Uint8Array(8);
  structuredClone(array.buffer, { transfer: [array.buffer] });
  return array;
}

const STRANGERS = [
  undefined,
  null,
  true,
  '1',
  1n,
  Symbol(),
  {},
  [1],
  () => {},
  new BigInt64Array(2),
  detached(),
];

/** `below(n)` gives a random whole number under n. Returns a function that makes one change to a list. */
exports.createMutator = (below) => {
  const pick = (items) => items[below(items.length)];

  function shared(array) {
    const copy = new array.constructor(new SharedArrayBuffer(array.byteLength));
    copy.set(array);
    return copy;
  }

  const arrayChanges = [
    (array) => array.with(below(array.length), pick(NUMBERS)),
    (array) => array.map((value) => (below(4) ? value : pick(NUMBERS))),
    (array) => array.map(() => below(6)),
    (array) => array.slice().fill(pick(NUMBERS)),
    (array) => array.toReversed(),
    (array) => array.slice(below(array.length + 1)),
    (array) => array.constructor.of(...array, 1),
    (array) => pick(CLASSES).from(array),
    shared,
  ];

  function changed(value) {
    if (typeof value === 'boolean') return !value;
    if (typeof value === 'number' && below(2)) return value + pick([-1, 1]);
    const isArray = CLASSES.some((Class) => value instanceof Class) && value.length > 0;
    return isArray ? pick(arrayChanges)(value) : pick(NUMBERS);
  }

  // Gives every image another shape, and data to match.
  function reshaped(args) {
    const [width, height, depth] = below(4) ? [pick(SIDES), pick(SIDES), pick(DEPTHS)] : pick(VAST_AND_EMPTY);
    const result = [...args];
    for (let at = 0; at + 4 < args.length; at++) {
      const [data, oldWidth, oldHeight, oldDepth = 1, channels] = args.slice(at);
      const sizes = [oldWidth, oldHeight, oldDepth, channels];
      if (!CLASSES.some((Class) => data instanceof Class) || !sizes.every(Number.isInteger)) continue;
      if (data.length === 0 || data.length !== sizes.reduce((product, size) => product * size)) continue;
      const samples = new data.constructor(width * height * (depth ?? 1) * Math.abs(channels));
      result.splice(
        at,
        4,
        samples.map((_, index) => data[index % data.length]),
        width,
        height,
        depth,
      );
    }
    return result;
  }

  const changeOne = (args, at) => args.with(at, changed(args[at]));
  const listChanges = [
    ...Array(8).fill(changeOne),
    reshaped,
    reshaped,
    (args, at) => args.with(at, pick(STRANGERS)),
    (args, at) => args.with(at, pick(args)),
    (args, at) => args.toSpliced(at, pick([1, args.length])),
  ];
  return (args) => (args.length > 0 ? pick(listChanges)(args, below(args.length)) : args);
};
