// One component's pixels, from a scan of its box. This is JavaScript on every host: most boxes are so small that a
// native call would cost more than the scan, and a WebAssembly core would need a copy of the labels for each.
import { type CheckedImage, type Image, imageLike, type Mask, pixelCount } from '../image/image.js';
import { ARRAY_CLASSES, allocate, type PixelArray, sampleTypeOf } from '../image/pixel-array.js';
import { placeFrom } from '../image/place.js';
import type { LabelImage } from './backend.js';
import type { Bounds } from './bounds.js';

// Below this many elements, a loop beats a call of `set`.
const SHORT_RUN = 64;

/** Visits each row of a box, with the index of its first pixel in the image and in the box. */
function forEachRow(
  { width, height }: LabelImage,
  box: Bounds,
  visit: (inImage: number, inBox: number) => void,
): void {
  const { left, top, front = 0, depth = 1 } = box;
  let inBox = 0;
  for (let z = front; z < front + depth; z++) {
    for (let y = top; y < top + box.height; y++, inBox += box.width)
      visit(left + width * (y + height * z), inBox);
  }
}

/** The same for each run of one label. */
function forEachRun(
  labels: LabelImage,
  label: number,
  box: Bounds,
  visit: (inImage: number, inBox: number, length: number) => void,
): void {
  const { data } = labels;
  forEachRow(labels, box, (inImage, inBox) => {
    const end = inImage + box.width;
    for (let pixel = inImage; pixel < end; pixel++) {
      if (data[pixel] !== label) continue;
      const first = pixel;
      do pixel++;
      while (pixel < end && data[pixel] === label);
      visit(first, inBox + first - inImage, pixel - first);
    }
  });
}

/** `area` is how many are expected. It is wrong if the labels or the box have been edited. */
export function scanPixels(labels: LabelImage, label: number, box: Bounds, area: number): Uint32Array {
  const indices = allocate(Uint32Array, area);
  let found = 0;
  forEachRun(labels, label, box, (inImage, _, length) => {
    const first = found;
    found += length;
    if (found <= area) for (let step = 0; step < length; step++) indices[first + step] = inImage + step;
  });
  return found === area ? indices : scanPixels(labels, label, box, found);
}

/** An image of a box of `whole`, which lies where the box does. */
function imageOfBox<Samples extends PixelArray>(whole: Image, box: Bounds, data: Samples): Image<Samples> {
  const { left, top, front = 0, width, height } = box;
  const depth = whole.depth === undefined ? undefined : (box.depth ?? 1);
  const image = imageLike({ width, height, depth, spacing: whole.spacing }, data);
  return Object.assign(image, placeFrom(whole, left, top, front));
}

function markEqual(
  labels: Uint32Array,
  label: number,
  from: number,
  mask: Uint8Array,
  to: number,
  length: number,
): void {
  // Arithmetic, since V8 would branch on a comparison: only 0 has 32 leading zeros.
  for (let step = 0; step < length; step++) mask[to + step] = Math.clz32(labels[from + step] ^ label) >>> 5;
}

export function maskOf(labels: LabelImage, label: number, box: Bounds): Mask {
  const mask = allocate(Uint8Array, pixelCount(box));
  forEachRow(labels, box, (inImage, inBox) => {
    markEqual(labels.data, label, inImage, mask, inBox, box.width);
  });
  return imageOfBox(labels, box, mask);
}

export function cropOf(labels: LabelImage, label: number, box: Bounds, image: CheckedImage): Image {
  const { data, channels, nodata } = image;
  const cropped = allocate(ARRAY_CLASSES[sampleTypeOf(data)], pixelCount(box) * channels);
  forEachRun(labels, label, box, (inImage, inBox, length) => {
    const from = inImage * channels;
    const to = inBox * channels;
    const samples = length * channels;
    if (samples >= SHORT_RUN) cropped.set(data.subarray(from, from + samples), to);
    else for (let step = 0; step < samples; step++) cropped[to + step] = data[from + step];
  });
  const crop = imageOfBox(image, box, cropped);
  crop.channels = channels;
  if (nodata !== undefined) crop.nodata = nodata;
  return crop;
}
