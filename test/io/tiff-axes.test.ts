import { describe, expect, test } from 'vitest';
import { readImage } from '../../lib/io/index.js';
import { readInput, readScores } from '../../lib/io/read.js';
import { tiff, tiffPages, tiffStack } from './fixtures.js';
import { counting, expectRefusal, samplesOf } from './support.js';

const imageJ = (...settings) => ['ImageJ=1.54', ...settings].join('\n');
const pixels = (z, c, t, more = '', inner = '') =>
  `<Image><Pixels SizeZ="${z}" SizeC="${c}" SizeT="${t}" ${more}>${inner}</Pixels></Image>`;
const ome = (...images) => `<?xml version="1.0"?><OME UUID="here">${images.join('')}</OME>`;
const prefixed = (xml) => xml.replace(/<(\/?)(?=\w)/g, '<$1ome:');
const shaped = (shape, axes?) => JSON.stringify({ shape, axes }).replaceAll(':', ': ');
const notesOf = async (file, options?) => (await readInput(file, 'a', options)).notes.join();

const PIXEL = { width: 1, height: 1, bits: 8 };
const VOLUME = { width: 1, height: 1, depth: 4, channels: 1, data: counting(4) };

describe('pages along one axis', () => {
  test.each([
    imageJ('images=4'),
    imageJ('slices=4'),
    imageJ('slices=9'),
    ome(pixels(4, 1, 1)),
    shaped([1, 4, 1, 1]),
    shaped([4, 1, 1, 1]),
    shaped([4, 1, 1], 'QYX'),
    shaped([4, 7, 7]),
    'shape=(4, 1, 1)',
    'a scan',
  ])('are a volume: %j', async (description) => {
    expect(await readImage(tiffStack(description, 4))).toEqual(VOLUME);
    expect(await notesOf(tiffStack(description, 4))).toBe('');
  });

  test.each([imageJ('frames=4'), ome(pixels(1, 1, 4)), shaped([4, 1, 1], 'TYX')])(
    'of times are a volume, with a note: %j',
    async (description) => {
      const file = tiffStack(description, 4);
      expect(await readImage(file)).toEqual(VOLUME);
      expect(await notesOf(file)).toMatch(/4 times.*option time/);
      expect(await readImage(file, { time: 2 })).toEqual({
        width: 1,
        height: 1,
        channels: 1,
        data: Uint8Array.of(2),
      });
    },
  );

  test.each([
    imageJ('channels=4'),
    ome(pixels(1, 4, 1)),
    prefixed(ome(pixels(1, 4, 1))),
    shaped([4, 1, 1], 'CYX'),
  ])('of channels need a choice: %j', async (description) => {
    const file = tiffStack(description, 4);
    await expectRefusal(readImage(file), 'UNSUPPORTED', /channel \(4\).*option channel.*option volume/);
    await expectRefusal(readImage(file, { channel: 4 }), 'INVALID_VALUE', /4 channels/);
    expect(await samplesOf(file, { channel: 3 })).toEqual([3]);
    expect(await readImage(file, { volume: true })).toEqual(VOLUME);
    expect(await readImage(file, { channel: 'all' })).toMatchObject({ channels: 4, data: counting(4) });
    expect((await readScores(file, 'a')).scores).toMatchObject({ classes: 4, data: counting(4) });
  });

  test.each(['channel', 'time', 'series'])('that has no name are chosen by %s', async (option) => {
    expect(await samplesOf(tiffStack('a scan', 4), { [option]: 2 })).toEqual([2]);
  });
});

describe('pages of 2 times, 3 slices and 2 channels', () => {
  const sizes = ['frames=2', 'slices=3', 'channels=2'];
  const order = (letters) => `DimensionOrder="XY${letters}"`;
  const backwards = [0, 1, 2]
    .map((z) => `<TiffData FirstZ="${z}" IFD="${8 - 4 * z}" PlaneCount="4"/>`)
    .join('');

  test.each([
    [imageJ(...sizes), [6, 8, 10]],
    [imageJ(...sizes, 'order=zct'), [6, 7, 8]],
    [ome(pixels(3, 2, 2, order('CZT'))), [6, 8, 10]],
    [ome(pixels(3, 2, 2, order('ZTC'), '<TiffData/>')), [3, 4, 5]],
    [prefixed(ome(pixels(3, 2, 2, order('TCZ'), backwards))), [9, 5, 1]],
    [shaped([2, 3, 2, 1, 1], 'CZTYX'), [1, 3, 5]],
  ])('%j has time 1 and channel 0 on pages %j', async (description, pages) => {
    const file = tiffStack(description, 12);
    expect(await samplesOf(file, { time: 1, channel: 0 })).toEqual(pages);
    await expectRefusal(
      readImage(file, { volume: true }),
      'UNSUPPORTED',
      /option time and the option channel/,
    );
    await expectRefusal(readImage(file, { channel: 0 }), 'UNSUPPORTED', /time \(2\).*option time/);
  });

  test.each([imageJ(...sizes), ome(pixels(3, 2, 2))])(
    '%j is damaged if some are gone',
    async (description) => {
      await expectRefusal(
        readImage(tiffStack(description, 7), { time: 0, channel: 0 }),
        'DAMAGED_FILE',
        /12 pages/,
      );
      expect(await samplesOf(tiff({ ...PIXEL, width: 2, description }, [0, 1]))).toEqual([0, 1]);
    },
  );
});

test('only the chosen pages are decoded, and only they count towards maxPixels', async () => {
  const file = tiffPages(
    [{ ...PIXEL, compression: 8, description: imageJ('channels=2') }, [1]],
    [PIXEL, [7]],
  );
  await expectRefusal(readImage(file, { channel: 0 }), 'DAMAGED_FILE');
  expect(await samplesOf(file, { channel: 1, maxPixels: 1 })).toEqual([7]);
});

test('the pages of a long ImageJ stack follow the only one that is listed', async () => {
  const first = tiff({ ...PIXEL, width: 2, description: imageJ('images=4', 'slices=4') }, [0, 1]);
  const file = Buffer.concat([first, counting(8).subarray(2)]);
  expect(await readImage(file)).toEqual({ ...VOLUME, width: 2, data: counting(8) });
  await expectRefusal(readImage(file.subarray(0, -1)), 'DAMAGED_FILE', /truncated/);
});

test('pages may share a palette', async () => {
  const page = { ...PIXEL, photometric: 3, colourMap: new Uint16Array(768) };
  const file = tiffPages([page, [0]], ...Array(40).fill([{ ...page, colourMap: [0] }, [0]]));
  const entries = [...file.toString('latin1').matchAll(/@\cA(\cC|\cD)\0/g)].map(({ index }) => index);
  for (const at of entries) file.copy(file, at, entries[0], entries[0] + 12);
  expect((await readImage(file)).depth).toBe(41);
});

describe('separate images', () => {
  test.each([
    ome(pixels(1, 1, 1), pixels(1, 1, 1)),
    ome(pixels(1, 1, 1, '', '<TiffData IFD="0"/>'), pixels(1, 1, 1, '', '<TiffData IFD="1"/>')),
    shaped([1, 1]),
  ])('are not fused unless asked: %j', async (description) => {
    const file = tiffStack(description, 2);
    await expectRefusal(readImage(file), 'UNSUPPORTED', /2 separate images.*option series.*option volume/);
    expect(await samplesOf(file, { series: 1 })).toEqual([1]);
    expect(await readImage(file, { volume: true })).toMatchObject({ depth: 2 });
    await expectRefusal(readImage(file, { series: 2 }), 'INVALID_VALUE', /2 images/);
  });

  test('have names, sizes and scales of their own', async () => {
    const second = pixels(1, 1, 1, 'PhysicalSizeX="2" PhysicalSizeY="3"').replace(
      '<Image',
      '<Image Name="A&amp;B & é"',
    );
    const description = ome(pixels(2, 1, 1), second);
    const file = tiffPages([{ ...PIXEL, description }, [0]], [PIXEL, [1]], [{ ...PIXEL, width: 2 }, [2, 3]]);
    expect(await samplesOf(file, { series: 0 })).toEqual([0, 1]);
    expect(await readImage(file, { series: 'A&B & é' })).toMatchObject({
      width: 2,
      spacing: [2, 3],
      unit: 'µm',
    });
    await expectRefusal(readImage(file, { series: 'C' }), 'INVALID_VALUE', /1 is "A&B & é" \(1, 2\)/);
  });

  test('are pages of different sizes, but not thumbnails', async () => {
    const wide = [{ ...PIXEL, width: 2 }, [2, 3]];
    await expectRefusal(readImage(tiffPages([PIXEL, [1]], wide)), 'UNSUPPORTED', /option series$/);
    expect(await samplesOf(tiffPages([PIXEL, [1]], wide), { series: 1 })).toEqual([2, 3]);
    expect(await samplesOf(tiffPages([{ ...PIXEL, subfileType: 1 }, [1]], wide))).toEqual([2, 3]);
  });

  test('one of a set of OME files gives its own planes', async () => {
    const run = (channel, file) =>
      `<TiffData FirstC="${channel}" IFD="0" PlaneCount="4"><UUID>${file}</UUID></TiffData>`;
    const file = tiffStack(ome(pixels(4, 2, 1, '', run(0, 'there') + run(1, 'here'))), 4);
    expect(await readImage(file)).toEqual(VOLUME);
    expect(await notesOf(file)).toMatch(/set of OME files/);
  });
});

describe('four planes that tifffile called colours', () => {
  const tags = { ...PIXEL, width: 2, channels: 4, photometric: 2, planar: 2, extraSamples: 2 };
  const planes = (axes?) =>
    tiff({ ...tags, description: shaped([4, 1, 2], axes) }, [0, 1], [2, 3], [4, 5], [6, 7]);

  test('are colours, with a note', async () => {
    expect(await samplesOf(planes())).toEqual([0, 2, 4, 6, 1, 3, 5, 7]);
    expect(await notesOf(planes())).toMatch(/option volume/);
  });

  test('are slices or channels if the description or an option says so', async () => {
    const volume = { ...VOLUME, width: 2, data: counting(8) };
    expect(await readImage(planes(), { volume: true })).toEqual(volume);
    expect(await readImage(planes('ZYX'))).toEqual(volume);
    await expectRefusal(readImage(planes('CYX')), 'UNSUPPORTED', /option channel/);
    const { image, isChannelTaken } = await readInput(planes(), 'a', { channel: 1, keepColours: true });
    expect([isChannelTaken, ...image.data]).toEqual([true, 2, 3]);
  });
});

test.each([
  [imageJ('slices=2', 'unit=um', 'spacing=3'), [0.5, 0.25, 3], 'µm'],
  [imageJ('slices=2', 'unit=\\u00B5m', 'spacing=-3'), [0.5, 0.25, 3], 'µm'],
  [imageJ('slices=2', 'unit=nm', 'yunit=micron', 'zunit=mm', 'spacing=3'), [0.5, 250, 3e6], 'nm'],
  [imageJ('slices=2', 'unit=pixel'), [0.5, 0.25, 1], undefined],
  [imageJ('slices=2'), undefined, undefined],
  [ome(pixels(2, 1, 1, 'PhysicalSizeX="0.5" PhysicalSizeY="0.5"')), [0.5, 0.5, 1], 'µm'],
  [
    ome(
      pixels(
        2,
        1,
        1,
        "PhysicalSizeX='500' PhysicalSizeXUnit='nm' PhysicalSizeY='1' PhysicalSizeYUnit='&#181;m' PhysicalSizeZ='2'",
      ),
    ),
    [500, 1000, 2000],
    'nm',
  ],
  ['{"shape":[2,1,1],"spacing":[1,1,2.5]}', [1, 1, 2.5], undefined],
])('%j has the spacing %j', async (description, spacing, unit) => {
  const image = await readImage(tiffStack(description, 2, { xResolution: [2, 1], yResolution: [4, 1] }));
  expect([image.spacing, image.unit]).toEqual([spacing, unit]);
});
