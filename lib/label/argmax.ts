import { type AsyncOptions, type Job, runAsync, runSync } from '../host/job.js';
import { checkImage, checkShape, describeShape, type Image, MAX_PIXELS, pixelCount } from '../image/image.js';
import { imageJob } from '../image/image-job.js';
import { checkPixelArray } from '../image/pixel-array.js';
import {
  checkInteger,
  checkObject,
  checkOneOf,
  checkOptions,
  type ThreadOptions,
} from '../support/checks.js';
import { rangeError, unsupported } from '../support/errors.js';
import * as jobs from './classes.jobs.js';

/** A model's output: a score for each class at each pixel. */
export interface Scores extends Omit<Image, 'channels'> {
  /** How many classes there are, the background included. */
  classes: number;
}

export interface ArgmaxOptions extends ThreadOptions {
  /**
   * `'planar'`, the default, holds all the scores of one class and then those of the next, as PyTorch and ONNX do.
   * `'interleaved'` holds those of one pixel together, as TensorFlow does.
   */
  layout?: 'planar' | 'interleaved';
}

function argmaxJob(scores: Scores, options: unknown): Job<Image> {
  const { layout = 'planar', threads } = checkOptions(options, ['layout', 'threads']);
  const given = checkObject('scores', scores, 'an object with data, width, height and classes');
  const shape = checkShape('scores', given);
  const classes = checkInteger('scores.classes', given.classes, 1, MAX_PIXELS);
  const data = checkPixelArray('scores.data', given.data);
  const pixels = pixelCount(shape);
  if (data.length !== pixels * classes) {
    const fitting = data.length / pixels;
    const hint = Number.isInteger(fitting) && fitting > 0 ? `. Did you mean classes: ${fitting}?` : '';
    const expected = `${pixels * classes} scores (${describeShape(shape)}, classes: ${classes})`;
    const message = `Expected scores.data to have ${expected}, but it has ${data.length}${hint}`;
    throw rangeError('ERR_ISLETS_LENGTH_MISMATCH', message);
  }
  if (classes === 1) {
    throw unsupported(
      'Expected at least two classes, since one wins everywhere. For a single score, use label with criteria such as above(0.5)',
    );
  }
  const frame = checkImage({ ...given, ...shape, data: data.subarray(0, pixels), channels: 1 }, 'scores');
  const call = jobs.argmax({
    scores: data,
    shape,
    classes,
    layout: checkOneOf('layout', layout, ['planar', 'interleaved']),
    nodata: frame.nodata,
  });
  return imageJob(call, threads, frame);
}

/**
 * The image of each pixel's best class, in the narrowest unsigned type that holds them all. Ties go to the lower
 * class. NaN and `nodata` never win, and a pixel with no other score gets class 0.
 * @throws `ERR_ISLETS_LENGTH_MISMATCH` if `data` does not fit the size and classes.
 * @throws `ERR_ISLETS_UNSUPPORTED` if there is only one class.
 * @example
 * const classes = argmax({ data: logits, width: 512, height: 512, classes: 21 });
 * const objects = label(classes, { join: 'equal' });
 */
export function argmax(scores: Scores, options?: ArgmaxOptions): Image {
  return runSync(argmaxJob(scores, options));
}

/** `argmax`, off the event loop. */
export function argmaxAsync(scores: Scores, options?: ArgmaxOptions & AsyncOptions): Promise<Image> {
  return runAsync(options, (rest) => argmaxJob(scores, rest));
}
