import sharp from 'sharp';
import { expect, test } from 'vitest';
import { isPictureName } from '../../lib/io/file-names.js';
import { readImage } from '../../lib/io/index.js';
import { readInput } from '../../lib/io/read.js';
import { npy, png } from './fixtures.js';
import { expectRefusal, readStreamed } from './support.js';

const grey = () => sharp({ create: { width: 4, height: 4, channels: 3, background: '#808080' } });

test.each([
  ['DICOM', `${'\0'.repeat(128)}DICM`],
  ['HEIC', '\0\0\0\x18ftypheic\0\0\0\0mif1heic'],
  ['MetaImage', 'ObjectType = Image\nNDims = 3\n'],
  ['PDF', '%PDF-1.7\n'],
  ['SVG', '<?xml version="1.0"?>\n<!-- drawn -->\n<svg xmlns="http://www.w3.org/2000/svg"/>'],
  ['JPEG 2000', '\0\0\0\fjP  \r\n\x87\n'],
  ['JPEG 2000', '\xff\x4f\xff\x51'],
])('%s is named, with a way to convert it', (name, head) =>
  expectRefusal(
    readImage(Buffer.from(head, 'latin1')),
    'UNKNOWN_FORMAT',
    new RegExp(`is ${name}, which is not read\\. .*: .`),
  ),
);

test('a pickle in a .npy is named', () =>
  expectRefusal(readImage(npy('|O', '', Uint8Array.of(128))), 'UNSUPPORTED', /pickle.*numpy\.save/));

test('pictures that cannot be read are still known by their names', () => {
  expect(['a.DCM', 'a.heic', 'a.nii.gz', 'a.npz', 'a.txt', 'png'].filter(isPictureName)).toEqual([
    'a.DCM',
    'a.heic',
    'a.nii.gz',
    'a.npz',
  ]);
});

test.each([
  ['avif', { effort: 0 }, true],
  ['jpeg', {}, true],
  ['tiff', { compression: 'jpeg' }, true],
  ['webp', {}, true],
  ['webp', { lossless: true }, false],
  ['png', {}, false],
])('%s with %j is read, and is lossy: %s', async (format, options, isLossy) => {
  const reading = await readInput(await grey().toFormat(format, options).toBuffer(), 'a');
  expect(reading).toMatchObject({ isLossy, image: { width: 4, height: 4, channels: 3 } });
  expect(Math.max(...reading.image.data.map((sample) => Math.abs(sample - 128)))).toBeLessThan(3);
});

test('a clear colour with more bits than its PNG has counts by its low ones, whole and streamed', async () => {
  const file = png({ width: 2, height: 1, bits: 1, tRNS: [0, 255], rows: [[0b0100_0000]] });
  for (const read of [readImage, readStreamed])
    expect([...(await read(file)).data]).toEqual([0, 255, 255, 0]);
});

test('a palette picture can be read again for its indices, even from a pipe', async () => {
  async function* pipe() {
    yield png({ width: 2, height: 1, colourType: 3, PLTE: [0, 0, 0, 128, 0, 0], rows: [[1, 0]] });
  }
  const { image, hasPalette, readIndices } = await readInput(pipe(), 'a');
  expect([hasPalette, ...image.data]).toEqual([true, 128, 0, 0, 0, 0, 0]);
  expect([...(await readIndices()).data]).toEqual([1, 0]);
});
