// What holds for every function of the topic.
import { describe, expect, test } from 'vitest';
import {
  contacts,
  contactsAsync,
  expandLabels,
  expandLabelsAsync,
  fillLabelHoles,
  fillLabelHolesAsync,
  fromCocoRle,
  fromLabels,
  fromLabelsAsync,
  label,
  outlines,
  outlinesAsync,
  properties,
  propertiesAsync,
  sieve,
  sieveAsync,
  toCocoRle,
  toCocoRleAsync,
} from '../../lib';
import { callBinding } from '../support/binding';
import { expectCode } from '../support/errors';
import { draw, generate, noise } from '../support/images';
import { runNode, scratchProject } from '../support/project.js';
import { sum } from './support';

const NAMES = ['perimeter', 'majorAxis', 'solidity', 'maxFeret', 'holes'];

const plain = (result) =>
  JSON.stringify(result, (_, value) => (ArrayBuffer.isView(value) ? value.join() : value));

describe.each([
  ['properties', properties, propertiesAsync, [NAMES]],
  ['outlines', outlines, outlinesAsync, []],
  ['contacts', contacts, contactsAsync, []],
  ['toCocoRle', toCocoRle, toCocoRleAsync, []],
  ['shared outlines', outlines, outlinesAsync, [], { shared: true, simplify: 1 }],
  ['sieve', sieve, sieveAsync, [], { minArea: 4 }],
  ['fillLabelHoles', fillLabelHoles, fillLabelHolesAsync, []],
  ['expandLabels', expandLabels, expandLabelsAsync, [1]],
])('%s', (_, sync, inBackground, args, settings = {}) => {
  const run = (labeling, options?) => sync(labeling, ...args, { ...settings, ...options });
  const start = (labeling, options?) => inBackground(labeling, ...args, { ...settings, ...options });
  const sample = () => fromLabels(draw('11.2', '1322', '.33.'));

  test('the async form answers for the labels as they were', async () => {
    const labeling = sample();
    const pending = start(labeling);
    labeling.labels.fill(9);
    labeling.values.fill(9);
    expect(plain(await pending)).toBe(plain(run(sample())));
  });

  test('takes threads, and a volume of one slice as the image that it is', () => {
    const slice = fromLabels({ ...draw('11.2', '1322', '.33.'), depth: 1 });
    const essence = (result) => plain(result.labels ?? result.perimeter ?? result);
    expect(essence(run(slice, { threads: 2 }))).toBe(essence(run(sample())));
  });

  test('can be aborted', async () => {
    const controller = new AbortController();
    const pending = start(sample(), { signal: controller.signal });
    controller.abort();
    await expect(pending).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('refuses a plain image, and unknown options', () => {
    expectCode(() => run(draw('#')), 'INVALID_TYPE', /fromLabels/);
    expectCode(() => run(sample(), { colour: 1 }), 'UNKNOWN_OPTION');
  });

  test('notices labels that are overwritten, reused or transferred', () => {
    for (const value of [0, 4, 2 ** 32 - 1]) {
      const labeling = sample();
      labeling.labels.fill(value);
      expectCode(() => run(labeling), 'STALE_LABELS');
    }
    const out = new Uint32Array(1);
    const [older, newer] = [0, 1].map(() => label(draw('#'), { out }));
    expectCode(() => run(older), 'STALE_LABELS');
    structuredClone(out, { transfer: [out.buffer] });
    expectCode(() => run(newer), 'DETACHED');
  });
});

test('fromLabelsAsync answers for the ids as they were', async () => {
  const image = draw('5.7');
  const pending = fromLabelsAsync(image);
  structuredClone(image, { transfer: [image.data.buffer] });
  expect(await pending).toEqual(fromLabels(draw('5.7')));
});

test.each([
  [0, 0],
  [0, 2 ** 31 - 1],
  [2 ** 31 - 1, 0],
  [3, 2],
])('a blank %d × %d image has nothing to report', (width, height) => {
  const blank = fromLabels({ data: new Uint8Array(width * height), width, height });
  expect(properties(blank, NAMES).perimeter).toEqual(Float64Array.of(Number.NaN));
  expect(outlines(blank).toGeoJSON().features).toEqual([]);
  expect(contacts(blank).count).toBe(0);
  expect(toCocoRle(blank)).toEqual([]);
  expect(outlines(blank, { shared: true, simplify: 1 }).count).toBe(0);
  const cleaned = [sieve(blank, { minArea: 2 }), fillLabelHoles(blank), expandLabels(blank, Infinity)];
  for (const { labels } of [...cleaned, fromCocoRle([], { size: [height, width] })])
    expect(labels).toEqual(blank.labels);
  const selected = blank
    .filter(Boolean)
    .removeSmall({ fractionOfPixels: 0.5 })
    .removeSmall({ fractionOfLargest: 0.5 });
  expect(selected.keepLargest().clearBorder().sortBySize().toMask().data).toEqual(
    new Uint8Array(width * height),
  );
});

test('results do not depend on the thread count', () => {
  const labeling = label(noise({ width: 2000, height: 150 }, 0.38, 1));
  const results = (threads) => [
    properties(labeling, NAMES, { threads }),
    outlines(labeling, { threads, simplify: 1 }).toSvg(),
    outlines(labeling, { threads, simplify: 1, shared: true }).toSvg(),
    contacts(expandLabels(labeling, 2, { threads }), { threads }),
    fillLabelHoles(labeling, { threads }).labels,
  ];
  expect(plain(results(5)) === plain(results(1))).toBe(true);
});

describe('many components', () => {
  test('a million specks', () => {
    const specks = label(generate({ width: 2000, height: 2000 }, (x, y) => x % 2 === 0 && y % 2 === 0));
    expect(sum(properties(specks, NAMES).maxFeret.subarray(1))).toBe(1e6);
    expect(outlines(specks).get(1e6).toSvgPath()).toBe('M1998 1998H1999V1999H1998Z');
    expect(specks.removeSmall({ minArea: 2 }).count).toBe(0);
  });

  test('a thousand nested rings', () => {
    const size = 2001;
    const rings = fromLabels(
      generate(
        { width: size, height: size },
        (x, y) => Math.max(Math.abs(x - 1000), Math.abs(y - 1000)),
        Uint16Array,
      ),
    );
    const byRadius = (value) => Float64Array.from({ length: 1001 }, (_, r) => (r ? value(r) : Number.NaN));
    expect(properties(rings, ['perimeter', 'convexArea', 'holes'])).toEqual({
      perimeter: byRadius((r) => 8 * r),
      convexArea: byRadius((r) => (2 * r + 1) ** 2),
      holes: byRadius(() => 1),
    });
    expect(contacts(rings).faces).toEqual(byRadius((r) => 4 * (2 * r + 1)).subarray(1, 1000));
    expect(outlines(rings).get(1000).toSvgPath()).toBe('M0 0H2001V2001H0ZM1 2000H2000V1H1Z');
  });

  test('ids whose two pixels are half a tall image apart', () => {
    const half = 100_000;
    const pairs = fromLabels(generate({ width: 1, height: 2 * half }, (_, y) => 1 + (y % half), Uint32Array));
    const { convexArea, maxFeret } = properties(pairs, ['convexArea', 'maxFeret']);
    expect(new Set([...convexArea.subarray(1), ...maxFeret.subarray(1)])).toEqual(new Set([half + 1]));
  });
});

test('results that would overflow the heap are refused, and the process lives', async () => {
  const program = `
    const { horizon, label, outlines, toCocoRle } = require('islets');
    const image = (width, height, at) => ({ data: new Uint8Array(width * height).map(at), width, height });
    const board = image(1501, 1500, (_, index) => index % 2);
    const specks = label(board, { connectivity: 4 });
    const [many, one] = [outlines(specks), outlines(label(board))];
    const calls = [
      () => many.toGeoJSON(),
      () => many.toJSON(),
      () => many.toSvg(),
      () => one.get(1),
      () => toCocoRle(specks),
      () => toCocoRle(specks, { compressed: true }),
      () => horizon(image(2e6, 2, (_, index) => (index < 2e6 ? 0 : 255))),
    ];
    for (const call of calls) try { call() } catch (error) { console.log(error.code) }
    console.log(many.get(1).toSvgPath());`;
  const { stdout } = await runNode(['--max-old-space-size=64', '-e', program], { cwd: scratchProject() });
  expect(stdout).toBe(`${'ERR_ISLETS_TOO_LARGE\n'.repeat(7)}M1 0H2V1H1Z\n`);
});

test('the binding refuses what does not fit together', () => {
  const labels = [Uint32Array.of(1, 1), 2, 1, undefined, 1];
  const bytes = (width) => [new Uint8Array(width), width, 1, undefined, 1];
  const calls = [
    ['outlines', ...labels, 2 ** 31, 0, false],
    ['outlines', ...bytes(2), 0, 0, false],
    ['outlines', Uint32Array.of(1, 1), 1, 1, 2, 1, 1, 0, false],
    ['cocoRle', Uint32Array.of(1, 1), 1, 1, 2, 1, 1, false],
    ['contacts', ...labels, 1, 1, 1, 1, 4],
    ['properties', ...labels, 1, Number.NaN, 1, 1, Uint32Array.of(0)],
    ['properties', ...labels, 1, 1, 1, 1, Uint32Array.of(99)],
    ['properties', ...labels, 1, 1, 1, 1, Uint32Array.of(20), ...bytes(1), 0, undefined, false],
    ['properties', ...labels, 1, 1, 1, 1, Uint32Array.of(20), ...bytes(2), 1, undefined, false],
    ['sieve', ...labels, 1, Uint8Array.of(0, 1, 2), 1, 4],
    ['sieve', ...labels, 1, undefined, 1, 5],
    ['fillLabelHoles', ...labels, 1, 5, 1],
    ['expandLabels', ...labels, 1, 1, 1, 1, Number.NaN],
    ['fromCocoRle', 2, 1, undefined, Uint32Array.of(2), Uint32Array.of(0, 9), Uint8Array.of(0)],
    ['fromCocoRle', 2, 1, undefined, Uint32Array.of(2), Uint32Array.of(0), Uint8Array.of(0)],
    ['fromLabels', new Uint8Array(2), 1, 1, undefined, 2, 2, undefined],
  ];
  for (const call of calls) expectCode(() => callBinding(...call), 'INVALID_VALUE');
});
