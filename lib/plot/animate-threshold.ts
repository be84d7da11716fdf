import { extname } from 'node:path';
import { type AsyncOptions, job, runAsync } from '../host/job.js';
import { between } from '../image/criteria.js';
import { describeShape, type ImageInput, isFlat } from '../image/image.js';
import { ARRAY_CLASSES, allocate, sampleTypeOf } from '../image/pixel-array.js';
import { checkPlane, type PlaneOptions } from '../image/plane.js';
import { writeAtomically } from '../io/atomic-write.js';
import { checkPath } from '../io/source.js';
import { thresholdAsync } from '../masks/threshold.js';
import { checkInteger, checkOptions, type ThreadOptions } from '../support/checks.js';
import { unsupported, wrongValue } from '../support/errors.js';
import { checkSteps } from '../topology/options.js';
import * as jobs from '../topology/topology.jobs.js';
import { encodeApng } from './apng.js';

export interface AnimateThresholdOptions extends AsyncOptions, PlaneOptions, ThreadOptions {
  /** How many frames, at least 2. They have the thresholds that `trajectories` uses. Default: 100. */
  steps?: number;
  /** How long each frame shows, in milliseconds, from 1 to 65,535. Default: 50. */
  delay?: number;
}

/**
 * Writes a looping animated PNG of a rising threshold: white where a pixel is at or above it, else black.
 *
 * @param path Ends in .png or .apng.
 * @param image A 2D image with one channel.
 * @throws `ERR_ISLETS_INVALID_VALUE` if the name has another ending, or `steps` or `delay` is out of range.
 * @throws `ERR_ISLETS_UNSUPPORTED` for a volume, an empty image, or several channels.
 * @throws `ERR_ISLETS_FILE_ACCESS` if the system cannot write the file.
 * @example
 * await animateThreshold('rising.png', toGrey(await readImage('coins.png')), { steps: 50 });
 */
export async function animateThreshold(
  path: string | URL,
  image: ImageInput,
  options?: AnimateThresholdOptions,
): Promise<void> {
  const target = checkPath('path', path);
  if (!['.png', '.apng'].includes(extname(target).toLowerCase())) {
    throw wrongValue('path', 'a name that ends in .png or .apng', target);
  }
  const given = checkOptions(options, ['steps', 'delay', 'channel', 'threads', 'signal']);
  const { delay: givenDelay = 50 } = given;
  const frameCount = checkSteps(given.steps, 2);
  const delay = checkInteger('delay', givenDelay, 1, 65_535);
  const stopping = { signal: given.signal, threads: given.threads } as AsyncOptions & ThreadOptions;
  const plane = checkPlane(image, given.channel);
  const { data, width, height } = plane.image;
  if (!isFlat(plane.image) || data.length === 0) {
    throw unsupported(
      `Expected a 2D image with some pixels to animate, but it is ${describeShape(plane.image)}`,
    );
  }
  // The caller may change the samples as soon as this returns.
  const copy = { ...plane.image, data: allocate(ARRAY_CLASSES[sampleTypeOf(data)], data.length) };
  copy.data.set(data);

  const thresholds = await runAsync(stopping, () =>
    job(
      jobs.evenThresholds({ plane: { ...plane, image: copy }, steps: frameCount }),
      given.threads,
      (result) => result.thresholds,
    ),
  );
  const rule = { channel: given.channel } as PlaneOptions;
  const frame = (index: number) => thresholdAsync(copy, between(thresholds[index], Infinity, rule), stopping);
  await writeAtomically(target, encodeApng({ width, height, frameCount, delay, frame }));
}
