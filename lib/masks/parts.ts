import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import {
  type CheckedImage,
  checkImage,
  checkSameShape,
  checkShape,
  describeShape,
  type Image,
  type ImageInput,
  imageLike,
  isFlat,
  type Shape,
} from '../image/image.js';
import { type PixelArray, sampleTypeOf } from '../image/pixel-array.js';
import { placeFrom } from '../image/place.js';
import { type ThreadOptions, threadsIn, withoutIndex } from '../support/checks.js';
import { rangeError, unsupported, wrongType, wrongValue } from '../support/errors.js';
import * as jobs from './parts.jobs.js';

/** A size or a position along x, y and, in a volume, z. */
type Sides = number[];

const sidesOf = ({ width, height, depth = 1 }: Shape, axes: number): Sides =>
  [width, height, depth].slice(0, axes);
/** Cut along two axes, a volume of one slice keeps its depth. */
const shapeOf = ([width, height, cutDepth]: Sides, { depth }: Shape): Shape => ({
  width,
  height,
  depth: cutDepth ?? depth,
});
const isHigh = (part: number, axis: number): boolean => ((part >> axis) & 1) === 1;

function boxOf(part: number, sides: Sides, cuts: Sides, like: Shape): { corner: Sides; shape: Shape } {
  return {
    corner: cuts.map((cut, axis) => (isHigh(part, axis) ? cut : 0)),
    shape: shapeOf(
      cuts.map((cut, axis) => (isHigh(part, axis) ? sides[axis] - cut : cut)),
      like,
    ),
  };
}

/** Its first pixel lies where pixel (x, y, z) does in `like`. */
function imageOf(data: PixelArray, shape: Shape, like: CheckedImage, [x, y, z = 0]: Sides): Image {
  const { channels, spacing, nodata } = like;
  return {
    ...imageLike({ ...shape, spacing, ...placeFrom(like, x, y, z) }, data),
    ...(channels > 1 && { channels }),
    ...(nodata !== undefined && { nodata }),
  };
}

function cutJob(name: string, image: CheckedImage, axes: number, options: unknown): Job<Image[]> {
  const sides = sidesOf(image, axes);
  if (sides.some((side) => side < 2)) {
    const message = `Expected ${name} to be at least 2 pixels along each axis, but it is ${describeShape(image)}`;
    throw rangeError('ERR_ISLETS_INVALID_VALUE', message);
  }
  const cuts = sides.map((side) => Math.ceil(side / 2));
  const [cutX, cutY, cutZ = 1] = cuts;
  return job(jobs.cutParts({ image, cutX, cutY, cutZ }), threadsIn(withoutIndex(options)), (parts) =>
    Array.from({ length: 2 ** axes }, (_, index) => {
      const { corner, shape } = boxOf(index, sides, cuts, image);
      return imageOf(parts[`part${index}` as keyof typeof parts], shape, image, corner);
    }),
  );
}

function quadrantsJob(image: ImageInput, options: unknown): Job<Image[]> {
  const checked = checkImage(image);
  if (!isFlat(checked))
    throw unsupported('Expected a 2D image for quadrants, but received a volume. Use octants');
  return cutJob('image', checked, 2, options);
}

function octantsJob(volume: ImageInput, options: unknown): Job<Image[]> {
  const checked = checkImage(volume, 'volume');
  if (checked.depth === undefined)
    throw unsupported('Expected a volume for octants, but the image has no depth. Use quadrants');
  return cutJob('volume', checked, 3, options);
}

/**
 * Copies of an image's quarters: top left, top right, bottom left, bottom right. The first is the largest.
 * @throws `ERR_ISLETS_UNSUPPORTED` for a volume of several slices.
 * @throws `ERR_ISLETS_INVALID_VALUE` if a side is shorter than 2 pixels.
 */
export function quadrants(image: ImageInput, options?: ThreadOptions | number): Image[] {
  return runSync(quadrantsJob(image, options));
}

/** `quadrants`, off the event loop. */
export function quadrantsAsync(image: ImageInput, options?: ThreadOptions & AsyncOptions): Promise<Image[]> {
  return runAsync(options, (rest) => quadrantsJob(image, rest));
}

/**
 * Copies of a volume's eighths: the front four in the order of `quadrants`, then the back four.
 * @throws `ERR_ISLETS_UNSUPPORTED` for a 2D image.
 * @throws `ERR_ISLETS_INVALID_VALUE` if a side is shorter than 2 pixels.
 */
export function octants(volume: ImageInput, options?: ThreadOptions | number): Image[] {
  return runSync(octantsJob(volume, options));
}

/** `octants`, off the event loop. */
export function octantsAsync(volume: ImageInput, options?: ThreadOptions & AsyncOptions): Promise<Image[]> {
  return runAsync(options, (rest) => octantsJob(volume, rest));
}

function describeSamples({ data, channels }: CheckedImage): string {
  return `${sampleTypeOf(data)} samples, ${channels} a pixel`;
}

function checkParts(parts: unknown): CheckedImage[] {
  const expected = 'an array of 4 images or 8 volumes';
  if (!Array.isArray(parts)) throw wrongType('parts', expected, parts);
  const { length } = parts;
  if (length !== 4 && length !== 8) throw wrongValue('parts', expected, parts);
  const checked = Array.from({ length }, (_, index) => checkImage(parts[index], `parts[${index}]`));
  checked.forEach((part, index) => {
    const refuse = (wanted: string, found: string) =>
      unsupported(`Expected parts[${index}] to have ${wanted}, but it has ${found}`);
    if (length === 4 ? !isFlat(part) : part.depth === undefined)
      throw refuse(`${Math.log2(length)} axes, as one of ${length} parts`, length === 4 ? '3' : '2');
    if (describeSamples(part) !== describeSamples(checked[0]))
      throw refuse(describeSamples(checked[0]), describeSamples(part));
  });
  return checked;
}

function mergePartsJob(parts: unknown, options: unknown): Job<Image> {
  const checked = checkParts(parts);
  const [first] = checked;
  const axes = Math.log2(checked.length);
  const cuts = sidesOf(first, axes);
  const sides = cuts.map((cut, axis) => cut + sidesOf(checked[2 ** axis], axes)[axis]);
  checked.forEach((part, index) => {
    checkSameShape(`parts[${index}]`, part, boxOf(index, sides, cuts, part).shape);
  });
  const shape = checkShape('the merged image', { ...shapeOf(sides, first) });
  const [cutX, cutY, cutZ = 1] = cuts;
  const none = first.data.subarray(0, 0);
  const [part0, part1, part2, part3, part4 = none, part5 = none, part6 = none, part7 = none] = checked.map(
    ({ data }) => data,
  );
  const pieces = { part0, part1, part2, part3, part4, part5, part6, part7 };
  const call = jobs.joinParts({ shape, channels: first.channels, cutX, cutY, cutZ, ...pieces });
  return job(call, threadsIn(withoutIndex(options)), ({ data }) => imageOf(data, shape, first, [0, 0]));
}

/**
 * Joins four quadrants or eight octants, wherever they were cut. The result has the first's spacing, place and `nodata`.
 * @throws `ERR_ISLETS_INVALID_VALUE` unless there are 4 or 8 parts.
 * @throws `ERR_ISLETS_SHAPE_MISMATCH` if their sizes do not fit together.
 * @throws `ERR_ISLETS_UNSUPPORTED` if they differ in sample type, channels or dimensions.
 * @example
 * const byQuarter = mergeParts(quadrants(image).map((part) => otsu(part)));
 */
export function mergeParts(parts: readonly ImageInput[], options?: ThreadOptions | number): Image {
  return runSync(mergePartsJob(parts, options));
}

/** `mergeParts`, off the event loop. */
export function mergePartsAsync(
  parts: readonly ImageInput[],
  options?: ThreadOptions & AsyncOptions,
): Promise<Image> {
  return runAsync(options, (rest) => mergePartsJob(parts, rest));
}
