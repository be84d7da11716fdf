import { pixelCount } from '../image/image.js';
import { ARRAY_CLASSES, allocate, sampleTypeOf } from '../image/pixel-array.js';
import { type Backend, type LabelImage, unknownLabel } from '../label/backend.js';
import type { Bounds } from '../label/component.js';
import { tabulate } from './tabulate.js';

/** Visits one label's pixels inside `bounds`, with the index of each in the image and in the box. */
function forEachPixel(
  { data, width, height }: LabelImage,
  label: number,
  bounds: Bounds,
  visit: (inImage: number, inBox: number) => void,
): void {
  const { left, top, front = 0, depth = 1 } = bounds;
  let inBox = 0;
  for (let z = front; z < front + depth; z++) {
    for (let y = top; y < top + bounds.height; y++) {
      const first = left + width * (y + height * z);
      for (let inImage = first; inImage < first + bounds.width; inImage++, inBox++) {
        if (data[inImage] === label) visit(inImage, inBox);
      }
    }
  }
}

export const pureBackend: Backend = {
  tabulate,

  relabel(labels, newLabels) {
    const result = allocate(Uint32Array, labels.length);
    for (let pixel = 0; pixel < labels.length; pixel++) {
      if (labels[pixel] >= newLabels.length) throw unknownLabel(labels[pixel], newLabels.length - 1);
      result[pixel] = newLabels[labels[pixel]];
    }
    return result;
  },

  maskOfLabels(labels) {
    const mask = allocate(Uint8Array, labels.length);
    for (let pixel = 0; pixel < labels.length; pixel++) mask[pixel] = Number(labels[pixel] !== 0);
    return mask;
  },

  pixelsOf(labels, label, bounds) {
    let count = 0;
    forEachPixel(labels, label, bounds, () => count++);
    const indices = allocate(Uint32Array, count);
    count = 0;
    forEachPixel(labels, label, bounds, (inImage) => {
      indices[count++] = inImage;
    });
    return indices;
  },

  maskOf(labels, label, bounds) {
    const mask = allocate(Uint8Array, pixelCount(bounds));
    forEachPixel(labels, label, bounds, (_, inBox) => {
      mask[inBox] = 1;
    });
    return mask;
  },

  crop(labels, label, bounds, { data, channels }) {
    const cropped = allocate(ARRAY_CLASSES[sampleTypeOf(data)], pixelCount(bounds) * channels);
    forEachPixel(labels, label, bounds, (inImage, inBox) => {
      for (let c = 0; c < channels; c++) cropped[inBox * channels + c] = data[inImage * channels + c];
    });
    return cropped;
  },
};
