import { setImmediate } from 'node:timers/promises';
import { type CheckedImage, describeShape, pixelCount, type Shape } from '../image/image.js';
import { ARRAY_CLASSES, allocate, type PixelArray, type SampleType } from '../image/pixel-array.js';
import { copyPlace, type Place } from '../image/place.js';
import { rangeError } from '../support/errors.js';
import { damaged } from './errors.js';
import { gatherAsync, inTurns, type View } from './samples.js';
import type { DecodeSettings } from './settings.js';

const PIXELS_ALWAYS_DECODED = 1 << 24;
// A header's promise is believed once this share of it has been kept.
const SHARE_BEFORE_ALLOCATING = 1 / 64;

/** What a read found out, besides the image. */
export interface Facts {
  /** What a user might not expect of the reading. */
  notes: string[];
  /** The option `channel` has been applied. */
  isChannelTaken: boolean;
  isLossy: boolean;
  /** The samples are the colours of a palette. */
  hasPalette: boolean;
}

/** An image without its samples. */
export type Description = Omit<CheckedImage, 'data'>;

/** An image whose header has been read, and whose samples are decoded as they are asked for. */
export interface Raster extends Shape, Place, Partial<Facts> {
  channels: number;
  type: SampleType;
  spacing?: number[];
  nodata?: number;
  samples: AsyncIterable<PixelArray>;
  /** One whole channel follows another. Only class scores are read so. */
  isPlanar?: boolean;
  /** For samples that do not come in raster order, the views that lead to it in turn. */
  views?: View[];
  /** Why it takes memory in proportion to its size, if it does. */
  whyNotStreamed?: string;
}

export function checkPixelLimit(shape: Shape, { maxPixels }: DecodeSettings): void {
  const longest = Math.max(shape.width, shape.height, shape.depth ?? 0);
  if (pixelCount(shape) > maxPixels || longest > maxPixels) {
    const message = `it is ${describeShape(shape)} pixels, which is more than maxPixels (${maxPixels})`;
    throw rangeError('ERR_ISLETS_TOO_LARGE', message);
  }
}

/** For decoders that take the memory of a whole image before they find out whether its data is there. */
export function checkExpansion(shape: Shape, fileBytes: number, mostPixelsPerByte: number): void {
  if (pixelCount(shape) > Math.max(PIXELS_ALWAYS_DECODED, fileBytes * mostPixelsPerByte)) {
    throw damaged(
      `it is truncated or damaged: ${fileBytes} bytes are too few for ${describeShape(shape)} pixels`,
    );
  }
}

export function factsOf({
  notes = [],
  isChannelTaken = false,
  isLossy = false,
  hasPalette = false,
}: Raster): Facts {
  return { notes, isChannelTaken, isLossy, hasPalette };
}

export function describeRaster(raster: Raster): Description {
  const { width, height, depth, channels, spacing, nodata } = raster;
  const description: Description = { width, height, channels };
  if (depth !== undefined) description.depth = depth;
  if (spacing !== undefined) description.spacing = spacing;
  if (nodata !== undefined) description.nodata = nodata;
  return copyPlace(raster, description);
}

async function join(raster: Raster, borrows: boolean): Promise<PixelArray> {
  const length = pixelCount(raster) * raster.channels;
  const waiting: PixelArray[] = [];
  let data: PixelArray | undefined;
  let [arrived, filled] = [0, 0];
  for await (const samples of raster.samples) {
    arrived += samples.length;
    if (borrows && samples.length === length) data = samples;
    else waiting.push(samples);
    if (arrived >= length * SHARE_BEFORE_ALLOCATING) {
      data ??= allocate(ARRAY_CLASSES[raster.type], length);
      const target = data;
      for (const piece of waiting.splice(0)) {
        await inTurns(piece.length, (start, end) => target.set(piece.subarray(start, end), filled + start));
        filled += piece.length;
      }
    }
    await setImmediate();
  }
  return data ?? new ARRAY_CLASSES[raster.type](0);
}

/** With `borrows`, samples that come in one piece are not copied. */
export async function collect(raster: Raster, borrows = false): Promise<CheckedImage> {
  let data = await join(raster, borrows);
  for (const view of raster.views ?? []) data = await gatherAsync(data, view);
  return { data, ...describeRaster(raster) };
}
