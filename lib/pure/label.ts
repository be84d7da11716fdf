import { type CheckedImage, type ImageInput, imageLike, pixelCount } from '../image/image.js';
import { ARRAY_CLASSES, allocate, type PixelArray, sampleTypeOf } from '../image/pixel-array.js';
import { Labeling } from '../label/labeling.js';
import { checkLabelRequest, LABEL_OPTIONS, type LabelOptions, type LabelRequest } from '../label/options.js';
import { labelAnyLinking } from './any-linking.js';
import { pureBackend } from './backend.js';
import { foregroundBytes } from './foreground.js';
import { labelTwoPass } from './two-pass.js';

/**
 * The native `label` in plain JavaScript, with the same options and results. `threads` has no effect.
 * @throws `ERR_ISLETS_LENGTH_MISMATCH` if `data` does not fit the size and channels, or `out` the number of pixels.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `connectivity` is a number that does not suit the image.
 * @throws `ERR_ISLETS_UNSUPPORTED` if `criteria` needs colour or alpha that the image lacks, or `out` overlaps the
 * image.
 * @example
 * const labeling = label({ data: Uint8Array.of(1, 1, 0, 1), width: 4, height: 1 });
 * labeling.count; // 2
 * labeling.labels; // Uint32Array [1, 1, 0, 2]
 */
export function label(image: ImageInput, options?: LabelOptions): Labeling {
  const request = checkLabelRequest(image, options, LABEL_OPTIONS);
  const frame = request.image;
  const labels = request.out ?? allocate(Uint32Array, pixelCount(frame));
  const count = labels.length === 0 ? 0 : writeLabels(request, labels);
  return new Labeling(pureBackend, {
    frame,
    count,
    labels,
    stats: request.stats ? pureBackend.tabulate(imageLike(frame, labels), count) : undefined,
    values: request.join === 'equal' ? valuesOf(frame, labels, count) : undefined,
    isBorrowed: request.out !== undefined,
    connectivity: typeof request.connectivity === 'number' ? request.connectivity : undefined,
  });
}

function writeLabels(request: LabelRequest, labels: Uint32Array): number {
  const { image, connectivity, join, wrap } = request;
  const mask = foregroundBytes(request.foreground);
  if ((connectivity === 4 || connectivity === 8) && join === 'foreground' && !wrap.x && !wrap.y) {
    return labelTwoPass(mask, image, connectivity, labels);
  }
  return labelAnyLinking(mask, image, request, labels);
}

function valuesOf({ data, channels }: CheckedImage, labels: Uint32Array, count: number): PixelArray {
  const values = allocate(ARRAY_CLASSES[sampleTypeOf(data)], (count + 1) * channels);
  for (let pixel = 0, next = 1; pixel < labels.length && next <= count; pixel++) {
    if (labels[pixel] !== next) continue;
    // Adding 0 turns -0 into 0, with which it can share a component.
    for (let c = 0; c < channels; c++) values[next * channels + c] = data[pixel * channels + c] + 0;
    next++;
  }
  return values;
}
