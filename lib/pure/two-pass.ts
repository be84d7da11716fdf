// Scan plus array-based union-find (Wu, Otoo and Suzuki, 2009). The first pass gives provisional labels and records
// which of them meet; the second replaces each with its set's number.
import type { Shape } from '../image/image.js';
import { allocate } from '../image/pixel-array.js';
import { flatten, makeSet, unite } from '../support/union-find.js';

/** Labels the non-zero bytes of a 2D mask that has at least one pixel, and returns the count. */
export function labelTwoPass(
  mask: Uint8Array,
  { width, height }: Shape,
  connectivity: 4 | 8,
  labels: Uint32Array,
): number {
  // Pixels that open a label are never neighbours.
  const most = connectivity === 8 ? Math.ceil(width / 2) * Math.ceil(height / 2) : Math.ceil(mask.length / 2);
  const parent = allocate(Uint32Array, most + 1);
  const scanRow = connectivity === 8 ? scanRow8 : scanRow4;
  let opened = scanFirstRow(mask, labels, parent, width);
  for (let y = 1; y < height; y++) opened = scanRow(mask, labels, parent, y * width, width, opened);
  const count = flatten(parent, opened);
  for (let y = 0; y < height; y++) renumber(labels, parent, y * width, (y + 1) * width);
  return count;
}

function scanFirstRow(mask: Uint8Array, labels: Uint32Array, parent: Uint32Array, width: number): number {
  let opened = 0;
  for (let x = 0, label = 0; x < width; x++) {
    if (mask[x] === 0) label = 0;
    else if (label === 0) label = makeSet(parent, ++opened);
    labels[x] = label;
  }
  return opened;
}

// In both scans `label` starts each step as that of the pixel to the left. They return the labels opened so far.
function scanRow4(
  mask: Uint8Array,
  labels: Uint32Array,
  parent: Uint32Array,
  first: number,
  width: number,
  opened: number,
): number {
  for (let pixel = first, end = first + width, label = 0; pixel < end; pixel++) {
    if (mask[pixel] === 0) {
      label = 0;
    } else {
      const up = labels[pixel - width];
      if (label === 0) label = up === 0 ? makeSet(parent, ++opened) : up;
      else if (up !== 0 && up !== label) label = unite(parent, up, label);
    }
    labels[pixel] = label;
  }
  return opened;
}

// The pixel above touches the other three earlier neighbours, so when it is set they need no look.
function scanRow8(
  mask: Uint8Array,
  labels: Uint32Array,
  parent: Uint32Array,
  first: number,
  width: number,
  opened: number,
): number {
  for (let pixel = first, last = first + width - 1, label = 0; pixel <= last; pixel++) {
    if (mask[pixel] === 0) {
      label = 0;
    } else if (labels[pixel - width] !== 0) {
      label = labels[pixel - width];
    } else {
      if (label === 0 && pixel > first) label = labels[pixel - width - 1];
      const upRight = pixel < last ? labels[pixel - width + 1] : 0;
      if (label === 0) label = upRight === 0 ? makeSet(parent, ++opened) : upRight;
      else if (upRight !== 0 && upRight !== label) label = unite(parent, upRight, label);
    }
    labels[pixel] = label;
  }
  return opened;
}

function renumber(labels: Uint32Array, numbers: Uint32Array, first: number, end: number): void {
  for (let pixel = first; pixel < end; pixel++) labels[pixel] = numbers[labels[pixel]];
}
