import type { Rule } from '../image/criteria.js';
import { type Foreground, resolveChannel } from '../image/foreground.js';
import { type CheckedImage, pixelCount } from '../image/image.js';
import { clearMissing } from '../image/nodata.js';
import { allocate } from '../image/pixel-array.js';

// Red, green, blue, and their total.
const WEIGHTS = { mean: [1, 1, 1, 3], luma: [299, 587, 114, 1000] };

/** A byte for each pixel, non-zero in the foreground. It may be the image's own memory. */
export function foregroundBytes({ image, rule }: Foreground): Uint8Array {
  const { data, channels } = image;
  if (rule) return clearMissing(evaluate(rule, image), image);
  // A plain Uint8Array even over a Buffer, so that the scan is compiled for one class.
  if (channels === 1 && data.BYTES_PER_ELEMENT === 1 && image.nodata === undefined)
    return new Uint8Array(data.buffer, data.byteOffset, data.length);
  return clearMissing(pixelsSet(image), image);
}

function newMask(image: CheckedImage): Uint8Array {
  return allocate(Uint8Array, pixelCount(image));
}

function pixelsSet(image: CheckedImage): Uint8Array {
  const { data, channels } = image;
  const mask = newMask(image);
  const hasAlpha = channels % 2 === 0;
  for (let pixel = 0, at = 0; pixel < mask.length; pixel++, at += channels) {
    const hasColour = channels < 3 ? data[at] : data[at] || data[at + 1] || data[at + 2];
    mask[pixel] = hasColour && (!hasAlpha || data[at + channels - 1]) ? 1 : 0;
  }
  return mask;
}

/** 1 where the rule holds, else 0. */
function evaluate(rule: Rule, image: CheckedImage): Uint8Array {
  switch (rule.kind) {
    case 'above':
    case 'below':
    case 'between':
      return compare(rule, image);
    case 'nearColor':
      return nearColor(rule.color, rule.distance, image);
    case 'not':
      return combine([rule.rule], image, 1, 1);
    case 'allOf':
      return combine(rule.rules, image, 1, 0);
    case 'anyOf':
      return combine(rule.rules, image, 0, 1);
  }
}

/** Each pixel is `usual`, unless some rule gives it `decisive`. */
function combine(rules: readonly Rule[], image: CheckedImage, usual: 0 | 1, decisive: 0 | 1): Uint8Array {
  const mask = newMask(image).fill(usual);
  for (const rule of rules) {
    const passed = evaluate(rule, image);
    for (let pixel = 0; pixel < mask.length; pixel++) if (passed[pixel] === decisive) mask[pixel] = 1 - usual;
  }
  return mask;
}

function compare(
  rule: Extract<Rule, { kind: 'above' | 'below' | 'between' }>,
  image: CheckedImage,
): Uint8Array {
  const { data, channels } = image;
  const mask = newMask(image);
  const low = rule.kind === 'between' ? rule.low : rule.kind === 'above' ? rule.value : -Infinity;
  const high = rule.kind === 'between' ? rule.high : rule.kind === 'below' ? rule.value : Infinity;
  // NaN equals nothing.
  const excluded = rule.kind === 'between' ? Number.NaN : rule.value;
  const source = resolveChannel(rule.channel, channels);
  const channel = typeof source === 'number' ? source : -1;
  const [red, green, blue, total] = WEIGHTS[source === 'mean' ? 'mean' : 'luma'];
  for (let pixel = 0, at = 0; pixel < mask.length; pixel++, at += channels) {
    const value =
      channel >= 0
        ? data[at + channel]
        : (red * data[at] + green * data[at + 1] + blue * data[at + 2]) / total;
    mask[pixel] = Number(value >= low) & Number(value <= high) & Number(value !== excluded);
  }
  return mask;
}

function nearColor([r, g, b]: readonly number[], distance: number, image: CheckedImage): Uint8Array {
  const { data, channels } = image;
  const mask = newMask(image);
  for (let pixel = 0, at = 0; pixel < mask.length; pixel++, at += channels) {
    const red = data[at] - r;
    const green = data[at + 1] - g;
    const blue = data[at + 2] - b;
    mask[pixel] = Number(red * red + green * green + blue * blue <= distance * distance);
  }
  return mask;
}
