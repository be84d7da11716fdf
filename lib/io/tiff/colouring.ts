import type { PixelArray, SampleType } from '../../image/pixel-array.js';
import { unsupported } from '../../support/errors.js';
import { damaged } from '../errors.js';
import type { DecodeSettings } from '../raster.js';
import { allocateLike, applyPalette, greyRamp, heldAs, paletteOf } from '../samples.js';
import { PHOTOMETRIC } from './directory.js';
import type { Page } from './page.js';

/** How a page's stored samples become the image's. */
export interface Colouring {
  channels: number;
  type: SampleType;
  convert(samples: PixelArray): PixelArray;
}

function fromInk(inks: PixelArray, { channels, bits }: Page): PixelArray {
  const full = 2 ** bits - 1;
  const light = allocateLike(inks, (inks.length / channels) * (channels - 1));
  for (let from = 0, to = 0; from < inks.length; from += channels) {
    const unblackened = (full - inks[from + 3]) / full;
    for (let ink = 0; ink < 3; ink++) light[to++] = Math.round((full - inks[from + ink]) * unblackened);
    if (channels > 4) light[to++] = inks[from + 4];
  }
  return light;
}

function fromYCbCr(samples: PixelArray, channels: number): PixelArray {
  const rgb = new Uint8ClampedArray(samples.buffer, samples.byteOffset, samples.length);
  for (let at = 0; at < rgb.length; at += channels) {
    const [luma, blue, red] = [rgb[at], rgb[at + 1] - 128, rgb[at + 2] - 128];
    rgb[at] = luma + 1.402 * red;
    rgb[at + 1] = luma - 0.344136 * blue - 0.714136 * red;
    rgb[at + 2] = luma + 1.772 * blue;
  }
  return samples;
}

export function colouringOf(page: Page, { paletteIndices }: DecodeSettings): Colouring {
  const { channels, bits, photometric, tags } = page;
  const type = heldAs(page.type);
  if (photometric === PHOTOMETRIC.cmyk)
    return { channels: channels - 1, type, convert: (inks) => fromInk(inks, page) };
  if (photometric === PHOTOMETRIC.yCbCr)
    return { channels, type, convert: (samples) => fromYCbCr(samples, channels) };
  if (photometric === PHOTOMETRIC.palette) {
    if (paletteIndices) return { channels, type, convert: (indices) => indices };
    const map = tags.colourMap;
    if (channels > 1 || !page.type.startsWith('uint'))
      throw unsupported('its kind of TIFF palette is not supported');
    if (!map?.length || map.length % 3 !== 0) throw damaged('its TIFF palette is missing');
    // All reds come first, then greens, then blues. They should have 16 bits, but some writers store 8.
    const shift = map.some((sample) => sample > 255) ? 8 : 0;
    const palette = paletteOf(
      Uint8Array.from(map, (_, at) => map[((at % 3) * map.length) / 3 + Math.floor(at / 3)] >> shift),
    );
    return {
      channels: palette.channels,
      type: 'uint8',
      convert: (indices) => applyPalette(indices, palette),
    };
  }
  const isInverted = photometric === PHOTOMETRIC.whiteIsZero && type.startsWith('uint');
  const white = 2 ** bits - 1;
  const convert = (samples: PixelArray): PixelArray => {
    if (isInverted) for (let at = 0; at < samples.length; at += channels) samples[at] = white - samples[at];
    return bits < 8 ? applyPalette(samples, greyRamp(bits)) : samples;
  };
  return { channels, type, convert };
}
