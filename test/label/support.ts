import fc from 'fast-check';
import { expect } from 'vitest';
import { Adjacency, above, allOf, anyOf, below, between, label, nearColor, not, runtime } from '../../lib';
import { addon } from '../../lib/host/load';
import { label as pureLabel } from '../../lib/pure';
import { ARRAY_CLASSES, random } from '../support/images';

/** Runs `body` on each kernel, as on a machine with this many cores. */
export function onEveryKernel(body, threads = 4) {
  const usual = runtime();
  try {
    usual.kernels.forEach((kernel, index) => {
      addon.configure(index, threads);
      body(kernel);
    });
  } finally {
    addon.configure(usual.kernels.indexOf(usual.kernel), usual.threads);
  }
}

/** For `describe.each`. */
export const LABELLERS = [
  { name: 'islets', label },
  { name: 'islets/pure', label: pureLabel },
];

/** `toEqual` is too slow for long arrays. */
export function expectSameArray(actual, wanted, name = 'array') {
  if (actual.length !== wanted.length) expect(actual.length, `${name}.length`).toBe(wanted.length);
  for (let index = 0; index < wanted.length; index++) {
    if (!Object.is(actual[index], wanted[index]))
      expect(actual[index], `${name}[${index}]`).toBe(wanted[index]);
  }
}

export function expectSameTable(actual, wanted, name = 'result') {
  expectSameArray([actual.count], [wanted.count], `${name}.count`);
  expectSameArray(Object.keys(actual.stats).sort(), Object.keys(wanted.stats).sort(), `${name}'s columns`);
  for (const column in wanted.stats)
    expectSameArray(actual.stats[column], wanted.stats[column], `${name}.${column}`);
  expectSameArray(actual.values ?? [], wanted.values ?? [], `${name}.values`);
}

export function expectSameLabeling(actual, wanted, name = 'result') {
  expectSameArray(actual.labels, wanted.labels, `${name}.labels`);
  expectSameTable(actual, wanted, name);
}

const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const whole = (min, max) => fc.integer({ min, max });

/** Values at which some element type ends, or rounds. */
export const EDGE_VALUES = [
  ...[0, -0, 1, -1, 0.1, Math.fround(0.1), 0.5, 127, 128, -128, 255, 256, 32767, -32768, 65535],
  ...[2 ** 24 + 1, 2 ** 31 - 1, -(2 ** 31), 2 ** 32 - 1, 5e-324, 1e-45, 3.5e38, 1e308, Infinity, -Infinity],
];

export function rules(channels, levels) {
  const names = ['mean', 'luma', ...(channels % 2 === 0 ? ['alpha'] : [])];
  const options = fc.record({ channel: optional(fc.constantFrom(...names, ...Array(channels).keys())) });
  const tests = [
    fc.tuple(levels, options).map((args) => above(...args)),
    fc.tuple(levels, options).map((args) => below(...args)),
    fc.tuple(levels, levels, options).map(([a, b, rest]) => between(Math.min(a, b), Math.max(a, b), rest)),
  ];
  if (channels >= 3) {
    const level = levels.filter(Number.isFinite);
    tests.push(
      fc.tuple(fc.tuple(level, level, level), levels.map(Math.abs)).map((args) => nearColor(...args)),
    );
  }
  const combined = (part) =>
    fc.oneof(
      part,
      part.map(not),
      fc.array(part, { maxLength: 3 }).map((parts) => allOf(...parts)),
      fc.array(part, { maxLength: 3 }).map((parts) => anyOf(...parts)),
    );
  const test = fc.oneof(...tests);
  return fc.oneof(test, combined(combined(test)));
}

function adjacencies(dimensions) {
  const offset = (reach) => fc.tuple(...[reach, 3, 2].slice(0, dimensions).map((most) => whole(-most, most)));
  return fc.oneof(
    fc.constantFrom(0, 1, 1.5, 1.9, 2, 2.3).map(dimensions === 2 ? Adjacency.circular : Adjacency.spheric),
    fc.array(offset(3), { minLength: 1, maxLength: 6 }).map(Adjacency.fromOffsets),
    fc.array(offset(140), { minLength: 1, maxLength: 3 }).map(Adjacency.fromOffsets),
  );
}

/** Pixels from a palette, which often repeat the one to the left or above, so that runs and regions form. */
export function patches({ Samples, palette, channels, cohesion, seed, ...shape }) {
  const next = random(seed);
  const pixels = shape.width * shape.height * (shape.depth ?? 1);
  const data = new Samples(pixels * channels);
  for (let index = 0; index < pixels; index++) {
    const copied = next() < cohesion ? index - (next() < 0.7 ? 1 : shape.width) : -1;
    for (let c = 0; c < channels; c++) {
      data[index * channels + c] =
        copied >= 0 ? data[copied * channels + c] : palette[Math.floor(next() * palette.length)];
    }
  }
  return { data, ...shape, channels };
}

/** A recipe for `patches`, and options for `label`. */
export function problems(dimensions, channels) {
  const width = fc.oneof(whole(1, 12), whole(62, 66), whole(120, 140));
  const small = fc.constantFrom(0, 0, 1, 2, 3, 5);
  const level = fc.oneof({ arbitrary: small, weight: 5 }, fc.constantFrom(...EDGE_VALUES));
  const sample = fc.oneof({ arbitrary: level, weight: 15 }, fc.constant(Number.NaN));
  const axes = [...'xyz'].slice(0, dimensions).map((axis) => [axis, fc.boolean()]);
  return fc.record({
    recipe: fc.record({
      width,
      ...(dimensions === 2 ? { height: whole(1, 20) } : { height: whole(1, 5), depth: whole(1, 6) }),
      channels: fc.constant(channels),
      Samples: fc.constantFrom(...ARRAY_CLASSES),
      palette: fc.array(sample, { minLength: 1, maxLength: 3 }).map((others) => [0, ...others]),
      cohesion: fc.constantFrom(0, 0.5, 0.9),
      seed: fc.nat(),
    }),
    options: fc.record({
      criteria: optional(rules(channels, level)),
      connectivity: fc.oneof(
        fc.constantFrom(...(dimensions === 2 ? [4, 8] : [6, 18, 26])),
        adjacencies(dimensions),
      ),
      join: fc.oneof(
        fc.constantFrom('foreground', 'equal'),
        fc.constant('foreground'),
        fc.record({ tolerance: level.map(Math.abs) }),
      ),
      wrap: optional(fc.oneof(fc.boolean(), fc.record(Object.fromEntries(axes)))),
    }),
  });
}

export const DIMENSIONS_AND_CHANNELS = [2, 3].flatMap((dimensions) =>
  [1, 2, 3, 4].map((channels) => ({ dimensions, channels })),
);

/** A labelling's components as a scanner numbers them: by last row or slice, then by first pixel. */
export function inStreamOrder(labeling) {
  const end = ({ bounds }) => (bounds.depth ? bounds.front + bounds.depth : bounds.top + bounds.height);
  return [...labeling]
    .sort((a, b) => end(a) - end(b))
    .map((component, place) => ({ ...component, label: place + 1 }));
}
