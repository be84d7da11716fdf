// What the automatic choice of a foreground asks about an image's values.
import { allOf, between, type Channel, equals, not, type Rule } from '../../image/criteria.js';
import { type Image, pixelCount } from '../../image/image.js';
import { sampleTypeOf } from '../../image/pixel-array.js';
import { otsuThreshold } from '../../masks/otsu.js';
import { threshold } from '../../masks/threshold.js';

// Pictures use more of their range than this, and models seldom have more classes.
export const HIGHEST_CLASS = 31;

export const GLANCE_PIXELS = 512;
const GOLDEN_SECTION = 0.618;

export const anyNumber = (channel?: Channel): Rule => between(-Infinity, Infinity, { channel });

export const isFloat = ({ data }: Image): boolean => sampleTypeOf(data).startsWith('float');

function firstPassing(image: Image, rule: Rule): number {
  const { buffer, byteOffset, length } = threshold(image, rule).data;
  // A Buffer searches with memchr.
  return Buffer.from(buffer, byteOffset, length).indexOf(1);
}

export function someArePassing(image: Image, rule: Rule): boolean {
  return firstPassing(image, rule) >= 0;
}

const divisorOf = (a: number, b: number): number => (b === 0 ? a : divisorOf(b, a % b));

/** Every index below `count`, in an order of which any start is spread evenly. */
export function* scatteredIndices(count: number): Generator<number> {
  let step = Math.ceil(count * GOLDEN_SECTION);
  while (count > 1 && divisorOf(step, count) > 1) step++;
  for (let done = 0, index = 0; done < count; done++, index = (index + step) % count) yield index;
}

/** Up to `most` distinct values of a grey image, from the lowest. Missing pixels have none. */
export function someValues(grey: Image, most: number): number[] {
  const found = new Set<number>();
  let glances = 0;
  // A glance settles a photograph, and leaves a mask one pass to prove that it has nothing else.
  for (const index of scatteredIndices(grey.data.length)) {
    if (found.size === most || ++glances > GLANCE_PIXELS) break;
    const value = grey.data[index];
    if (value !== grey.nodata && !Number.isNaN(value)) found.add(value);
  }
  while (found.size < most) {
    const at = firstPassing(grey, allOf(anyNumber(), ...[...found].map((value) => not(equals(value)))));
    if (at < 0) break;
    found.add(grey.data[at]);
  }
  return [...found].sort((a, b) => a - b);
}

/** Whether its values are so small that they are more likely numbers of classes than levels of light. */
export function mayHoldClasses(image: Image): boolean {
  return (
    (image.channels ?? 1) === 1 &&
    !someArePassing(image, not(between(0, HIGHEST_CLASS))) &&
    (!isFloat(image) || image.data.every(Number.isInteger))
  );
}

/** Otsu's threshold, for criteria that look at the image itself and not at its rounded grey. */
export function otsuLevel(image: Image, grey: Image, channel: Channel = 'luma'): number {
  const { data, width, height, depth, nodata } = grey;
  const mask = isFloat(grey) ? threshold(grey, between(-Number.MAX_VALUE, Number.MAX_VALUE)) : undefined;
  const level = otsuThreshold({ data, width, height, depth, nodata }, { mask });
  const isRounded =
    !isFloat(image) && (image.channels ?? 1) >= 3 && (channel === 'luma' || channel === 'mean');
  return isRounded ? level + 0.5 : level;
}

/**
 * The last channel along the border. The two sides of an axis of one pixel are no border. Where the whole border is
 * missing, as around a map, pixels from all over stand in for it.
 */
export function borderValues(image: Image): number[] {
  const { data, width, height, depth = 1, channels = 1, nodata } = image;
  const values: number[] = [];
  const add = (pixel: number) => {
    const value = data[(pixel + 1) * channels - 1];
    if (value !== nodata && !Number.isNaN(value)) values.push(value);
  };
  const sides = [width, height, depth];
  const strides = [1, width, width * height];
  for (let axis = 0; axis < 3; axis++) {
    if (sides[axis] < 2) continue;
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    for (const face of [0, (sides[axis] - 1) * strides[axis]]) {
      for (let j = 0; j < sides[v]; j++) {
        for (let i = 0; i < sides[u]; i++) add(face + i * strides[u] + j * strides[v]);
      }
    }
  }
  if (values.length > 0 || pixelCount(image) < 2) return values;
  for (const pixel of scatteredIndices(pixelCount(image))) {
    add(pixel);
    if (values.length === GLANCE_PIXELS) break;
  }
  return values;
}

/** Whether most of the border is above a level. */
export function isBorderBright(image: Image, level: number): boolean {
  const border = borderValues(image);
  return 2 * border.filter((value) => value > level).length > border.length;
}
