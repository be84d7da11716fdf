import type { NativeCall } from '../host/core.js';
import { type Job, job } from '../host/job.js';
import { type CheckedImage, type Image, imageLike } from './image.js';
import type { PixelArray } from './pixel-array.js';

/** A job whose `data` becomes a one-channel image with the shape and spacing of `frame`. */
export function imageJob<Samples extends PixelArray>(
  call: NativeCall<{ data: Samples }>,
  threads: unknown,
  frame: CheckedImage,
): Job<Image<Samples>> {
  return job(call, threads, ({ data }) => imageLike(frame, data));
}
