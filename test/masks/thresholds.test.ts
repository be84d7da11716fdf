import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  above,
  between,
  hysteresis,
  label,
  nearColor,
  not,
  otsu,
  otsuThreshold,
  sauvola,
  threshold,
} from '../../lib';
import { draw, generate, random, show } from '../support/images.js';
import {
  cube,
  hysteresisModel,
  images,
  indexAt,
  moved,
  overlap,
  positionOf,
  sidesOf,
  sum,
} from './mask-models.js';

const row = (data, channels = 1) => ({ data, width: data.length / channels, height: 1, channels });

describe('threshold', () => {
  test('keeps a range, both ends included', () => {
    fc.assert(
      fc.property(images(10), fc.nat(9), fc.nat(9), (image, low, span) => {
        const expected = Uint8Array.from(image.data, (value) => value >= low && value <= low + span);
        expect(threshold(image, between(low, low + span))).toEqual({ ...image, data: expected });
      }),
    );
  });

  test('takes the other criteria, a predicate, or none', () => {
    const colours = row(Uint8Array.of(250, 0, 0, 0, 0, 0, 0, 0, 250), 3);
    expect(show(threshold(colours, nearColor([255, 0, 0], 10)))).toEqual(['1..']);
    expect(show(threshold(colours, not(above(0, { channel: 2 }))))).toEqual(['11.']);
    expect(show(threshold(colours, (index) => index === 1))).toEqual(['.1.']);
    expect(show(threshold(colours))).toEqual(['1.1']);
  });

  test('leaves NaN out, as label does', () => {
    expect(show(threshold(row(Float32Array.of(1, Number.NaN)), above(0)))).toEqual(['1.']);
  });
});

describe('hysteresis', () => {
  test('keeps weak pixels only where they lead to a strong one', () => {
    expect(show(hysteresis(draw('5...33', '.3.2.3', '..3..4'), 3, 5))).toEqual([
      '1.....',
      '.1....',
      '..1...',
    ]);
  });

  test('equals a flood fill', () => {
    fc.assert(
      fc.property(images(30), fc.nat(29), fc.nat(12), (image, lower, gap) => {
        expect(hysteresis(image, lower, lower + gap).data).toEqual(
          hysteresisModel(image, lower, lower + gap),
        );
      }),
    );
  });
});

/** Tries every split of whole numbers, in exact arithmetic. */
function bestSplit(values: number[]) {
  const levels = [...new Set(values)].sort((a, b) => a - b);
  let best = { level: levels[0], top: -1n, bottom: 1n };
  for (const level of levels.slice(0, -1)) {
    const classes = [values.filter((value) => value <= level), values.filter((value) => value > level)];
    const [n0, n1] = classes.map(({ length }) => BigInt(length));
    const [s0, s1] = classes.map((members) => BigInt(sum(members)));
    const score = { level, top: (s0 * n1 - s1 * n0) ** 2n, bottom: n0 * n1 };
    if (score.top * best.bottom > best.top * score.bottom) best = score;
  }
  return best.level;
}

describe("Otsu's method", () => {
  const sized = { minLength: 1, maxLength: 40 };

  test('finds the best split of integers, and the lowest of equals', () => {
    const arrays = fc.oneof(
      ...[fc.uint8Array, fc.int8Array, fc.uint16Array, fc.int16Array].map((make) => make(sized)),
      fc.uint8Array({ ...sized, max: 4 }),
      fc.int32Array({ ...sized, min: -(2 ** 31), max: 5 - 2 ** 31 }),
      fc.int8Array(sized).map((bytes) => Int32Array.from(bytes, (byte) => byte * 16_000_001)),
      fc.uint8Array(sized).map((bytes) => Uint32Array.from(bytes, (byte) => byte * 16_843_009)),
    );
    fc.assert(
      fc.property(arrays, (data) => {
        const expected = bestSplit([...data]);
        expect(otsuThreshold(row(data))).toBe(expected);
        expect(otsu(row(data)).data).toEqual(Uint8Array.from(data, (value) => value > expected));
      }),
      { numRuns: 500 },
    );
  });

  test('counts only the known pixels inside the mask, as if the others were not there', () => {
    fc.assert(
      fc.property(
        images(100),
        fc.constantFrom(undefined, 0),
        fc.option(fc.integer()),
        (image, nodata, seed) => {
          const next = random(seed ?? 0);
          const mask = seed === null ? undefined : generate(image, () => next() < 0.5);
          const counts = (value, index) => value !== nodata && mask?.data[index] !== 0;
          const expected = otsuThreshold(row(image.data.filter(counts)));
          expect(otsuThreshold({ ...image, nodata }, { mask })).toBe(expected);
          expect(otsu({ ...image, nodata }, { mask }).data).toEqual(
            Uint8Array.from(image.data, (value, index) => counts(value, index) && value > expected),
          );
        },
      ),
    );
  });

  test('skips NaN, and infinity outside the mask', () => {
    expect(show(otsu(row(Float32Array.of(1, 2, Number.NaN, 8, 9))))).toEqual(['...11']);
    expect(show(otsu(row(Float64Array.of(1, Infinity, 8)), { mask: draw('#.#') }))).toEqual(['..1']);
    expect(otsuThreshold(row(Float32Array.of(Number.NaN)))).toBe(0);
  });

  test.each([Uint8Array, Int8Array, Uint16Array, Int16Array])(
    'counts large images of %o exactly',
    (ArrayClass) => {
      const next = random(3);
      const data = new ArrayClass(2 * 70_001).map(() => (next() * 9 - 3) * 17);
      const expected = [0, 1].map((channel) => otsuThreshold(row(Int32Array.from(data), 2), { channel }));
      expect(otsuThreshold(row(data, 2), { threads: 3 })).toEqual(expected);
    },
  );

  test('by luma, picks what above does', () => {
    const next = random(2);
    const colours = row(
      new Uint8Array(600).map(() => 256 * next()),
      3,
    );
    const level = otsuThreshold(colours, { channel: 'luma' });
    const lumas = new Float64Array(200).map(
      (_, i) => sum([299, 587, 114].map((weight, c) => weight * colours.data[3 * i + c])) / 1000,
    );
    expect(level).toBe(otsuThreshold(row(lumas)));
    expect(otsu(colours, { channel: 'luma' })).toEqual(threshold(colours, above(level)));
  });

  test('bins floats, and gives the largest value of the dark class', () => {
    fc.assert(
      fc.property(fc.constantFrom(Float32Array, Float64Array), fc.integer(), (ArrayClass, seed) => {
        const next = random(seed);
        const values = [...ArrayClass.from({ length: 60 }, () => Math.floor(next() * 9) - 4 + next() / 500)];
        const least = Math.min(...values);
        const bins = values.map((value) =>
          Math.floor((value - least) / ((Math.max(...values) - least) / 10000)),
        );
        const split = bestSplit(bins);
        const expected = Math.max(...values.filter((_, index) => bins[index] <= split));
        expect(otsuThreshold(row(ArrayClass.from(values)))).toBe(expected);
      }),
    );
  });

  test('splits 1 from 2, and finds nothing in a constant image', () => {
    expect(otsuThreshold(draw('1221'))).toBe(1);
    for (const data of [Uint8Array.of(7, 7), Float64Array.of(-0.3, -0.3)]) {
      expect(otsuThreshold(row(data))).toBe(data[0]);
      expect(show(otsu(row(data)))).toEqual(['..']);
    }
  });

  test('treats each channel by itself', () => {
    const image = row(Uint8Array.of(1, 90, 5, 2, 20, 5, 9, 10, 5), 3);
    expect(otsuThreshold(image)).toEqual([2, 20, 5]);
    expect(otsuThreshold(image, { channel: 1 })).toBe(20);
    expect(otsu(image)).toEqual(row(Uint8Array.of(0, 1, 0, 0, 0, 0, 1, 0, 0), 3));
  });

  test('leaves an opaque canvas opaque, so that its mask can be labelled', () => {
    const data = Uint8ClampedArray.from([200, 10, 200].flatMap((grey) => [grey, grey, grey, 255]));
    expect(label(otsu({ data, width: 3, height: 1 })).count).toBe(2);
    expect([...otsu(row(Uint8Array.of(9, 3, 1, 200), 2)).data]).toEqual([1, 0, 0, 1]);
  });
});

function mirror(at, side) {
  if (side === 1) return 0;
  return at < 0 ? mirror(-at, side) : at >= side ? mirror(2 * side - 2 - at, side) : at;
}

describe('sauvola', () => {
  test('equals its formula over a mirrored window, even one larger than the image', () => {
    fc.assert(
      fc.property(images(120), fc.nat(4), fc.constantFrom(0.2, 0.47, -0.13), (image, radius, k) => {
        const window = cube(image, radius);
        const sides = sidesOf(image);
        const expected = Uint8Array.from(image.data, (value, index) => {
          const centre = positionOf(image, index);
          const values = window.map((offset) => {
            const position = moved(centre, offset).map((at, axis) => mirror(at, sides[axis]));
            return image.data[indexAt(image, position)];
          });
          const mean = sum(values) / values.length;
          const deviation = Math.sqrt(sum(values.map((other) => (other - mean) ** 2)) / values.length);
          return value > mean * (1 + k * (deviation / 61.3 - 1));
        });
        expect(sauvola(image, { window: 2 * radius + 1, k, range: 61.3 }).data).toEqual(expected);
      }),
      { numRuns: 60 },
    );
  });

  const page = { width: 120, height: 60 };
  const isPaper = (x, y) => x % 9 > 1 && y % 13 > 0;
  const lit = (x, y) => Math.round((40 + 1.7 * x) * (isPaper(x, y) ? 1 : 0.4));

  test('reads an unevenly lit page that defeats one threshold', () => {
    const paper = generate(page, isPaper).data;
    expect(sauvola(generate(page, lit)).data).toEqual(paper);
    expect(overlap(otsu(generate(page, lit)).data, paper)).toBeLessThan(0.7);
  });

  test("scales its default range to the element type's", () => {
    const next = random(1);
    const bytes = generate(page, () => next() * 256);
    const words = { ...page, data: Uint16Array.from(bytes.data, (value) => value * 257) };
    const floats = { ...page, data: Float64Array.from(bytes.data, (value) => value / 127.5) };
    for (const image of [bytes, words, floats])
      expect(sauvola(image)).toEqual(sauvola(bytes, { range: 127.5 }));
  });

  test('lets one huge float affect only the windows that hold it', () => {
    const image = generate(page, lit, Float64Array);
    const lowerHalf = () => sauvola(image, { range: 128 }).data.subarray(image.data.length / 2);
    const before = lowerHalf();
    image.data[0] = 1e30;
    expect(lowerHalf()).toEqual(before);
  });

  test('takes the largest window', () => {
    expect(show(sauvola(draw('19', '91'), { window: 2 ** 31 - 1 }))).toEqual(['.1', '1.']);
  });
});

test("Otsu's threshold of a large image of bytes, at an odd address, is that of wider samples", () => {
  const shape = { width: 1025, height: 1027 };
  const next = random(6);
  const data = new Uint8Array(1025 * 1027 + 1).map((_, at) => (at % 2 ? 90 : 256) * next() ** 2).subarray(1);
  const wanted = otsuThreshold({ ...shape, data: new Int32Array(data) });
  for (const threads of [1, 2]) expect(otsuThreshold({ ...shape, data }, { threads })).toBe(wanted);
  // The last pixel has no partner, and alone makes the dark class.
  data.fill(9).fill(4, -1);
  expect(otsuThreshold({ ...shape, data }, { threads: 1 })).toBe(4);
});

test("criteria choose among the pixels of otsu's mask", () => {
  const image = row(Uint8Array.of(10, 20, 200, 210));
  const mask = row(Uint8Array.of(1, 1, 2, 2));
  expect(otsuThreshold(image, { mask })).toBe(20);
  for (const criteria of [above(1), (index, { data }) => data[index] > 1]) {
    expect(otsuThreshold(image, { mask, criteria })).toBe(200);
    expect(show(otsu(image, { mask, criteria }))).toEqual(['...1']);
  }
});
