import { callNative } from '../host/job.js';
import * as jobs from './image.jobs.js';
import type { CheckedImage } from './image.js';

/** Most of a large copy's time goes to page faults. The core's arrays have huge pages, and its threads share the rest. */
export function copyImage(image: CheckedImage): CheckedImage {
  return { ...image, data: callNative(jobs.copySamples({ image })).data };
}
