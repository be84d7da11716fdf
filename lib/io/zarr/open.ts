import { pixelCount } from '../../image/image.js';
import { ARRAY_CLASSES, allocate, type PixelArray } from '../../image/pixel-array.js';
import { checkPixelLimit, type Raster } from '../raster.js';
import { heldAs } from '../samples.js';
import type { DecodeSettings } from '../settings.js';
import { checkLocation } from './location.js';
import { openStore } from './open-store.js';
import { readBox } from './read-box.js';
import { chunkSidesOf, findVolume, sidesOf, type Triple } from './volume.js';

/** Opens a Zarr for `readImage`. Its samples come a layer of chunks at a time. */
export async function openZarr(path: string, settings: DecodeSettings): Promise<Raster> {
  const store = openStore(checkLocation('file', path));
  const volume = await findVolume(store, settings);
  checkPixelLimit(volume, settings);
  const { width, height, depth, channels, spacing, unit } = volume;
  const type = heldAs(volume.array.type);
  const whole = sidesOf(volume);
  const axis = whole[0] > 1 ? 0 : 1;
  const step = chunkSidesOf(volume)[axis];

  async function* layers(): AsyncGenerator<PixelArray> {
    for (let first = 0; first < whole[axis] && pixelCount(volume) > 0; first += step) {
      const origin = [0, 0, 0].with(axis, first) as Triple;
      const sides = whole.with(axis, Math.min(step, whole[axis] - first)) as Triple;
      const samples = allocate(ARRAY_CLASSES[type], sides[0] * sides[1] * sides[2] * channels);
      await readBox(store, volume, { origin, sides }, samples);
      yield samples;
    }
  }
  return { width, height, depth, channels, type, spacing, unit, samples: layers() };
}
