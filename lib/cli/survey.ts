// What the automatic choice of a foreground asks about an image's values.
import { allOf, between, type Channel, equals, not, type Rule } from '../image/criteria.js';
import type { Image } from '../image/image.js';
import { sampleTypeOf } from '../image/pixel-array.js';
import { otsuThresholdAsync } from '../segment/otsu.js';
import { threshold } from '../segment/threshold.js';

// Pictures use more of their range than this, and models seldom have more classes.
const HIGHEST_CLASS = 31;

export const anyNumber = (channel?: Channel): Rule => between(-Infinity, Infinity, { channel });

export function someArePassing(image: Image, rule: Rule): boolean {
  return threshold(image, rule).data.includes(1);
}

/** The first `most` distinct values of a grey image, but for NaN, from the lowest. */
export function firstValues(grey: Image, most: number): number[] {
  const values: number[] = [];
  while (values.length < most) {
    const unseen = allOf(anyNumber(), ...values.map((value) => not(equals(value))));
    const at = threshold(grey, unseen).data.indexOf(1);
    if (at < 0) break;
    values.push(grey.data[at]);
  }
  return values.sort((a, b) => a - b);
}

/** Whether its values are so small that they are more likely numbers of classes than levels of light. */
export function mayHoldClasses(image: Image): boolean {
  return (
    (image.channels ?? 1) === 1 &&
    !someArePassing(image, not(between(0, HIGHEST_CLASS))) &&
    (!isFloat(image) || image.data.every(Number.isInteger))
  );
}

export const isFloat = ({ data }: Image): boolean => sampleTypeOf(data).startsWith('float');

/** Otsu's threshold, for criteria that look at the image itself and not at its rounded grey. */
export async function otsuLevel(image: Image, grey: Image, channel: Channel = 'luma'): Promise<number> {
  const hasGaps = isFloat(grey) && someArePassing(grey, not(between(-Number.MAX_VALUE, Number.MAX_VALUE)));
  const data = hasGaps ? grey.data.filter(Number.isFinite) : grey.data;
  const level = await otsuThresholdAsync({ data, width: data.length, height: 1 });
  const isRounded =
    !isFloat(image) && (image.channels ?? 1) >= 3 && (channel === 'luma' || channel === 'mean');
  return isRounded ? level + 0.5 : level;
}

/** Whether most of the border is above a level. The two sides of an axis of one pixel are no border. */
export function isBorderBright({ data, width, height, depth = 1 }: Image, level: number): boolean {
  const sides = [width, height, depth];
  const strides = [1, width, width * height];
  let lead = 0;
  for (let axis = 0; axis < 3; axis++) {
    if (sides[axis] < 2) continue;
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    for (const face of [0, (sides[axis] - 1) * strides[axis]]) {
      for (let j = 0; j < sides[v]; j++) {
        for (let i = 0; i < sides[u]; i++) {
          const value = data[face + i * strides[u] + j * strides[v]];
          lead += Number(value > level) - Number(value <= level);
        }
      }
    }
  }
  return lead > 0;
}
