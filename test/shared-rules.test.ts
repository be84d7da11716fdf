// Holds every export to the shared rules of docs/api.md.
import { describe, expect, test } from 'vitest';
import * as islets from '../lib/index.js';
import { toGrey, toGreyAsync } from '../lib/io/index.js';
import * as paint from '../lib/paint/index.js';
import { expectCode } from './support/errors.js';
import { generate } from './support/images.js';

const api = { ...islets, ...paint, toGrey, toGreyAsync };
const { above, below, label, threshold, toCocoRle } = islets;

const PLACE = { unit: 'm', transform: [500, 2, 0, 900, 0, -2], crs: 'EPSG:32633' };
const hill = (x, y, atX, atY) => Math.exp(-((x - atX) ** 2 + (y - atY) ** 2) / 30);
const grey = generate({ width: 40, height: 30 }, (x, y) =>
  Math.round(20 + 200 * Math.max(hill(x, y, 10, 10), hill(x, y, 19, 12), 0.9 * hill(x, y, 30, 21))),
);
const withChannels = (image, channels) => ({
  ...image,
  channels,
  data: Uint8Array.from([...image.data].flatMap((value) => Array(channels).fill(value))),
});

/** What each kind of function is given, made from a grey picture. */
const INPUTS = {
  image: (picture) => picture,
  plane: (picture) => picture,
  mask: (picture) => threshold(picture, above(100)),
  // Bands of brightness, so that components touch.
  labeling: (picture) =>
    label({ ...picture, data: picture.data.map((value) => value >> 6) }, { join: 'equal' }),
  // A Labeling, or an image of ids.
  labels: (picture) => INPUTS.labeling(picture),
};
const rgba = (image) => withChannels(threshold(image, above(100)), 4);
const seeds = { object: [{ x: 10, y: 10 }], background: [0] };

// `takes` is the kind of input, `args` gives the arguments before the options, and `needs` the required options.
// `spacing` marks what uses a pixel's size. `own` marks an input that is no picture, or only partly like one.
const FUNCTIONS = {
  label: { takes: 'mask' },
  measure: { takes: 'mask' },
  fromLabels: { takes: 'plane', args: (image) => [image] },
  argmax: { own: true, args: ({ data }) => [{ data, width: 20, height: 30, classes: 2 }] },
  labelGraph: { own: true, args: () => [{ nodeCount: 3, from: Uint32Array.of(0), to: Uint32Array.of(1) }] },
  labelRgba: { own: true, inPlace: true, args: (image) => [rgba(image)] },
  visualizeBlobs: { own: true, inPlace: true, args: (image) => [rgba(image)] },
  collectBlobs: { own: true, args: (image) => [rgba(image)] },
  properties: { takes: 'labeling', spacing: true, args: (found) => [found, ['perimeter', 'euler']] },
  contacts: { takes: 'labeling', spacing: true },
  overlaps: { takes: 'labeling', args: (found) => [found, found] },
  match: { takes: 'labeling', args: (found) => [found, found] },
  outlines: { takes: 'labeling' },
  toCocoRle: { takes: 'labeling' },
  fromCocoRle: { own: true, args: (image) => [toCocoRle(INPUTS.labeling(image))] },
  sieve: { takes: 'labeling', needs: { minArea: 3 } },
  fillLabelHoles: { takes: 'labeling' },
  expandLabels: { takes: 'labeling', spacing: true, args: (found) => [found, 3] },
  blur: { takes: 'plane', spacing: true, args: (image) => [image, 2] },
  subtractBackground: { takes: 'plane', spacing: true, args: (image) => [image, 8] },
  threshold: { takes: 'image', args: (image) => [image, above(100)] },
  otsu: { takes: 'plane' },
  otsuThreshold: { takes: 'plane' },
  sauvola: { takes: 'plane', needs: { window: 9 } },
  hysteresis: { takes: 'plane', args: (image) => [image, 100, 210] },
  dilate: { takes: 'mask', spacing: true, args: (mask) => [mask, 2] },
  erode: { takes: 'mask', spacing: true, args: (mask) => [mask, 2] },
  opening: { takes: 'mask', spacing: true, args: (mask) => [mask, 2] },
  closing: { takes: 'mask', spacing: true, args: (mask) => [mask, 2] },
  fillHoles: { takes: 'mask' },
  distanceTransform: { takes: 'mask', spacing: true },
  borderPixels: { takes: 'plane' },
  surfaceBorderPixels: { own: true, args: (image) => [{ ...image, height: 10, depth: 3 }] },
  gradient: { takes: 'plane' },
  canny: { takes: 'plane' },
  horizon: { takes: 'mask' },
  quadrants: { own: true },
  octants: { own: true, args: (image) => [{ ...image, height: 15, depth: 2 }] },
  mergeParts: { own: true, args: (image) => [islets.quadrants(image)] },
  detectObjects: { takes: 'plane', spacing: true },
  splitTouching: { takes: 'mask', spacing: true },
  watershed: { takes: 'plane' },
  orientedGeodesicStar: { takes: 'plane', needs: seeds },
  minimumSpanningForest: { takes: 'image', args: (image) => [image, 3] },
  background: { takes: 'plane' },
  peaks: { takes: 'plane' },
  persistence: { takes: 'plane' },
  trajectories: { takes: 'plane', needs: { steps: 5 } },
  toGrey: { takes: 'image' },
  colorize: { takes: 'labels' },
  overlay: { takes: 'labels', args: (found) => [{ ...grey, ...found, data: grey.data }, found] },
};

// These do no work on pixels, or do it through the caller's own callbacks or chunks.
const OTHERS =
  `above below between equals nearColor allOf anyOf not Adjacency Component Labeling ComponentScanner
  createComponentStream hoshenKopelman NULL_LABEL EMPTY_BLOB blobFromColor colorFromBlob PROPERTY_NAMES Landscape
  ConvexPeel runtime`.split(/\s+/);

const pixelsOf = (result) => result.labels ?? result.data;
// Without the element type, since luma is not of the image's own.
const contents = (result) =>
  pixelsOf(result) ? [...pixelsOf(result)] : (result.stats ?? result.toSvg?.() ?? result);

const isSameSize = (result) => pixelsOf(result) !== undefined && result.width === grey.width;

function outcome(call) {
  try {
    return contents(call());
  } catch (error) {
    return { code: error.code };
  }
}

test('every export is listed here', () => {
  const twins = Object.keys(FUNCTIONS).flatMap((name) => (FUNCTIONS[name].inPlace ? [] : `${name}Async`));
  expect(Object.keys(api).sort()).toEqual([...Object.keys(FUNCTIONS), ...twins, ...OTHERS].sort());
});

describe.each(Object.entries(FUNCTIONS))('%s', (name, { takes = 'image', args, needs, ...traits }) => {
  const input = INPUTS[takes];
  const call = (given, options, twin = '') => {
    const all = args?.(given) ?? [given];
    return api[name + twin](...all, { ...needs, ...options }) ?? all[0];
  };
  const plain = () => contents(call(input(grey)));
  const when = (applies, title, check) => applies && test(title, check);

  test('takes threads, and refuses an unknown option', () => {
    expect(contents(call(input(grey), { threads: 3 }))).toEqual(plain());
    expectCode(() => call(input(grey), { threads: 'many' }), 'INVALID_TYPE');
    expectCode(() => call(input(grey), { thread: 3 }), 'UNKNOWN_OPTION');
  });

  when(!traits.inPlace, 'has an async twin, which takes a signal', async () => {
    expect(contents(await call(input(grey), {}, 'Async'))).toEqual(plain());
    const aborted = call(input(grey), { signal: AbortSignal.abort() }, 'Async');
    await expect(aborted).rejects.toMatchObject({ name: 'AbortError' });
  });

  if (traits.own) return;

  when(takes === 'mask', 'takes criteria', () => {
    const inverted = { ...grey, data: grey.data.map((value) => 255 - value) };
    expect(contents(call(inverted, { criteria: below(155) }))).toEqual(plain());
  });

  when(takes === 'plane', 'takes a channel', () => {
    const colour = withChannels(grey, 3);
    expect(contents(call(colour, { channel: 'luma' }))).toEqual(plain());
    colour.data = colour.data.map((value, index) => (index % 3 === 1 ? value : index % 251));
    expect(contents(call(colour, { channel: 1 }))).toEqual(plain());
  });

  when(takes === 'labeling', 'says so when given a plain image', () => {
    expectCode(() => call(grey), 'INVALID_TYPE', /Labeling/);
  });

  when(traits.spacing, "takes spacing, in place of the image's own", () => {
    const spacing = [1, 2.5];
    expect(contents(call(input(grey), { spacing }))).toEqual(contents(call(input({ ...grey, spacing }))));
  });

  test('takes a volume of one slice as the image that it is', () => {
    const [flat, slice] = [grey, { ...grey, depth: 1 }].map((picture) => call(input(picture)));
    expect(pixelsOf(slice) ?? slice.count ?? slice.length ?? slice).toEqual(
      pixelsOf(flat) ?? flat.count ?? flat.length ?? flat,
    );
  });

  when(isSameSize(call(input(grey))), 'hands unit and place on to its result', () => {
    expect(call(input({ ...grey, ...PLACE }))).toMatchObject(PLACE);
  });

  when(!takes.startsWith('label'), 'treats nodata as NaN', () => {
    const holding = (value) => ({ ...grey, data: Float32Array.from(grey.data).fill(value, 405, 412) });
    const options = takes === 'mask' ? { criteria: above(100) } : {};
    const run = (picture) => outcome(() => call(picture, options));
    expect(run({ ...holding(9999), nodata: 9999 })).toEqual(run(holding(NaN)));
  });
});

test("what takes one argument serves as the callback of an array's map", () => {
  const found = INPUTS.labeling(grey);
  const first = found.get(1);
  const callbacks = [
    ...['labelGraph', 'collectBlobs', 'octants', 'mergeParts'].map((name) => [
      api[name],
      ...FUNCTIONS[name].args(grey),
    ]),
    [islets.quadrants, grey],
    [found.get.bind(found), 1],
    [found.keepLargest.bind(found), 1],
    [first.crop.bind(first), grey],
  ];
  for (const [callback, item] of callbacks) expect([item].map(callback)).toEqual([callback(item)]);
});
