// How a page's stored samples become the image's.
import type { PixelArray, SampleType } from '../../image/pixel-array.js';
import { unsupported } from '../../support/errors.js';
import { damaged } from '../errors.js';
import {
  allocateLike,
  applyPalette,
  greyRamp,
  heldAs,
  type Palette,
  paletteOf,
  withAlphas,
} from '../samples.js';
import type { DecodeSettings } from '../settings.js';
import { isGeoTiff, nodataOf } from './geo.js';
import type { Page } from './page.js';
import type { Writer } from './series.js';
import { fractionsOf, PHOTOMETRIC } from './tags.js';

export interface Colouring {
  channels: number;
  type: SampleType;
  nodata?: number;
  hasPalette?: boolean;
  /** `samples` has `channels` to a pixel, and may be changed. */
  convert(samples: PixelArray, channels: number): PixelArray;
}

const BT_601_WEIGHTS = [0.299, 0.587, 0.114];
// The codes of black and white for luma, then of zero and of the top for each chroma.
const FULL_RANGE = [0, 255, 128, 255, 128, 255];

function fromInk(inks: PixelArray, { channels, bits }: Page): PixelArray {
  const full = 2 ** bits - 1;
  const light = allocateLike(inks, (inks.length / channels) * (channels - 1));
  for (let from = 0, to = 0; from < inks.length; from += channels) {
    const unblackened = (full - inks[from + 3]) / full;
    for (let ink = 0; ink < 3; ink++) light[to++] = Math.round((full - inks[from + ink]) * unblackened);
    for (let extra = 4; extra < channels; extra++) light[to++] = inks[from + extra];
  }
  return light;
}

/** As in section 21 of TIFF 6.0. */
function fromYCbCr({ tags, channels }: Page): Colouring['convert'] {
  const [ofRed, ofGreen, ofBlue] = tags.lumaWeights ? fractionsOf(tags.lumaWeights) : BT_601_WEIGHTS;
  const codes = tags.blackAndWhite ? fractionsOf(tags.blackAndWhite) : FULL_RANGE;
  const [lumas, blues, reds] = [255, 127 * (2 - 2 * ofBlue), 127 * (2 - 2 * ofRed)].map((range, part) => {
    const [zero, top] = codes.slice(2 * part);
    return Float64Array.from({ length: 256 }, (_, code) => ((code - zero) * range) / (top - zero));
  });
  if (!Number.isFinite((lumas[1] + blues[1] + reds[1]) / ofGreen))
    throw damaged('its YCbCr coefficients are invalid');
  return (samples) => {
    const rgb = new Uint8ClampedArray(samples.buffer, samples.byteOffset, samples.length);
    for (let at = 0; at < rgb.length; at += channels) {
      const luma = lumas[rgb[at]];
      const blue = luma + blues[rgb[at + 1]];
      const red = luma + reds[rgb[at + 2]];
      rgb[at] = red;
      rgb[at + 1] = (luma - ofRed * red - ofBlue * blue) / ofGreen;
      rgb[at + 2] = blue;
    }
    return samples;
  };
}

function readPalette({ tags, channels, type }: Page): Palette {
  const map = tags.colourMap;
  if (channels > 1 || !type.startsWith('uint'))
    throw unsupported('its kind of TIFF palette is not supported');
  if (!map?.length || map.length % 3 !== 0) throw damaged('its TIFF palette is missing');
  // All reds come first, then greens, then blues. They should have 16 bits, but some writers store 8.
  const shift = map.some((sample) => sample > 255) ? 8 : 0;
  return paletteOf(
    Uint8Array.from(map, (_, at) => map[((at % 3) * map.length) / 3 + Math.floor(at / 3)] >> shift),
  );
}

/** Whether the writer means the numbers, so that a palette or an inversion is only a way to look at them. */
function meansValues({ bits, photometric, tags }: Page, writer: Writer | undefined): boolean {
  if (writer === 'ImageJ') return true;
  if (photometric === PHOTOMETRIC.palette) return false;
  if (bits === 1) return writer !== undefined || (isGeoTiff(tags) && photometric === PHOTOMETRIC.blackIsZero);
  return bits < 8 && isGeoTiff(tags);
}

export function colouringOf(page: Page, writer: Writer | undefined, settings: DecodeSettings): Colouring {
  const { channels, bits, photometric } = page;
  const type = heldAs(page.type);
  const nodata = nodataOf(page.tags, type);
  if (photometric === PHOTOMETRIC.cmyk)
    return { channels: channels - 1, type, convert: (inks) => fromInk(inks, page) };
  if (photometric === PHOTOMETRIC.yCbCr) return { channels, type, convert: fromYCbCr(page) };
  const hasPalette = photometric === PHOTOMETRIC.palette;
  if ((hasPalette && settings.paletteIndices) || (!settings.asDisplayed && meansValues(page, writer)))
    return { channels, type, nodata, convert: (samples) => samples };
  if (hasPalette) {
    // Another index may have the colour of the missing one.
    const opaque = readPalette(page);
    const palette =
      nodata === undefined ? opaque : withAlphas(opaque, (index) => (index === nodata ? 0 : 255));
    return {
      channels: palette.channels,
      type: 'uint8',
      hasPalette,
      convert: (indices) => applyPalette(indices, palette),
    };
  }
  const isInverted = photometric === PHOTOMETRIC.whiteIsZero && type.startsWith('uint');
  const white = 2 ** bits - 1;
  const ramp = bits < 8 ? greyRamp(bits) : undefined;
  const convert = (samples: PixelArray, step: number): PixelArray => {
    if (isInverted) for (let at = 0; at < samples.length; at += step) samples[at] = white - samples[at];
    return ramp ? applyPalette(samples, ramp) : samples;
  };
  const canOccur = nodata !== undefined && !(ramp && nodata > white);
  return { channels, type, nodata: canOccur ? convert(Float64Array.of(nodata), 1)[0] : undefined, convert };
}
