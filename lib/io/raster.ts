import { type CheckedImage, describeShape, pixelCount, type Shape } from '../image/image.js';
import { ARRAY_CLASSES, allocate, type PixelArray, type SampleType } from '../image/pixel-array.js';
import { rangeError } from '../support/errors.js';
import { damaged } from './errors.js';

const PIXELS_ALWAYS_DECODED = 1 << 24;

export interface DecodeSettings {
  maxPixels: number;
  paletteIndices: boolean;
  volume: boolean;
}

/** An image whose header has been read, and whose samples are decoded as they are asked for. */
export interface Raster extends Shape {
  channels: number;
  type: SampleType;
  spacing?: number[];
  samples: AsyncIterable<PixelArray>;
  /** For samples that do not come in raster order. */
  reorder?: (samples: PixelArray) => PixelArray;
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

/** Spacing is given only where every side of a pixel is known. */
export function usableSpacing(sides: unknown[]): number[] | undefined {
  return sides.every((side) => Number.isFinite(side) && Number(side) > 0) ? (sides as number[]) : undefined;
}

export async function collect(raster: Raster): Promise<CheckedImage> {
  const { width, height, depth, channels, spacing, reorder } = raster;
  let data: PixelArray | undefined;
  let filled = 0;
  for await (const samples of raster.samples) {
    // A header with nothing behind it never gets this far.
    data ??= allocate(ARRAY_CLASSES[raster.type], pixelCount(raster) * channels);
    data.set(samples, filled);
    filled += samples.length;
  }
  data ??= new ARRAY_CLASSES[raster.type](0);
  const image: CheckedImage = { data: reorder ? reorder(data) : data, width, height, channels };
  if (depth !== undefined) image.depth = depth;
  if (spacing !== undefined) image.spacing = spacing;
  return image;
}
