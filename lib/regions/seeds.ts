import { isFlat, pixelCount, type Shape } from '../image/image.js';
import { allocate, isPixelArray, type PixelArray } from '../image/pixel-array.js';
import type { Point } from '../label/bounds.js';
import { checkInteger, checkObject } from '../support/checks.js';
import { rangeError, wrongType, wrongValue } from '../support/errors.js';

/** Pixels, each as its index or as `{ x, y, z }`. What `peaks` and a component's `pixels()` return will do. */
export type PixelList = readonly (number | Point)[] | PixelArray;

export function isPixelList(value: unknown): value is PixelList {
  return Array.isArray(value) || isPixelArray(value);
}

function checkPixel(name: string, pixel: unknown, shape: Shape): number {
  if (typeof pixel === 'number') return checkInteger(name, pixel, 0, pixelCount(shape) - 1);
  const { width, height, depth } = shape;
  const { x, y, z } = checkObject(name, pixel, 'a pixel index or { x, y, z }');
  const slice = isFlat(shape) && z === undefined ? 0 : checkInteger(`${name}.z`, z, 0, (depth ?? 1) - 1);
  const row = checkInteger(`${name}.y`, y, 0, height - 1) + height * slice;
  return checkInteger(`${name}.x`, x, 0, width - 1) + width * row;
}

function checkPixelList(name: string, list: unknown, shape: Shape): Uint32Array {
  if (!isPixelList(list)) throw wrongType(name, 'an array of pixel indices or of { x, y, z }', list);
  const pixels = allocate(Uint32Array, list.length);
  for (let place = 0; place < pixels.length; place++) {
    pixels[place] = checkPixel(`${name}[${place}]`, list[place], shape);
  }
  return pixels;
}

/** One marker for each pixel of a list. */
export function checkMarkerList(list: PixelList, shape: Shape): Uint32Array {
  const pixels = checkPixelList('markers', list, shape);
  const repeated = pixels.toSorted().find((pixel, place, sorted) => pixel === sorted[place + 1]);
  if (repeated !== undefined) {
    const message = `Expected markers to be different pixels, but pixel ${repeated} is listed twice`;
    throw rangeError('ERR_ISLETS_INVALID_VALUE', message);
  }
  return pixels;
}

/** The seeds of an object and of its background, as pixel indices. */
export function checkObjectAndBackground(
  options: { object?: unknown; background?: unknown },
  shape: Shape,
): { object: Uint32Array; background: Uint32Array } {
  const [object, background] = (['object', 'background'] as const).map((name) => {
    const pixels = checkPixelList(name, options[name], shape);
    if (pixels.length === 0 && pixelCount(shape) > 0) throw wrongValue(name, 'at least one pixel', []);
    return pixels;
  });
  const isObject = allocate(Uint8Array, pixelCount(shape));
  for (const pixel of object) isObject[pixel] = 1;
  const shared = background.find((pixel) => isObject[pixel] === 1);
  if (shared !== undefined) {
    const message = `Expected object and background to have no pixel in common, but both have pixel ${shared}`;
    throw rangeError('ERR_ISLETS_INVALID_VALUE', message);
  }
  return { object, background };
}
