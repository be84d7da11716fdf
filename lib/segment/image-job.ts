import type { Job } from '../addon/job.js';
import type { NativeArgument } from '../addon/load.js';
import { type CheckedImage, type Image, imageLike } from '../image/image.js';
import type { PixelArray } from '../image/pixel-array.js';
import { checkThreads } from '../support/checks.js';

/** A job whose `data` becomes a one-channel image with the shape and spacing of `frame`. */
export function imageJob<Samples extends PixelArray>(
  name: string,
  frame: CheckedImage,
  threads: unknown,
  args: NativeArgument[],
): Job<Image<Samples>> {
  return {
    name,
    threads: checkThreads(threads),
    args,
    finish: ({ data }: { data: Samples }) => imageLike(frame, data),
  };
}
