// A fully transparent pixel has a colour that nobody was meant to see, so it is missing, as nodata is.
import { above, allOf, type Channel, not, type Rule } from '../../image/criteria.js';
import { resolveChannel } from '../../image/foreground.js';
import { type Image, imageLike } from '../../image/image.js';
import { sampleTypeOf } from '../../image/pixel-array.js';
import type { ForegroundFlags } from './foreground-flags.js';
import { hasAlpha } from './images.js';
import { someArePassing } from './survey.js';

export const VISIBLE: Rule = above(0, { channel: 'alpha' });

/** Whether alpha is there to hide pixels, and is not itself what the flags look at. */
export function heedsAlpha(
  { channels = 1 }: Pick<Image, 'channels'>,
  { alpha, ignoreAlpha }: ForegroundFlags,
  channel: Channel | undefined,
): boolean {
  if (!hasAlpha({ channels }) || alpha || ignoreAlpha) return false;
  return resolveChannel(channel, channels) !== channels - 1;
}

/** How many pixels are fully transparent. Some writers leave alpha at 0 throughout a picture. */
export function clearPixelsOf(image: Image): 'none' | 'some' | 'all' {
  if (!someArePassing(image, not(VISIBLE))) return 'none';
  return someArePassing(image, VISIBLE) ? 'some' : 'all';
}

/** No rule means the pixels that are set, which are visible already. */
export function amongVisible(rule: Rule | undefined): Rule | undefined {
  return rule && allOf(rule, VISIBLE);
}

/** `grey`, with its transparent pixels marked as missing. */
export function withoutClearPixels(grey: Image, { data, channels = 1 }: Image): Image {
  // Whole numbers stay whole, since Otsu's threshold of floats comes from bins.
  const isShort = grey.data.BYTES_PER_ELEMENT <= 2;
  const Floats = sampleTypeOf(grey.data) === 'float32' ? Float32Array : Float64Array;
  const levels = isShort ? new Int32Array(grey.data) : new Floats(grey.data);
  const missing = isShort ? (grey.nodata ?? -(2 ** 15) - 1) : Number.NaN;
  for (let pixel = 0; pixel < levels.length; pixel++) {
    if (!(data[(pixel + 1) * channels - 1] > 0)) levels[pixel] = missing;
  }
  return { ...imageLike(grey, levels), nodata: isShort ? missing : grey.nodata };
}
