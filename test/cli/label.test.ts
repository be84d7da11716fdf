import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { label, PROPERTY_NAMES, properties } from '../../lib/index.js';
import { readImage } from '../../lib/io/index.js';
import { overlay } from '../../lib/plot/index.js';
import { tiffStack } from '../io/fixtures.js';
import { draw, generate, noise, show } from '../support/images.js';
import { areas, folderWith, islets, json, SHAPES, succeed } from './support.js';

const row = (samples, channels = 1) => ({
  data: samples,
  width: samples.length / channels,
  height: 1,
  channels,
});

describe('the foreground', () => {
  test.each([
    [['--above', 20], [2]],
    [['--below', -5], [1]],
    [['--between', '-5,20'], [3]],
    [
      ['--between', '-5,20', '--invert'],
      [1, 2],
    ],
    [['--otsu'], [2]],
    [['--otsu', '--invert'], [4]],
  ])('%j leaves NaN out', async (flags, expected) => {
    const path = await folderWith({ 'a.npy': row(Float32Array.of(-9, -5, 0, 20, 90, 95, Number.NaN)) });
    expect(await areas('label', path('a.npy'), ...flags)).toEqual(expected);
  });

  const square = (inside, outside) =>
    generate(
      { width: 8, height: 8 },
      (x, y) => (x > 0 && x < 7 && y > 0 && y < 7 ? inside : outside) + (x % 2),
    );
  const twoColours = row(Uint8Array.of(18, 48, 75, 250, 240, 220, 18, 48, 75), 3);

  test.each([
    ['a mask', SHAPES, [8, 1, 2], /non-zero pixels \(it is a mask\)/],
    ['a mask with a set border', draw('###', '#.#', '###'), [8], /mask/],
    ['an empty mask', draw('..'), [], /mask/],
    ['a black cut-out', row(Uint8Array.of(0, 255, 0, 9, 200, 0, 0, 255), 2), [2, 1], /alpha above 0/],
    ['an opaque picture', row(Uint8Array.of(9, 255, 200, 255, 8, 255), 2), [1], /above 9 .*Otsu/],
    ['bright on dark', square(200, 10), [36], /above 11 .*border is dark/],
    ['dark on bright', square(10, 200), [36], /up to 11 .*border is bright/],
    ['a colour whose grey rounds down', twoColours, [1], /above 42\.5/],
    ['infinity and NaN', row(Float64Array.of(1, 2, Infinity, 9, Number.NaN, 1)), [2], /above 2 /],
  ])('is chosen for %s, and told', async (_, image, expected, note) => {
    const path = await folderWith({ 'a.npy': image });
    const { stdout, stderr } = await succeed(['label', path('a.npy'), '--json']);
    expect(JSON.parse(stdout).components.map(({ area }) => area)).toEqual(expected);
    expect(stderr).toMatch(note);
    expect((await succeed(['label', path('a.npy'), '--quiet'])).stderr).toBe('');
  });

  test('can be one channel', async () => {
    const path = await folderWith({ 'a.png': row(Uint8Array.of(9, 0, 0, 9, 7, 0, 0, 0, 5), 3) });
    expect(await areas('label', path('a.png'), '--channel', 'red')).toEqual([2]);
    expect(await areas('label', path('a.png'), '--channel', 1, '--above', 0)).toEqual([1]);
    expect(await islets(['label', path('a.png'), '--alpha'])).toMatchObject({ status: 1, stdout: '' });
  });

  test('is the ink with --sauvola', async () => {
    const path = await folderWith({
      'a.png': row(Uint8Array.of(60, 20, 70, 80, 100, 120, 150, 180, 200, 90, 220)),
    });
    const { components } = await json('label', path('a.png'), '--sauvola', '--sauvola-window', 3);
    expect(components.map(({ centroid }) => centroid.x)).toEqual([1, 9]);
  });
});

describe('components', () => {
  test.each([
    [
      ['--min-area', 2],
      [8, 2],
    ],
    [
      ['--largest', 2, '--clear-border'],
      [8, 1],
    ],
    [['--sort-by-size'], [8, 2, 1]],
    [['--fill-holes'], [9, 1, 2]],
  ])('%j', async (flags, expected) => {
    const path = await folderWith({ 'a.png': SHAPES });
    expect(await areas('label', path('a.png'), ...flags)).toEqual(expected);
  });

  test('a hole needs a wall that is connected', async () => {
    const path = await folderWith({ 'a.png': draw('.#.', '#.#', '.#.') });
    expect(await areas('label', path('a.png'), '--fill-holes')).toEqual([5]);
    expect(await areas('label', path('a.png'), '--fill-holes', '-c', 4)).toEqual([1, 1, 1, 1]);
  });

  test('--join compares the values of every non-zero pixel', async () => {
    const path = await folderWith({ 'a.png': draw('1129.9') });
    const { components } = await json('label', path('a.png'), '--join', 'equal');
    expect(components.map(({ value }) => value)).toEqual([1, 2, 9, 9]);
    expect(await areas('label', path('a.png'), '--join', 1)).toEqual([3, 1, 1]);
  });

  test("properties are the library's, and area stays the pixel count", async () => {
    const image = { ...SHAPES, spacing: [2, 3] };
    const path = await folderWith({ 'a.tif': image });
    const [first] = (await json('label', path('a.tif'), '-p', 'all')).components;
    const names = PROPERTY_NAMES.filter((name) => name in first && name !== 'area');
    const columns = properties(label(image), names, { intensity: image });
    expect(names).toEqual(expect.arrayContaining(['holes', 'mean', 'maxFeret']));
    for (const name of names) expect(first[name], name).toBe(columns[name][1]);
    expect(first).toMatchObject({ area: 8, physicalArea: 48 });
  });

  test.each([
    [['-c', 6], /2D image, so --connectivity must be 4 or 8/],
    [['-p', 'volume'], /no property volume/],
    [['--max-pixels', 44], /more than --max-pixels/],
  ])('%j fails for an image that it does not suit', async (flags, message) => {
    const path = await folderWith({ 'a.png': SHAPES });
    const { status, stderr } = await islets(['label', path('a.png'), ...flags]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  });
});

describe('files written', () => {
  test('show the components that are printed', async () => {
    const path = await folderWith({ 'a.png': SHAPES });
    const outputs = ['--labels', path('new/l.TIF'), '--overlay', path('o.png'), '--crops', path('crops')];
    await succeed(['label', path('a.png'), '--min-area', 2, ...outputs]);
    const kept = label(SHAPES).removeSmall({ minArea: 2 });
    expect((await readImage(path('new/l.TIF'))).data).toEqual(kept.labels);
    expect((await readImage(path('o.png'))).data).toEqual(overlay(SHAPES, kept).data);
    expect(readdirSync(path('crops'))).toEqual(['a-1.png', 'a-2.png']);
    expect(show(await readImage(path('crops/a-1.png')))).toEqual(['111', '1.1', '111']);
  });

  test('a crop keeps its background, unless that can be transparent', async () => {
    const ink = draw('9999', '9.99', '99.9', '9999');
    const sprite = { data: Uint8Array.of(5, 255, 7, 0, 7, 0, 5, 255), width: 2, height: 2, channels: 2 };
    const path = await folderWith({ 'ink.png': ink, 'sprite.png': sprite });
    await succeed(['label', path('ink.png'), '--below', 5, '--crops', path()]);
    await succeed(['label', path('sprite.png'), '--crops', path()]);
    expect(show(await readImage(path('ink-1.png')))).toEqual(['.9', '9.']);
    expect([...(await readImage(path('sprite-1.png'))).data]).toEqual([5, 255, 0, 0, 0, 0, 5, 255]);
  });

  test('a volume gives aligned labels, a slice as PNG, and TIFF crops', async () => {
    const volume = generate({ width: 6, height: 5, depth: 4 }, (x, y, z) =>
      x > 3 && y > 1 && z > 1 ? x + y + z : 0,
    );
    const path = await folderWith({ 'v.nii': volume });
    const SFORM_CODE = 254;
    const X_ORIGIN = 292;
    const scan = readFileSync(path('v.nii'));
    scan.writeInt16LE(1, SFORM_CODE);
    scan.writeFloatLE(-90, X_ORIGIN);
    writeFileSync(path('v.nii'), scan);

    const outputs = ['--labels', path('l.nii'), '--overlay', path('o.png'), '--crops', path()];
    const { stderr } = await succeed(['label', path('v.nii'), '--above', 0, ...outputs]);
    expect(readFileSync(path('l.nii')).readFloatLE(X_ORIGIN)).toBe(-90);
    expect(stderr).toMatch(/slice 2 of 0 to 3/);
    expect((await readImage(path('o.png'))).data).toEqual(overlay(volume, label(volume), { slice: 2 }).data);
    const crop = generate({ width: 2, height: 3, depth: 2 }, (x, y, z) => x + y + z + 8);
    expect(await readImage(path('v-1.tif'))).toMatchObject(crop);
  });
});

describe('--stream', () => {
  const unnumbered = ({ components, ...rest }) => ({
    ...rest,
    components: components.map(({ label: _, ...fields }) => JSON.stringify(fields)).sort(),
  });

  test('finds what the whole image gives, from raw samples cut anywhere', async () => {
    const side = fc.integer({ min: 1, max: 12 });
    const shapes = fc.record({ width: side, height: side, depth: fc.option(side, { nil: undefined }) });
    const choices = fc.subarray([['--min-area', 2], ['--clear-border'], ['--join', 'equal'], ['--invert']]);
    const property = fc.asyncProperty(
      shapes,
      fc.nat(),
      fc.nat(),
      choices,
      async (shape, seed, cut, flags) => {
        const bytes = Buffer.from(
          Uint16Array.from(noise(shape, 0.2, seed).data, (bit) => bit * 256).buffer,
        ).swap16();
        const size = Object.values(shape).filter(Boolean).join('x');
        const args = [
          'label',
          '-',
          '--json',
          '--raw',
          size,
          '--raw-type',
          'uint16',
          '--raw-big-endian',
          '--above',
          255,
        ];
        const at = cut % bytes.length;
        const [whole, streamed] = await Promise.all(
          [[], ['--stream']].map(async (mode) => {
            const stdin = [bytes.subarray(0, at), bytes.subarray(at)];
            return JSON.parse((await succeed([...args, ...flags.flat(), ...mode], { stdin })).stdout);
          }),
        );
        expect(unnumbered(streamed)).toEqual(unnumbered(whole));
        expect(streamed.components.map(({ label }) => label)).toEqual(
          whole.components.map(({ label }) => label),
        );
      },
    );
    await fc.assert(property, { numRuns: 25 });
  });

  test('keeps the largest of a file', async () => {
    const path = await folderWith({ 'a.png': noise({ width: 600, height: 400 }, 0.3, 1) });
    const args = ['label', path('a.png'), '--largest', 5, '--sort-by-size'];
    expect(await areas(...args, '--stream')).toEqual(await areas(...args));
  });

  test('takes an image with no pixels', async () => {
    const path = await folderWith({ 'a.npy': { data: new Uint8Array(), width: 0, height: 3 } });
    expect([await areas('label', path('a.npy')), await areas('label', path('a.npy'), '--stream')]).toEqual([
      [],
      [],
    ]);
  });

  test.each([
    [5, /truncated/],
    [7, /take 6 bytes, but it has more/],
  ])('refuses %i raw bytes where 6 were promised, and prints no valid JSON', async (length, message) => {
    const args = ['label', '-', '--raw', '3x2', '--stream', '--json'];
    const { status, stdout, stderr } = await islets(args, { stdin: [Buffer.alloc(length, 1)] });
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(() => JSON.parse(stdout)).toThrow();
  });
});

test.each([[[]], [['--stream']]])('a TIFF of channel pages asks for --volume, with %j', async (mode) => {
  const file = (await folderWith({}))('a.tif');
  writeFileSync(file, tiffStack('ImageJ=1.54\nimages=3\nchannels=3', 3));
  expect((await islets(['label', file, ...mode])).stderr).toMatch(/--volume/);
  expect(await areas('label', file, '--volume', '--above', 0, ...mode)).toEqual([2]);
});
