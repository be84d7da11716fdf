import type { CheckedImage, Image } from '../image/image.js';
import { aboutFile } from './errors.js';
import type { Format } from './formats.js';
import { type Opened, type Origin, openRaster } from './open.js';
import { collect, type Facts, factsOf } from './raster.js';
import type { RawLayout } from './raw.js';
import { checkInputOptions, type DecodeSettings, type InputOptions } from './settings.js';

interface Reading extends Facts {
  image: CheckedImage;
  format?: Format;
  isPipe: boolean;
  layout: 'planar' | 'interleaved';
  /** With `hasPalette`, reads the indices that the colours came from. */
  readIndices?: () => Promise<Image>;
}

export async function read(
  from: Origin,
  name: string,
  settings: DecodeSettings,
  raw?: RawLayout,
): Promise<Reading> {
  let opened: Opened | undefined;
  try {
    opened = await openRaster(from, settings, { raw });
    const { raster, format, isPipe, again } = opened;
    const image = await collect(raster, settings.borrows);
    const layout = raster.isPlanar ? 'planar' : 'interleaved';
    const forIndices = { ...settings, paletteIndices: true };
    if (!raster.isChannelTaken) forIndices.channel = undefined;
    const readIndices = raster.hasPalette
      ? async () => (await read(again, name, forIndices)).image
      : undefined;
    return { ...factsOf(raster), image, format, isPipe, layout, readIndices };
  } catch (error) {
    throw aboutFile(`read ${name}`, error);
  } finally {
    await opened?.close();
  }
}

/** @internal `readImage` for pipes and raw samples too. Errors call the input `name`. */
export async function readInput(
  from: Origin,
  name: string,
  options?: InputOptions,
  raw?: RawLayout,
): Promise<Reading> {
  return read(from, name, checkInputOptions(options), raw);
}

/** @internal Reads a model's output whole, in the form that `argmax` takes. */
export async function readScores(
  from: Origin,
  name: string,
  options?: InputOptions,
): Promise<Omit<Reading, 'image'> & { scores: Omit<Image, 'channels'> & { classes: number } }> {
  const settings = { ...checkInputOptions(options), channel: undefined, scores: true };
  const { image, ...reading } = await read(from, name, settings);
  const { channels, ...scores } = image;
  return { ...reading, scores: { ...scores, classes: channels } };
}
