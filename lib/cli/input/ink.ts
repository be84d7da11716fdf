import { equals } from '../../image/criteria.js';
import type { Image } from '../../image/image.js';
import { sauvolaAsync } from '../../masks/sauvola.js';
import { thresholdAsync } from '../../masks/threshold.js';
import { greyOf } from './images.js';
import { type Foreground, levelsOf, type Subject } from './subject.js';
import { anyNumber, GLANCE_PIXELS, isFloat, scatteredIndices } from './survey.js';

const [INK, PAPER, MISSING] = [0, 1, 2];

/** A window must be whole, so missing pixels get the page's median, which is its paper. */
function papered(grey: Image, isPresent: Uint8Array): Image {
  const sample: number[] = [];
  for (const pixel of scatteredIndices(isPresent.length)) {
    if (isPresent[pixel] && sample.push(grey.data[pixel]) === GLANCE_PIXELS) break;
  }
  const paper = sample.sort((a, b) => a - b)[sample.length >> 1] ?? 0;
  const data = grey.data.slice();
  for (let pixel = 0; pixel < data.length; pixel++) if (!isPresent[pixel]) data[pixel] = paper;
  return { ...grey, data, nodata: undefined };
}

/** The foreground of `--sauvola`. */
export async function inkOf(subject: Subject): Promise<Foreground> {
  const { image, clearPixels } = subject;
  const { sauvolaWindow: window, sauvolaK: k, sauvolaRange: range, invert, channel } = subject.flags;
  const grey = greyOf(image, channel);
  const mayHaveGaps = clearPixels === 'some' || image.nodata !== undefined || isFloat(image);
  const isPresent = mayHaveGaps ? (await thresholdAsync(levelsOf(subject), anyNumber())).data : undefined;
  const page = await sauvolaAsync(isPresent ? papered(grey, isPresent) : grey, { window, k, range });
  isPresent?.forEach((present, pixel) => {
    if (!present) page.data[pixel] = MISSING;
  });
  return { image: page, criteria: equals(invert ? PAPER : INK) };
}
