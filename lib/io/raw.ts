import { describeShape, pixelCount, type Shape } from '../image/image.js';
import { ARRAY_CLASSES, type PixelArray, type SampleType } from '../image/pixel-array.js';
import type { ByteReader } from './byte-reader.js';
import { damaged } from './errors.js';
import type { Raster } from './raster.js';
import { readSamples } from './samples.js';

/** What a header would have said. */
export interface RawLayout extends Shape {
  channels: number;
  type: SampleType;
  isBigEndian: boolean;
}

/** Samples with no header. The length must match exactly, since it is the only sign of a wrong layout. */
export function openRaw(reader: ByteReader, layout: RawLayout, size: number | undefined): Raster {
  const { width, height, depth, channels, type, isBigEndian } = layout;
  const count = pixelCount(layout) * channels;
  const bytes = count * ARRAY_CLASSES[type].BYTES_PER_ELEMENT;
  const mismatch = (found: number | string) =>
    damaged(
      `${describeShape(layout)} pixels of ${channels} ${type} take ${bytes} bytes, but it has ${found}`,
    );
  if (size !== undefined && size !== bytes) throw mismatch(size);

  async function* samples(): AsyncGenerator<PixelArray> {
    yield* readSamples(reader, count, type, isBigEndian);
    if ((await reader.peek(1)).length > 0) throw mismatch('more');
  }
  return { width, height, depth, channels, type, samples: samples() };
}
