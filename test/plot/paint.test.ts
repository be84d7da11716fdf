import { describe, expect, test } from 'vitest';
import { label } from '../../lib/index.js';
import { colorize, overlay } from '../../lib/plot/labels.js';
import { expectCode } from '../support/errors.js';
import { draw, generate, noise, show } from '../support/images.js';

const WHITE = '255,255,255';

function coloursOf({ data }) {
  return Array.from({ length: data.length / 3 }, (_, pixel) =>
    data.subarray(3 * pixel, 3 * pixel + 3).join(),
  );
}

function whiteIn(picture) {
  return show({ data: coloursOf(picture).map((colour) => Number(colour === WHITE)), width: picture.width });
}

describe('colorize', () => {
  test('gives the first 1,000 labels a colour each, and consecutive ones clearly different colours', () => {
    const picture = colorize(generate({ width: 1001, height: 1 }, (x) => x, Uint32Array));
    expect(new Set([...coloursOf(picture), WHITE]).size).toBe(1002);
    const { data } = picture;
    for (let at = 3; at < data.length; at += 3) {
      expect(Math.hypot(...[0, 1, 2].map((c) => data[at + c] - data[at + c - 3]))).toBeGreaterThan(100);
    }
  });

  test('a colour depends only on the label', () => {
    const [one, , two] = coloursOf(colorize(label(draw('#.#'))));
    const labels = { data: Float64Array.of(2, 0, 1), width: 1, height: 3 };
    expect(coloursOf(colorize(labels, { background: [1, 2, 3] }))).toEqual([two, '1,2,3', one]);
  });

  test('outlines lie inside, along other labels and the border', () => {
    const picture = colorize(draw('111222.', '111222.', '111222.', '.......'), { outlines: true });
    expect(whiteIn(picture)).toEqual(['111111.', '1.11.1.', '111111.', '.......']);
  });

  test('numbers are drawn dot by dot', () => {
    const picture = colorize(
      generate({ width: 13, height: 9 }, () => 17),
      { numbers: true },
    );
    expect(whiteIn(picture)).toEqual([
      '.............',
      '...1...11111.',
      '..11.......1.',
      '...1......1..',
      '...1.....1...',
      '...1.....1...',
      '...1....1....',
      '..111...1....',
      '.............',
    ]);
  });

  test('the number of a ring is on the ring, not in its hole', () => {
    const ring = generate({ width: 99, height: 99 }, (x, y) =>
      Number(Math.abs(Math.hypot(x - 49, y - 49) - 35) < 12),
    );
    const beneath = coloursOf(colorize(ring, { numbers: true, numberScale: 2 })).flatMap((colour, pixel) =>
      colour === WHITE ? [ring.data[pixel]] : [],
    );
    expect(beneath).toEqual(Array(10 * 4).fill(1));
  });

  test('of two numbers that would overlap, the thicker component keeps its own', () => {
    const shape = { width: 20, height: 20 };
    const square = (x, y) => (x > 5 && x < 13 && y > 5 && y < 13 ? 2 : 0);
    const withSpeck = generate(shape, (x, y) => (x === 4 && y === 4 ? 1 : square(x, y)));
    const alone = whiteIn(colorize(generate(shape, square), { numbers: true }));
    expect(alone.join()).toContain('11111');
    expect(whiteIn(colorize(withSpeck, { numbers: true }))).toEqual(alone);
  });

  test.each([-1, 0.5, Number.NaN, 2 ** 32])('refuses the label %d', (value) => {
    expectCode(
      () => colorize({ data: Float64Array.of(value), width: 1, height: 1 }),
      'INVALID_VALUE',
      /whole/,
    );
  });
});

describe('overlay', () => {
  const shown = (data, channels = 1, options = {}) => {
    const shape = { width: data.length / channels, height: 1 };
    return [
      ...overlay(
        { data, channels, ...shape },
        generate(shape, () => 0),
        options,
      ).data,
    ];
  };
  const greys = (...levels) => levels.flatMap((level) => [level, level, level]);

  test('shows bytes as they are, and stretches everything else', () => {
    const bytes = Uint8Array.from({ length: 256 * 3 }, (_, index) => index);
    expect(shown(bytes, 3)).toEqual([...bytes]);
    expect(shown(Uint8Array.of(0, 1))).toEqual(greys(0, 255));
    expect(shown(Int16Array.of(-1000, 0, 3000))).toEqual(greys(0, 64, 255));
    expect(shown(Int16Array.of(-1000, 0, 3000), 1, { range: [-10, 10] })).toEqual(greys(0, 128, 255));
    expect(shown(Uint8Array.of(200, 255, 200, 0), 2)).toEqual(greys(200, 128));
  });

  test('tints the inside and draws the outline in full colour', () => {
    const labels = draw('###.', '###.', '###.');
    const image = generate(labels, () => 100);
    const colour = [...colorize(labels).data.subarray(0, 3)];
    const colours = coloursOf(overlay(image, labels, { opacity: 0.5 }));
    const tint = colour.map((sample) => Math.round((sample + 100) / 2));
    expect(colours.slice(4, 8)).toEqual([colour, tint, colour, [100, 100, 100]].map(String));
    expect(image.data).toEqual(new Uint8Array(12).fill(100));
  });

  test('refuses what makes no sense', () => {
    const image = draw('#.');
    expectCode(() => overlay(image, draw('#')), 'SHAPE_MISMATCH');
    expectCode(() => overlay(image, image, { opacity: 2 }), 'INVALID_VALUE');
    expectCode(() => overlay(image, image, { range: [1, 1] }), 'INVALID_VALUE');
    expectCode(() => overlay(image, image, { slice: 0 }), 'UNSUPPORTED');
    expectCode(() => overlay(image, image, { background: [0, 0, 0] }), 'UNKNOWN_OPTION');
  });
});

test('a volume is drawn as each of its slices would be', () => {
  const volume = noise({ width: 24, height: 20, depth: 3 }, 0.3, 1);
  const labeling = label(volume, { connectivity: 6 });
  for (const paint of [
    (options) => colorize(labeling, options),
    (options) => overlay(volume, labeling, options),
  ]) {
    const slices = [0, 1, 2].map((slice) => paint({ numbers: true, outlines: true, slice }));
    expect(slices[0].depth).toBeUndefined();
    const data = Uint8Array.from(slices.flatMap((slice) => [...slice.data]));
    expect(paint({ numbers: true, outlines: true })).toEqual({ ...volume, data, channels: 3 });
  }
});

test('an empty image gives an empty picture', () => {
  const empty = { data: new Uint8Array(), width: 3, height: 0 };
  expect(colorize(empty, { numbers: true })).toEqual({ ...empty, channels: 3 });
  expect(overlay(empty, empty)).toEqual({ ...empty, channels: 3 });
});
