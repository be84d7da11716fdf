import { callNative } from '../addon/job.js';
import type { NativeArgument } from '../addon/load.js';
import { imageArguments, shapeArguments } from '../image/native-arguments.js';
import type { PixelArray } from '../image/pixel-array.js';
import { checkHeapRoom } from '../support/heap.js';
import type { Backend, LabelImage } from './backend.js';
import { type Bounds, BYTES_PER_COMPONENT } from './component.js';
import { type Stats, statsIn } from './stats.js';

function cutOut<Samples>(
  job: string,
  labels: LabelImage,
  label: number,
  bounds: Bounds,
  ...rest: NativeArgument[]
): Samples {
  const box = [bounds.left, bounds.top, bounds.front ?? 0, ...shapeArguments(bounds)];
  return callNative<{ data: Samples }>(job, ...imageArguments(labels), label, ...box, ...rest).data;
}

export const nativeBackend: Backend = {
  tabulate: (labels, count) => statsIn(callNative<Stats>('tabulate', ...imageArguments(labels), count)),
  relabel: (labels, newLabels) => callNative<{ labels: Uint32Array }>('relabel', labels, newLabels).labels,
  maskOfLabels: (labels) => callNative<{ data: Uint8Array }>('maskOfLabels', labels).data,
  pixelsOf: (labels, label, bounds) => cutOut<Uint32Array>('pixelsOf', labels, label, bounds),
  maskOf: (labels, label, bounds) => cutOut<Uint8Array>('maskOf', labels, label, bounds),
  crop: (labels, label, bounds, image) =>
    cutOut<PixelArray>('crop', labels, label, bounds, ...imageArguments(image)),
  checkRoomFor: (count) =>
    checkHeapRoom(count * BYTES_PER_COMPONENT, count, 'components', 'Iterate over them, or read stats'),
};
