// What `label` should give, worked out in the plainest way and with none of the library's code.
import { pixelComponents } from '../support/flood-fill.js';

function levelOf(pixel, channel = 'luma') {
  if (channel === 'alpha') return pixel.at(-1);
  if (typeof channel === 'number') return pixel[channel];
  if (pixel.length < 3) return pixel[0];
  const [r, g, b] = pixel;
  return channel === 'mean' ? (r + g + b) / 3 : (299 * r + 587 * g + 114 * b) / 1000;
}

/** Whether a pixel, as an array of its samples, passes a rule or the default. */
export function passes(rule, pixel) {
  switch (rule?.kind) {
    case undefined:
      return (
        pixel.slice(0, pixel.length < 3 ? 1 : 3).some(Boolean) && (pixel.length % 2 === 1 || !!pixel.at(-1))
      );
    case 'above':
      return levelOf(pixel, rule.channel) > rule.value;
    case 'below':
      return levelOf(pixel, rule.channel) < rule.value;
    case 'between':
      return levelOf(pixel, rule.channel) >= rule.low && levelOf(pixel, rule.channel) <= rule.high;
    case 'nearColor':
      return (
        rule.color.reduce((sum, level, c) => sum + (pixel[c] - level) * (pixel[c] - level), 0) <=
        rule.distance * rule.distance
      );
    case 'allOf':
      return rule.rules.every((part) => passes(part, pixel));
    case 'anyOf':
      return rule.rules.some((part) => passes(part, pixel));
    default:
      return !passes(rule.rule, pixel);
  }
}

export function floodFill(image, options = {}) {
  const { data, width, height, depth = 1, channels = 1 } = image;
  const { criteria, connectivity = image.depth === undefined ? 8 : 26, join = 'foreground', wrap } = options;
  const samples = (index) => {
    const pixel = [];
    for (let c = 0; c < channels; c++) pixel.push(data[index * channels + c]);
    return pixel;
  };
  const isForeground = new Uint8Array(width * height * depth).map((_, index) =>
    typeof criteria === 'function' ? !!criteria(index, image) : passes(criteria, samples(index)),
  );
  const alike = (a, b) => a === b || (join !== 'equal' && Math.abs(a - b) <= join.tolerance);
  const joins = (a, b) =>
    join === 'foreground' || samples(a).every((sample, c) => alike(sample, data[b * channels + c]));
  const found = pixelComponents(image, connectivity, (index) => isForeground[index], { wrap, joins });

  const count = found.length;
  const labels = new Uint32Array(isForeground.length);
  const values = new Array(channels).fill(0);
  for (const [index, pixels] of found.entries()) {
    for (const pixel of pixels) labels[pixel] = index + 1;
    if (join === 'equal') values.push(...samples(pixels[0]).map((sample) => sample + 0));
  }
  return {
    count,
    labels,
    stats: recount(labels, count, image),
    values: join === 'equal' ? values : undefined,
  };
}

export function recount(labels, count, { width, height, depth }) {
  const area = new Uint32Array(count + 1);
  for (const label of labels) area[label]++;
  const stats = { area };
  const axes = [
    ['X', 1, width],
    ['Y', width, height],
    ['Z', width * height, depth],
  ];
  for (const [axis, stride, side] of axes.slice(0, depth === undefined ? 2 : 3)) {
    const min = area.map((pixels) => (pixels > 0 ? side : 0));
    const max = new Uint32Array(count + 1);
    const sum = new Float64Array(count + 1);
    for (let index = 0; index < labels.length; index++) {
      const label = labels[index];
      const coordinate = Math.floor(index / stride) % side;
      min[label] = Math.min(min[label], coordinate);
      max[label] = Math.max(max[label], coordinate);
      sum[label] += coordinate;
    }
    stats[`min${axis}`] = min;
    stats[`max${axis}`] = max;
    stats[`centroid${axis}`] = sum.map((total, label) => total / area[label]);
  }
  return stats;
}
