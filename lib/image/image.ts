import { checkInteger, checkObject, checkOneOf, checkPositive, checkTuple } from '../support/checks.js';
import { allocating, rangeError, unsupported } from '../support/errors.js';
import {
  ARRAY_CLASSES,
  checkAttached,
  checkPixelArray,
  type PixelArray,
  type SampleType,
  sampleTypeOf,
  typedArrayName,
} from './pixel-array.js';
import { copyPlace, type Place } from './place.js';

/** A size in pixels, of which there may be at most 2³¹ − 1. */
export interface Shape {
  width: number;
  height: number;
  /** The number of slices. Giving it makes the image a volume. */
  depth?: number;
}

/** The sample of channel c at (x, y, z) is `data[(x + width * (y + height * z)) * channels + c]`. */
export interface Image<Samples extends PixelArray = PixelArray> extends Shape, Place {
  data: Samples;
  /** 1: grey, the default. 2: grey and alpha. 3: RGB. 4: RGBA. */
  channels?: number;
  /** The size of a pixel along x, y and, in a volume, z. Default: 1 each. */
  spacing?: number[];
  /** The value of pixels that hold no data. They are background, and count as NaN does elsewhere. */
  nodata?: number;
}

/** An image of 0 and 1. */
export type Mask = Image<Uint8Array>;

/** What sharp's `raw().toBuffer({ resolveWithObject: true })` gives. */
export interface SharpImage {
  data: Uint8Array;
  info: { width: number; height: number; channels: number; depth?: string };
}

/** An `Image`, a canvas `ImageData`, sharp's raw output, or a `Labeling`. */
export type ImageInput = Image | SharpImage;

/** Our own copy of an image's description, known to match its data. */
export interface CheckedImage extends Image {
  channels: number;
}

export const MAX_PIXELS = 2 ** 31 - 1;
export const MAX_CHANNELS = 4;

const SHARP_DEPTHS = {
  uchar: 'uint8',
  char: 'int8',
  ushort: 'uint16',
  short: 'int16',
  uint: 'uint32',
  int: 'int32',
  float: 'float32',
  double: 'float64',
} as const satisfies Record<string, SampleType>;
const SHARP_DEPTH_NAMES = Object.keys(SHARP_DEPTHS) as (keyof typeof SHARP_DEPTHS)[];

export function pixelCount({ width, height, depth = 1 }: Shape): number {
  return width * height * depth;
}

/** A volume of one slice is also an image. */
export function isFlat({ depth = 1 }: Pick<Shape, 'depth'>): boolean {
  return depth === 1;
}

/** How many numbers an option may have that takes one for each axis. Fewest first. */
export function axisCounts({ depth }: Pick<Shape, 'depth'>): number[] {
  if (depth === undefined) return [2];
  return depth === 1 ? [2, 3] : [3];
}

/** Of an image and a volume of one slice, gives the second the axes of the first. Leaves any other pair alone. */
export function withAxesOf(frame: Shape, image: CheckedImage): CheckedImage {
  if (frame.depth === image.depth || !isFlat(frame) || !isFlat(image)) return image;
  const spacing = image.spacing && [...image.spacing, 1].slice(0, frame.depth === undefined ? 2 : 3);
  return { ...image, depth: frame.depth, spacing };
}

export function describeShape({ width, height, depth }: Shape): string {
  return depth === undefined ? `${width} × ${height}` : `${width} × ${height} × ${depth}`;
}

/** A one-channel image with the shape, spacing and place of another. */
export function imageLike<Samples extends PixelArray>(
  frame: Omit<Image, 'data'>,
  data: Samples,
): Image<Samples> {
  const { width, height, depth, spacing } = frame;
  const image: Image<Samples> = { data, width, height };
  if (depth !== undefined) image.depth = depth;
  if (spacing !== undefined) image.spacing = [...spacing];
  return copyPlace(frame, image);
}

export function checkShape(name: string, { width, height, depth }: Record<string, unknown>): Shape {
  const shape = {
    width: checkInteger(`${name}.width`, width),
    height: checkInteger(`${name}.height`, height),
    depth: depth === undefined ? undefined : checkInteger(`${name}.depth`, depth),
  };
  if (Math.max(pixelCount(shape), shape.width, shape.height, shape.depth ?? 0) > MAX_PIXELS) {
    const message = `Expected ${name} to have at most ${MAX_PIXELS} pixels, but it is ${describeShape(shape)}`;
    throw rangeError('ERR_ISLETS_TOO_LARGE', message);
  }
  return shape;
}

/** Accepts every form of `ImageInput`. */
export function checkImage(input: unknown, name = 'image', maxChannels = MAX_CHANNELS): CheckedImage {
  const given = checkObject(name, input, 'an object with data, width and height');
  const fields = given.width === undefined && given.info !== undefined ? fromSharp(name, given) : given;
  const { width, height, depth } = checkShape(name, fields);
  // A Labeling that was sent to another thread arrives without its `data` getter.
  const data = checkPixelArray(`${name}.data`, fields.data ?? fields.labels);
  const isCanvas =
    depth === undefined &&
    data.length === width * height * 4 &&
    data.length > 0 &&
    typedArrayName(data) === 'Uint8ClampedArray';
  const { channels = isCanvas ? 4 : 1, spacing } = fields;
  const image: CheckedImage = {
    data,
    width,
    height,
    depth,
    channels: checkInteger(`${name}.channels`, channels, 1, maxChannels),
    spacing:
      spacing === undefined
        ? undefined
        : checkTuple(`${name}.spacing`, spacing, [depth === undefined ? 2 : 3], checkPositive),
  };
  checkLength(name, image);
  const { nodata } = fields;
  if (typeof nodata === 'number' && !Number.isNaN(nodata))
    image.nodata = sampleTypeOf(data) === 'float32' ? Math.fround(nodata) : nodata;
  return copyPlace(fields, image);
}

/** For operations that have no meaning on colour. */
export function checkGreyImage(input: unknown, name = 'image'): CheckedImage {
  const image = checkImage(input, name);
  if (image.channels > 1) {
    throw unsupported(
      `Expected ${name} to have one channel, but it has ${image.channels}. Convert it with toGrey from islets/io`,
    );
  }
  return image;
}

export function checkSameShape(name: string, shape: Shape, wanted: Shape): void {
  if (
    shape.width !== wanted.width ||
    shape.height !== wanted.height ||
    (shape.depth ?? 1) !== (wanted.depth ?? 1)
  ) {
    const message = `Expected ${name} to be ${describeShape(wanted)}, but it is ${describeShape(shape)}`;
    throw rangeError('ERR_ISLETS_SHAPE_MISMATCH', message);
  }
}

/** Worth repeating after a user's callback, which may have detached or resized the data. */
export function checkLength(name: string, image: CheckedImage): void {
  const pixels = pixelCount(image);
  const { length } = image.data;
  if (length === pixels * image.channels) return;
  checkAttached(`${name}.data`, image.data);
  const perPixel = length / pixels;
  const hint = [1, 2, 3, 4].includes(perPixel) ? `. Did you mean channels: ${perPixel}?` : '';
  const expected = `${pixels * image.channels} samples (${describeShape(image)}, channels: ${image.channels})`;
  throw rangeError(
    'ERR_ISLETS_LENGTH_MISMATCH',
    `Expected ${name}.data to have ${expected}, but it has ${length}${hint}`,
  );
}

// sharp hands over bytes whatever the sample type, which it calls `depth`.
function fromSharp(name: string, given: Record<string, unknown>): Record<string, unknown> {
  const { width, height, channels, depth = 'uchar' } = checkObject(`${name}.info`, given.info);
  const type = SHARP_DEPTHS[checkOneOf(`${name}.info.depth`, depth, SHARP_DEPTH_NAMES)];
  const data = checkPixelArray(`${name}.data`, given.data);
  const isBytes = sampleTypeOf(data) === 'uint8' && type !== 'uint8';
  return { data: isBytes ? reinterpret(name, data, type) : data, width, height, channels };
}

function reinterpret(name: string, bytes: PixelArray, type: SampleType): PixelArray {
  const size = ARRAY_CLASSES[type].BYTES_PER_ELEMENT;
  if (bytes.length % size !== 0) {
    const message = `Expected ${name}.data to hold whole ${type} samples, but it has ${bytes.length} bytes`;
    throw rangeError('ERR_ISLETS_LENGTH_MISMATCH', message);
  }
  const aligned = bytes.byteOffset % size === 0 ? bytes : allocating(() => new Uint8Array(bytes));
  return new ARRAY_CLASSES[type](aligned.buffer, aligned.byteOffset, aligned.length / size);
}
