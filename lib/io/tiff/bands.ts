// A pixel's samples may be its colours, or the bands of an instrument, and TIFF calls all but the colours "extra".
import { type Choice, optionName } from '../settings.js';
import { COLOUR_CHANNELS, type Page } from './page.js';
import { ALPHA, PHOTOMETRIC } from './tags.js';

export interface Colours {
  /** The samples that make a picture: one or three colours, and perhaps alpha. */
  kept: number[];
  note?: string;
}

function isAlpha(kind: number): boolean {
  return kind === ALPHA.associated || kind === ALPHA.unassociated;
}

/** Of the `count` samples that a page's colouring gives. There are none if they are separate channels. */
export function coloursOf({ tags, photometric }: Page, count: number, choice: Choice): Colours | undefined {
  const all = Array.from({ length: count }, (_, band) => band);
  if (count === 1 || photometric === PHOTOMETRIC.palette) return { kept: all };
  const isGrey = COLOUR_CHANNELS[photometric] === 1;
  const extra = tags.extraSamples?.findIndex(isAlpha) ?? -1;
  const alpha = extra < 0 ? -1 : extra + (isGrey ? 1 : 3);
  const bands = all.filter((band) => band !== alpha);
  const alphas = all.filter((band) => band === alpha);
  const isPicture = bands.length === (isGrey ? 1 : 3);
  if (isPicture || choice.channel === 'all') return { kept: all };
  // GDAL calls red, green and blue grey bands unless they are bytes, and a fourth is often infrared.
  if (choice.channel !== undefined || choice.scores || (isGrey && bands.length !== 3 && bands.length !== 4))
    return undefined;
  const note = `it has ${bands.length} bands, and the first three are read as red, green and blue. ${optionName(choice, 'channel')} picks one, from 0`;
  return { kept: [...bands.slice(0, 3), ...alphas], note };
}
