// A sample's picture in the other forms that users bring, each with the criteria that find the same pixels.
import type { Image, LabelOptions, PixelArray } from '../../lib/index.js';
import type { Picture } from './contender.js';
import { islets } from './islets.js';

export interface Variant {
  image: Image;
  options?: LabelOptions;
}

type ArrayClass = new (length: number) => PixelArray;

function recoded(picture: Picture, Class: ArrayClass, pixelOf: (byte: number) => number[]): Image {
  const channels = pixelOf(0).length;
  const palette = Array.from({ length: 256 }, (_, byte) => pixelOf(byte)).flat();
  const data = new Class(picture.data.length * channels);
  for (let pixel = 0, at = 0; pixel < picture.data.length; pixel++) {
    for (let channel = 0; channel < channels; channel++)
      data[at++] = palette[picture.data[pixel] * channels + channel];
  }
  return { ...picture, data, channels };
}

/** For a mask of 0 and 255. */
export function greyVariants(mask: Picture): Record<string, Variant> {
  const { above, between } = islets;
  const uint16 = recoded(mask, Uint16Array, (byte) => [900 + 200 * byte]);
  const int32 = recoded(mask, Int32Array, (byte) => [1000 * byte - 70_000]);
  const float32 = recoded(mask, Float32Array, (byte) => [byte / 300 - 0.1]);
  return {
    'uint16 above': { image: uint16, options: { criteria: above(20_000) } },
    'uint16 between': { image: uint16, options: { criteria: between(20_000, 60_000) } },
    'int32 above': { image: int32, options: { criteria: above(0) } },
    'int32 between': { image: int32, options: { criteria: between(-5, 200_000) } },
    'float32 above': { image: float32, options: { criteria: above(0.5) } },
    'float32 between': { image: float32, options: { criteria: between(0.5, 1) } },
  };
}

/** For a mask of 0 and 255. */
export function colourVariants(mask: Picture, channels: 3 | 4): Record<string, Variant> {
  const { above, nearColor } = islets;
  const image = recoded(mask, Uint8Array, (byte) =>
    (byte ? [240, 200, 90, 255] : [20, 40, 110, 10]).slice(0, channels),
  );
  const rules = {
    luma: above(128),
    green: above(128, { channel: 1 }),
    nearColor: nearColor([230, 205, 100], 40),
    ...(channels === 4 && { alpha: above(128, { channel: 'alpha' }) }),
  };
  const format = channels === 3 ? 'RGB' : 'RGBA';
  return Object.fromEntries(
    Object.entries(rules).map(([name, criteria]) => [`${format} ${name}`, { image, options: { criteria } }]),
  );
}

/** For a map of classes, with 0 as the background. */
export function classVariants(map: Picture): Record<string, Variant> {
  return {
    uint16: { image: recoded(map, Uint16Array, (byte) => [byte * 251]) },
    uint32: { image: recoded(map, Uint32Array, (byte) => [byte * 16_000_057]) },
    RGBA: { image: recoded(map, Uint8Array, (byte) => (byte ? [byte, 255 - byte, 77, 255] : [0, 0, 0, 0])) },
  };
}
