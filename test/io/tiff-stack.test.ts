import { expect, test } from 'vitest';
import { readImage } from '../../lib/io/index.js';
import { tiffStack } from './fixtures.js';
import { expectRefusal } from './support.js';

const imageJ = (...settings) => ['ImageJ=1.54', 'images=4', ...settings].join('\n');
const ome = (z, c, t) => `<OME><Pixels SizeZ="${z}" SizeC="${c}" SizeT="${t}"/></OME>`;
const VOLUME = { width: 1, height: 1, depth: 4, channels: 1, data: Uint8Array.of(0, 1, 2, 3) };

test.each([
  imageJ(),
  imageJ('slices=4'),
  imageJ('frames=4'),
  ome(4, 1, 1),
  '{"shape": [1, 4, 1, 1]}',
  'a scan',
])('pages along one axis are a volume: %j', async (description) => {
  expect(await readImage(tiffStack(description, 4))).toEqual(VOLUME);
});

test.each([imageJ('channels=4'), ome(1, 4, 1)])(
  'channel pages are a volume on request: %j',
  async (description) => {
    const file = tiffStack(description, 4);
    await expectRefusal(readImage(file), 'UNSUPPORTED', /marked as channels.*option volume/);
    expect(await readImage(file, { volume: true })).toEqual(VOLUME);
  },
);

test.each([
  imageJ('channels=2', 'slices=2'),
  imageJ('slices=2', 'frames=2'),
  ome(2, 2, 1),
  '{"shape": [2, 2, 1, 1]}',
])('pages along two axes are refused: %j', async (description) => {
  await expectRefusal(readImage(tiffStack(description, 4), { volume: true }), 'UNSUPPORTED', /pages mix/);
});
