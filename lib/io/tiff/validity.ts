// In place of a nodata value, GDAL may store a page of one bit a pixel that is clear where data is missing.
import type { PixelArray } from '../../image/pixel-array.js';
import type { Raster } from '../raster.js';
import { allocateLike } from '../samples.js';
import { haveOneSize, type Listing } from './series.js';
import { type Directory, SUBFILE } from './tags.js';

export function validityPageOf({ all, pages }: Listing): Directory | undefined {
  if (pages.length > 1) return undefined;
  return all.find(
    (tags) =>
      tags !== pages[0] &&
      tags.subfileType?.[0] === SUBFILE.mask &&
      (tags.channels?.[0] ?? 1) === 1 &&
      haveOneSize([pages[0], tags]),
  );
}

/** Missing floats become NaN. Integers have no such value, and gain an alpha channel. */
export function withValidity(raster: Raster, validity: AsyncIterator<PixelArray>): Raster {
  const { channels, type } = raster;
  const isFloat = type.startsWith('float');
  const step = isFloat ? channels : channels + 1;
  const opaque = type === 'int8' ? 127 : type === 'uint16' ? 65535 : 255;

  async function* samples(): AsyncGenerator<PixelArray> {
    let flags: PixelArray = new Uint8Array();
    let next = 0;
    for await (const stored of raster.samples) {
      const marked = allocateLike(stored, (stored.length / channels) * step);
      for (let from = 0, to = 0; from < stored.length; ) {
        if (next === flags.length) [flags, next] = [(await validity.next()).value, 0];
        const isValid = flags[next++] !== 0;
        for (const end = from + channels; from < end; from++)
          marked[to++] = isValid || !isFloat ? stored[from] : Number.NaN;
        if (!isFloat) marked[to++] = isValid ? opaque : 0;
      }
      yield marked;
    }
  }
  return { ...raster, channels: step, samples: samples() };
}
