import { extname } from 'node:path';
import { type AsyncOptions, runAsync } from '../addon/job.js';
import { between } from '../image/criteria.js';
import { checkGreyImage, describeShape, type ImageInput, imageLike } from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import { ARRAY_CLASSES, allocate, sampleTypeOf } from '../image/pixel-array.js';
import { writeAtomically } from '../io/atomic-write.js';
import { checkPath } from '../io/source.js';
import { thresholdAsync } from '../segment/threshold.js';
import { checkInteger, checkOptions } from '../support/checks.js';
import { unsupported, wrongValue } from '../support/errors.js';
import { checkSteps } from '../topology/options.js';
import { encodeApng } from './apng.js';

export interface AnimateThresholdOptions extends AsyncOptions {
  /** How many frames, at least 2. They have the thresholds that `trajectories` uses. Default: 100. */
  steps?: number;
  /** How long each frame shows, in milliseconds. Default: 50. */
  delay?: number;
}

/** Writes a looping animated PNG of a rising threshold: white where a pixel is at or above it, else black. */
export async function animateThreshold(
  path: string | URL,
  image: ImageInput,
  options?: AnimateThresholdOptions,
): Promise<void> {
  const target = checkPath('path', path);
  if (!['.png', '.apng'].includes(extname(target).toLowerCase())) {
    throw wrongValue('path', 'a name that ends in .png or .apng', target);
  }
  const given = checkOptions(options, ['steps', 'delay', 'signal']);
  const { delay: givenDelay = 50 } = given;
  const frameCount = checkSteps(given.steps, 2);
  const delay = checkInteger('delay', givenDelay, 1, 65_535);
  const stopping = { signal: given.signal } as AsyncOptions;
  const grey = checkGreyImage(image);
  const { data, width, height, depth } = grey;
  if (depth !== undefined || data.length === 0) {
    throw unsupported(`Expected a 2D image with some pixels to animate, but it is ${describeShape(grey)}`);
  }
  // The caller may change the samples as soon as this returns.
  const copy = imageLike(grey, allocate(ARRAY_CLASSES[sampleTypeOf(data)], data.length));
  copy.data.set(data);

  const thresholds = await runAsync(stopping, () => ({
    name: 'evenThresholds',
    args: [...imageArguments(copy), frameCount],
    finish: (result: { thresholds: Float64Array }) => result.thresholds,
  }));
  const frame = (index: number) => thresholdAsync(copy, between(thresholds[index], Infinity), stopping);
  await writeAtomically(target, encodeApng({ width, height, frameCount, delay, frame }));
}
