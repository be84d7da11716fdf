// What a job can take and give. On the way in, each kind is flattened to numbers, booleans and typed arrays.
const { capitalised, quoted } = require('./names.cjs');

/**
 * @typedef {object} Argument
 * @property {string} ts Its TypeScript type.
 * @property {string} cpp Its C++ type.
 * @property {(value: string) => string} flatten The TypeScript that lists what crosses the boundary.
 * @property {string} read The C++ that reads that list from `call`.
 * @property {boolean} [isOptional]
 *
 * @typedef {object} Field
 * @property {string} ts
 * @property {string} cpp
 * @property {boolean} [isOptional]
 * @property {boolean} [isSpread] It stands for several fields of the result.
 *
 * @typedef {object} Job
 * @property {Record<string, Argument>} takes
 * @property {Record<string, Field>} [gives]
 *
 * @typedef {object} Table
 * @property {string} topic Its folder in lib/.
 * @property {string[]} includes The headers of native/core that declare the types it names.
 * @property {Record<string, Job>} jobs
 */

const ELEMENTS = {
  uint8: { ts: 'Uint8Array', cpp: 'uint8_t' },
  int32: { ts: 'Int32Array', cpp: 'int32_t' },
  uint32: { ts: 'Uint32Array', cpp: 'uint32_t' },
  float32: { ts: 'Float32Array', cpp: 'float' },
  float64: { ts: 'Float64Array', cpp: 'double' },
};
/** @typedef {keyof typeof ELEMENTS} Element */

/** @type {(ts: string, cpp: string, read: string, flatten?: Argument['flatten']) => Argument} */
const argument = (ts, cpp, read, flatten = (value) => value) => ({ ts, cpp, read, flatten });

/** @type {(fields: Record<string, Argument | Field>) => string} */
const objectType = (fields) => {
  const members = Object.entries(fields).map(([name, { ts, isOptional }]) => {
    return `${name}${isOptional ? '?' : ''}: ${ts}`;
  });
  return members.length > 0 ? `{ ${members.join('; ')} }` : 'object';
};

/**
 * A C++ struct, filled by the names of its members. List them in its own order.
 * @type {(cpp: string, members: Record<string, Argument>) => Argument}
 */
function struct(cpp, members) {
  const entries = Object.entries(members);
  const read = `${cpp}{${entries.map(([name, member]) => `.${name} = ${member.read}`).join(', ')}}`;
  return argument(objectType(members), cpp, read, (value) =>
    entries.map(([name, member]) => member.flatten(`${value}.${name}`)).join(', '),
  );
}

/**
 * A kind that a function of native/jobs/arguments.h checks, and turns into a type of the core.
 * @type {(cpp: string, convert: string, kind: Argument) => Argument}
 */
const converted = (cpp, convert, kind) => ({ ...kind, cpp, read: `${convert}(${kind.read})` });

/** @type {(kind: Argument) => Argument} */
const optional = ({ ts, cpp, read, flatten }) => ({
  ts,
  cpp: `std::optional<${cpp}>`,
  read: `(call.skipAbsent() ? std::optional<${cpp}>() : std::optional<${cpp}>(${read}))`,
  flatten: (value) => `...(${value} === undefined ? [undefined] : [${flatten(value)}])`,
  isOptional: true,
});

/** @type {(cpp: string, name: string) => string} */
const enumerator = (cpp, name) => `${cpp}::k${capitalised(name)}`;

/**
 * A C++ enum, by name: 'ownColour' is kOwnColour.
 * @type {(cpp: string, names: string[]) => Argument}
 */
const choice = (cpp, names) =>
  argument(
    quoted(names).join(' | '),
    cpp,
    `call.choice({${names.map((name) => enumerator(cpp, name)).join(', ')}})`,
    (value) => `[${quoted(names).join(', ')}].indexOf(${value})`,
  );

/**
 * Any number of an enum's names.
 * @type {(cpp: string, names: string[]) => Argument}
 */
const choices = (cpp, names) =>
  argument(
    `readonly (${quoted(names).join(' | ')})[]`,
    `std::vector<Named<${cpp}>>`,
    `call.choices<${cpp}>({${names.map((name) => `{"${name}", ${enumerator(cpp, name)}}`).join(', ')}})`,
    (value) => `Uint32Array.from(${value}, (name) => [${quoted(names).join(', ')}].indexOf(name))`,
  );

const flag = argument('boolean', 'bool', 'call.flag()');
const number = argument('number', 'double', 'call.number()');
/** @type {(most?: number | string) => Argument} */
const whole = (most = '') => argument('number', 'uint32_t', `call.integer(${most})`);

/** @type {(element: Element) => Argument} */
const array = (element) => {
  const { ts, cpp } = ELEMENTS[element];
  return argument(ts, `std::span<const ${cpp}>`, `call.array<${cpp}>()`);
};
/** @type {(element: Element) => Argument} */
const writableArray = (element) => {
  const { ts, cpp } = ELEMENTS[element];
  return argument(ts, `std::span<${cpp}>`, `call.writableArray<${cpp}>()`);
};

/** @param {string} value */
const flattenShape = (value) => `${value}.width, ${value}.height, ${value}.depth`;
/** @param {string} value */
const flattenImage = (value) => `${value}.data, ${flattenShape(value)}, ${value}.channels ?? 1`;

const image = argument('Image', 'ImageView', 'call.image()', flattenImage);

exports.objectType = objectType;

exports.takes = {
  struct,
  converted,
  optional,
  choice,
  choices,
  flag,
  number,
  whole,
  array,
  writableArray,
  image,
  anyArray: argument('PixelArray', 'ArrayView', 'call.anyArray()'),
  shape: argument('Shape', 'Shape', 'call.shape()', flattenShape),
  // See Call for what work may do with the caller's own memory.
  borrowedArray: argument('PixelArray', 'ArrayView', 'call.borrowArray()'),
  /** @type {(cpp: string) => Argument} */
  handle: (cpp) => argument(`NativeHandle<'${cpp}'>`, `std::shared_ptr<${cpp}>`, `call.object<${cpp}>()`),
  sampleType: choice('SampleType', 'uint8 int8 uint16 int16 uint32 int32 float32 float64'.split(' ')),
  foreground: argument(
    'Foreground',
    'Foreground',
    'readForeground(call)',
    (value) =>
      `${flattenImage(`${value}.image`)}, toProgram(${value}.rule, ${value}.image.channels, ${value}.image.nodata)`,
  ),
  // From checkPlane. Its table must include image/plane.h.
  plane: struct('Plane', {
    image,
    source: argument('number', 'int', 'readSource(call)'),
    nodata: optional(number),
  }),
  spacing: converted('Spacing', 'checkSpacing', struct('Spacing', { x: number, y: number, z: number })),
  neighbourhood: converted(
    'Neighbourhood',
    'toNeighbourhood',
    struct('Neighbours', {
      connectivity: whole(),
      triples: optional(array('int32')),
      wrap: optional(struct('Wrap', { x: flag, y: flag, z: flag })),
    }),
  ),
  join: converted(
    'Join',
    'toJoin',
    struct('JoinRule', {
      kind: choice('Join::Kind', ['foreground', 'equal', 'tolerance']),
      tolerance: number,
    }),
  ),
  // A Labeling will do.
  labelImage: argument(
    'Shape & { data: Uint32Array; count: number }',
    'measure::LabelImage',
    'readLabelImage<measure::LabelImage>(call)',
    (value) => `${value}.data, ${flattenShape(value)}, 1, ${value}.count`,
  ),
};

/** @type {(element: Element) => Field} */
const arrayField = (element) => ({ ts: ELEMENTS[element].ts, cpp: `Array<${ELEMENTS[element].cpp}>` });
/** @type {(field: Field) => Field} */
const optionalField = ({ ts, cpp }) => ({ ts, cpp: `std::optional<${cpp}>`, isOptional: true });
const [wholes, reals] = [optionalField(arrayField('uint32')), optionalField(arrayField('float64'))];

exports.gives = {
  array: arrayField,
  optional: optionalField,
  number: { ts: 'number', cpp: 'Number' },
  anyArray: { ts: 'PixelArray', cpp: 'AnyArray' },
  /** @type {(cpp: string) => Field} */
  handle: (cpp) => ({ ts: `NativeHandle<'${cpp}'>`, cpp: `Handle<${cpp}>` }),
  /**
   * A column under each of the names that the caller chose.
   * @type {(names: string[]) => Field}
   */
  columns: (names) => ({
    ts: `Record<${quoted(names).join(' | ')}, Float64Array>`,
    cpp: 'std::vector<Named<Array<double>>>',
    isSpread: true,
  }),
  /** To spread into a result, for setStatsColumns and statsIn. A short table is packed into one array. */
  stats: {
    ...{ area: wholes, minX: wholes, minY: wholes, minZ: wholes, maxX: wholes, maxY: wholes, maxZ: wholes },
    ...{ centroidX: reals, centroidY: reals, centroidZ: reals, imageColumns: reals, volumeColumns: reals },
  },
};
