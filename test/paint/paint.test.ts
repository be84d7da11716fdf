import { describe, expect, test } from 'vitest';
import { label } from '../../lib/index.js';
import { colorize, colorizeAsync, overlay, overlayAsync } from '../../lib/paint/index.js';
import { expectCode } from '../support/errors.js';
import { ARRAY_CLASSES, draw, generate, noise, show } from '../support/images.js';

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
    const slices = [0, 1, 2].map((slice) => paint({ numbers: true, boxes: true, outlines: true, slice }));
    expect(slices[0].depth).toBeUndefined();
    const data = Uint8Array.from(slices.flatMap((slice) => [...slice.data]));
    expect(paint({ numbers: true, boxes: true, outlines: true })).toEqual({ ...volume, data, channels: 3 });
  }
});

test('an empty image gives an empty picture', () => {
  const empty = { data: new Uint8Array(), width: 3, height: 0 };
  expect(colorize(empty, { numbers: true })).toEqual({ ...empty, channels: 3 });
  expect(overlay(empty, empty)).toEqual({ ...empty, channels: 3 });
});

describe('boxes', () => {
  test("lie on the outermost pixels of each component's bounds, in its colour", () => {
    const labels = draw('..1....', '.111..2', '11111..', '..1...2');
    const colours = coloursOf(colorize(draw('12')));
    const picture = overlay(
      generate(labels, () => 0),
      labels,
      { boxes: true, outlines: false, opacity: 0 },
    );
    const data = coloursOf(picture).map((colour) => colours.indexOf(colour) + 1);
    expect(show({ data, width: 7 })).toEqual(['11111..', '1...1.2', '1...1.2', '11111.2']);
  });

  test('are asked for with a boolean', () => {
    expectCode(() => colorize(draw('#'), { boxes: 1 }), 'INVALID_TYPE');
  });
});

test.each(ARRAY_CLASSES)('an overlay on %o equals one worked out pixel by pixel', (ArrayClass) => {
  const isFloat = ArrayClass.name.startsWith('Float');
  const opaque = isFloat ? 1 : 256 ** ArrayClass.BYTES_PER_ELEMENT / (ArrayClass.name[0] === 'I' ? 2 : 1) - 1;
  const shape = { width: 331, height: 67 };
  const { width, height } = shape;
  const labeling = label(noise(shape, 0.55, 3), { connectivity: 4 });
  const tints = colorize(labeling).data;
  const at = (x, y) => (x < 0 || y < 0 || x >= width || y >= height ? 0 : labeling.labels[x + y * width]);
  for (const channels of [1, 2, 3, 4]) {
    const data = new ArrayClass(width * height * channels).map((_, i) =>
      i % 7 ? ((i * i) % 301) - 20 : opaque,
    );
    const wanted = tints.map((tint, sample) => {
      const pixel = Math.floor(sample / 3);
      const [x, y] = [pixel % width, Math.floor(pixel / width)];
      const unit = (value) => Math.min(Math.max(value, 0), 1);
      const level = unit((data[pixel * channels + (channels < 3 ? 0 : sample % 3)] + 5) / 205);
      const alpha = channels % 2 ? 1 : unit(data[(pixel + 1) * channels - 1] / opaque);
      const under = Math.min(255, Math.floor(256 * (level * alpha + (1 - alpha) / 2)));
      const own = at(x, y);
      if (own === 0) return under;
      const isInside =
        at(x - 1, y) === own && at(x + 1, y) === own && at(x, y - 1) === own && at(x, y + 1) === own;
      return isInside ? Math.round(tint / 4 + (under * 3) / 4) : tint;
    });
    const picture = overlay({ data, ...shape, channels }, labeling, { range: [-5, 200], opacity: 0.25 });
    expect(Buffer.compare(picture.data, wanted), `${channels} channels`).toBe(0);
  }
});

test('nodata is black in the image, outside its range, and no label', () => {
  const image = { data: Int16Array.of(9999, 10, 20), width: 3, height: 1, nodata: 9999 };
  const labels = { ...image, data: Int16Array.of(0, -1, 0), nodata: -1 };
  expect(coloursOf(overlay(image, labels))).toEqual(['0,0,0', '0,0,0', WHITE]);
  expect(coloursOf(colorize(labels, { background: [255, 255, 255] }))).toEqual([WHITE, WHITE, WHITE]);
});

test('a volume of one slice goes with an image, and the picture keeps the place of either', () => {
  const labels = draw('#.', '.#');
  const place = { unit: 'm', crs: 'EPSG:32633', transform: [0, 2, 0, 9, 0, -2] };
  const image = { ...labels, depth: 1, spacing: [2, 2, 5], ...place };
  expect(overlay(image, labels)).toEqual({ ...overlay(labels, labels), spacing: [2, 2], ...place });
  expect(overlay(labels, image)).toMatchObject({ depth: 1, spacing: [2, 2, 5], ...place });
});

test('the async twins draw the input as it was, on any number of threads', async () => {
  const image = noise({ width: 900, height: 700 }, 0.4, 5);
  const labeling = label(image);
  const marks = { outlines: true, boxes: true };
  const wanted = [
    colorize(labeling, { ...marks, threads: 1 }),
    overlay(image, labeling, { ...marks, threads: 1 }),
  ];
  const options = { ...marks, threads: 3 };
  const pending = [colorizeAsync(labeling, options), overlayAsync(image, labeling, options)];
  image.data.fill(0);
  labeling.labels.fill(0);
  for (const [index, picture] of (await Promise.all(pending)).entries())
    expect(Buffer.compare(picture.data, wanted[index].data)).toBe(0);
  await expect(colorizeAsync(labeling, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/i);
});

test('four channels are the same picture with opaque alpha', () => {
  const image = noise({ width: 70, height: 31 }, 0.4, 2);
  const labeling = label(image);
  for (const paint of [
    (options) => colorize(labeling, { background: [1, 2, 3], ...options }),
    (options) => overlay(image, labeling, options),
  ]) {
    const rgb = paint({});
    const data = new Uint8Array(70 * 31 * 4).map((_, at) => (at % 4 === 3 ? 255 : rgb.data[at - (at >> 2)]));
    expect(paint({ channels: 4 })).toEqual({ ...rgb, data, channels: 4 });
    expectCode(() => paint({ channels: 1 }), 'INVALID_VALUE');
  }
});

test.each([Number.NaN, Infinity, -Infinity])('%d is outside the range of a long row of floats', (value) => {
  const image = generate({ width: 200, height: 1 }, (x) => (x === 50 ? value : (x * 7) % 101), Float32Array);
  const labels = generate(image, () => 0);
  expect(overlay(image, labels)).toEqual(overlay(image, labels, { range: [0, 100] }));
});
