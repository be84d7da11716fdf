// What the selections share, and those that read values, on both back ends.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { label as nativeLabel } from '../../lib';
import { label as pureLabel } from '../../lib/pure';
import { expectCode } from '../support/errors';
import { ARRAY_CLASSES, draw, generate, noise, random, show } from '../support/images';
import { expectSameArray, expectSameLabeling, LABELLERS, onEveryKernel } from './support';

/** Each method, with its arguments before the options, and the options that it needs. */
const METHODS = [
  ['filter', [(one) => one.label % 3]],
  ['removeSmall', [], { minArea: 2 }],
  ['keepLargest', [5], { perValue: true }],
  ['clearBorder', []],
  ['sortBySize', []],
  ['sort', ['reading']],
  ['sort', [(a, b) => b.centroid.x - a.centroid.x]],
  ['toMask', []],
  ['toValues', []],
].map(([name, args, options = {}]) => ({ name, args, options }));

function classMap(shape, seed, ArrayClass = Uint8Array, channels = 1) {
  const next = random(seed);
  const length = shape.width * shape.height * (shape.depth ?? 1) * channels;
  const levels = channels === 1 ? [0, 4, 256, -3] : [0, 4];
  const data = new ArrayClass(length).map(() => levels[Math.floor(next() * levels.length)]);
  return { data, ...shape, channels };
}

const classMaps = fc
  .tuple(
    fc.constantFrom({ width: 13, height: 9 }, { width: 5, height: 4, depth: 4 }),
    fc.integer(),
    fc.constantFrom(...ARRAY_CLASSES),
    fc.constantFrom(1, 1, 3, 4),
  )
  .map((args) => classMap(...args));

/** The old label of each component of a selection. */
const originsOf = (selected, all) => [...selected].map((one) => all.labels[one.pixels()[0]]);

describe.each(LABELLERS)('in $name', ({ label }) => {
  const byValue = (image, options = {}) => label(image, { join: 'equal', ...options });

  test('keepLargest keeps the largest of all, or of each value', () => {
    fc.assert(
      fc.property(classMaps, fc.nat(12), fc.boolean(), (image, k, perValue) => {
        const all = byValue(image);
        const beats = (rival, one) =>
          (!perValue || String(rival.value) === String(one.value)) &&
          (rival.area - one.area || one.label - rival.label) > 0;
        const rows = [...all];
        const wanted = rows.filter((one) => rows.filter((rival) => beats(rival, one)).length < k);
        expect(originsOf(all.keepLargest(k, { perValue }), all)).toEqual(wanted.map((one) => one.label));
      }),
      { numRuns: 60 },
    );
  });

  test('toValues gives the image back, without what was dropped', () => {
    fc.assert(
      fc.property(classMaps, (image) => {
        const kept = byValue(image).removeSmall({ minArea: 2 }).sortBySize();
        const { data, channels = 1 } = kept.toValues();
        expect([channels, data.BYTES_PER_ELEMENT]).toEqual([image.channels, image.data.BYTES_PER_ELEMENT]);
        expectSameArray(
          data,
          image.data.map((sample, index) => (kept.labels[Math.floor(index / channels)] ? sample : 0)),
        );
      }),
      { numRuns: 40 },
    );
  });

  test("sort orders as an array's sort does", () => {
    fc.assert(
      fc.property(classMaps, (image) => {
        const all = byValue(image);
        const compare = (a, b) => b.bounds.left - a.bounds.left;
        expect(originsOf(all.sort(compare), all)).toEqual([...all].sort(compare).map((one) => one.label));
      }),
      { numRuns: 30 },
    );
  });

  describe.each(METHODS)('$name', ({ name, args, options }) => {
    const place = { spacing: [2, 3], unit: 'm', transform: [5, 2, 0, 9, 0, -3], crs: 'EPSG:32633' };
    const small = { ...classMap({ width: 13, height: 9 }, 1), ...place };
    // More components than an async call chooses among at once.
    const crowded = classMap({ width: 200, height: 190 }, 2, Int16Array);

    test('keeps the place, takes threads and refuses all else', () => {
      const all = byValue(small);
      expect(all[name](...args, { ...options, threads: 2 })).toMatchObject(place);
      expectCode(() => all[name](...args, { ...options, mask: small }), 'UNKNOWN_OPTION', /mask/);
      expectCode(() => all[name](...args, { ...options, threads: 0 }), 'INVALID_VALUE', /threads/);
      expectCode(() => all[name](...args, 'fast'), 'INVALID_TYPE', /options/);
    });

    test('works on an image with no pixels', () => {
      const none = byValue({ data: new Uint8Array(0), width: 0, height: 3 });
      expect(none[name](...args, options).data).toHaveLength(0);
    });

    test.each([
      ['few components', small, true],
      ['no table yet', small, false],
      ['many components', crowded, true],
    ])('has an async twin, which sees the labels as they were: %s', async (_, image, stats) => {
      const wanted = byValue(image, { connectivity: 4 })[name](...args, options);
      const all = byValue(image, { connectivity: 4, stats });
      const pending = all[`${name}Async`](...args, options);
      all.labels.fill(0);
      const result = await pending;
      expectSameArray(result.data, wanted.data);
      if (wanted.stats) expectSameLabeling(result, wanted);
    });

    test('rejects bad options and an aborted signal', async () => {
      const start = (more) => byValue(small)[`${name}Async`](...args, { ...options, ...more });
      await expect(start({ mask: small })).rejects.toMatchObject({ code: 'ERR_ISLETS_UNKNOWN_OPTION' });
      await expect(start({ signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'ABORT_ERR' });
    });
  });

  test('an abort stops a choice that is under way', async () => {
    const controller = new AbortController();
    const all = label(noise({ width: 400, height: 400 }, 0.2, 1));
    const pending = all.filterAsync(() => controller.abort(), { signal: controller.signal });
    await expect(pending).rejects.toMatchObject({ code: 'ABORT_ERR' });
  });

  test('what needs values says how to get them', () => {
    const plain = label(draw('#.#'));
    expectCode(() => plain.toValues(), 'UNSUPPORTED', /join: 'equal'/);
    expectCode(() => plain.keepLargest(1, { perValue: true }), 'UNSUPPORTED', /join: 'equal'/);
  });

  test('callbacks that cannot mean what they say are refused', () => {
    const two = label(draw('#.##'));
    expectCode(() => two.filter(async () => false), 'INVALID_TYPE', /Promise/);
    expectCode(() => two.sort((a, b) => a.area > b.area), 'INVALID_TYPE', /comparator/);
    expectCode(() => two.sort((a, b) => a.value - b.value), 'INVALID_VALUE', /NaN/);
    expectCode(() => two.sort('size'), 'INVALID_VALUE', /reading/);
    expectCode(() => two.sort(), 'INVALID_TYPE', /reading/);
  });

  test('no method of a result ignores an argument', () => {
    const image = draw('#.##');
    const all = label(image);
    const one = all.get(1);
    const calls = [
      () => all.get(1, 0),
      () => all.largest(3),
      () => all.at(0, 0, 0, 1),
      () => one.pixels({ coordinates: true }),
      () => one.mask({ padding: 1 }),
      () => one.crop(image, { padding: 1 }),
    ];
    for (const call of calls) expectCode(call, 'UNKNOWN_OPTION');
  });

  test('a volume of one slice is also an image', () => {
    const image = draw('#...', '..#.', '....');
    const slice = label({ ...image, depth: 1 });
    expect(show(slice.clearBorder())).toEqual(['....', '..1.', '....']);
    expect(slice.at(2, 1)).toMatchObject({ label: 2, touchesBorder: false });
    expect(slice.get(2).crop(image)).toEqual({ data: Uint8Array.of(1), width: 1, height: 1, channels: 1 });
  });
});

test.each([
  { width: 4099, height: 7 },
  { width: 1, height: 9000 },
  { width: 63, height: 40, depth: 9 },
])('every kernel and number of threads recounts alike: %o', (shape) => {
  const next = random(3);
  const image = generate(shape, (x, y) => ((x >> 6) + (y >> 4)) % 3 === 0 || next() < 0.02);
  const wanted = pureLabel(image).removeSmall({ minArea: 3 });
  onEveryKernel(() => {
    for (const threads of [1, 3])
      expectSameLabeling(nativeLabel(image, { stats: false }).removeSmall({ minArea: 3, threads }), wanted);
  });
});
