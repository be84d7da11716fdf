import { createHash } from 'node:crypto';
import { type Answer, BOX_FIELDS } from './contender.js';

/**
 * Equal for answers that divide the pixels alike and give the parts the same boxes, however they number them.
 * It renumbers the labels in place, to spare a copy of a large image.
 */
export function fingerprint({ labels, boxes }: Answer): string {
  let highest = 0;
  for (let pixel = 0; pixel < labels.length; pixel++) if (labels[pixel] > highest) highest = labels[pixel];
  const ranks = new Uint32Array(highest + 1);
  const rankedBoxes = new Float64Array(boxes ? highest * BOX_FIELDS : 0);
  let count = 0;
  for (let pixel = 0; pixel < labels.length; pixel++) {
    const label = Math.max(labels[pixel], 0);
    if (label > 0 && ranks[label] === 0) {
      for (let field = 0; boxes && field < BOX_FIELDS; field++) {
        rankedBoxes[count * BOX_FIELDS + field] = boxes[label * BOX_FIELDS + field];
      }
      ranks[label] = ++count;
    }
    labels[pixel] = ranks[label];
  }
  const hash = createHash('sha256')
    .update(labels)
    .update(rankedBoxes.subarray(0, count * BOX_FIELDS));
  return `${count} components (${hash.digest('hex').slice(0, 16)})`;
}
