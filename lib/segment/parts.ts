import {
  type CheckedImage,
  checkImage,
  checkSameShape,
  checkShape,
  describeShape,
  type Image,
  type ImageInput,
  imageLike,
  pixelCount,
  type Shape,
} from '../image/image.js';
import { ARRAY_CLASSES, allocate, sampleTypeOf } from '../image/pixel-array.js';
import { rangeError, unsupported, wrongType, wrongValue } from '../support/errors.js';

/** A size or a position along x, y and, in a volume, z. */
type Sides = number[];

const sidesOf = ({ width, height, depth }: Shape): Sides =>
  depth === undefined ? [width, height] : [width, height, depth];
const shapeOf = ([width, height, depth]: Sides): Shape => ({ width, height, depth });
const isHigh = (part: number, axis: number): boolean => ((part >> axis) & 1) === 1;

function boxOf(part: number, sides: Sides, cuts: Sides): { corner: Sides; shape: Shape } {
  return {
    corner: cuts.map((cut, axis) => (isHigh(part, axis) ? cut : 0)),
    shape: shapeOf(cuts.map((cut, axis) => (isHigh(part, axis) ? sides[axis] - cut : cut))),
  };
}

function blankLike({ data, channels, spacing }: CheckedImage, shape: Shape): Image {
  const samples = allocate(ARRAY_CLASSES[sampleTypeOf(data)], pixelCount(shape) * channels);
  return { ...imageLike({ ...shape, spacing }, samples), ...(channels > 1 && { channels }) };
}

function copyBox(box: Shape, source: Image, from: Sides, target: Image, to: Sides): void {
  if (pixelCount(box) === 0) return;
  const channels = source.channels ?? 1;
  const rowStart = ({ width, height }: Shape, [left, top, front = 0]: Sides, y: number, z: number): number =>
    (left + width * (top + y + height * (front + z))) * channels;
  for (let z = 0; z < (box.depth ?? 1); z++) {
    for (let y = 0; y < box.height; y++) {
      const start = rowStart(source, from, y, z);
      target.data.set(source.data.subarray(start, start + box.width * channels), rowStart(target, to, y, z));
    }
  }
}

function split(name: string, image: CheckedImage): Image[] {
  const sides = sidesOf(image);
  if (sides.some((side) => side < 2)) {
    const message = `Expected ${name} to be at least 2 pixels along each axis, but it is ${describeShape(image)}`;
    throw rangeError('ERR_ISLETS_INVALID_VALUE', message);
  }
  const cuts = sides.map((side) => Math.ceil(side / 2));
  return Array.from({ length: 2 ** sides.length }, (_, index) => {
    const { corner, shape } = boxOf(index, sides, cuts);
    const part = blankLike(image, shape);
    copyBox(shape, image, corner, part, [0, 0]);
    return part;
  });
}

/** Copies of an image's quarters: top left, top right, bottom left, bottom right. The first is the largest. */
export function quadrants(image: ImageInput): Image[] {
  const checked = checkImage(image);
  if (checked.depth !== undefined)
    throw unsupported('Expected a 2D image for quadrants, but received a volume. Use octants');
  return split('image', checked);
}

/** Copies of a volume's eighths: the front four in the order of `quadrants`, then the back four. */
export function octants(volume: ImageInput): Image[] {
  const checked = checkImage(volume, 'volume');
  if (checked.depth === undefined)
    throw unsupported('Expected a volume for octants, but the image has no depth. Use quadrants');
  return split('volume', checked);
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
    if (2 ** sidesOf(part).length !== length)
      throw refuse(`${Math.log2(length)} axes, as one of ${length} parts`, `${sidesOf(part).length}`);
    if (describeSamples(part) !== describeSamples(checked[0]))
      throw refuse(describeSamples(checked[0]), describeSamples(part));
  });
  return checked;
}

/** Joins four quadrants or eight octants, wherever they were cut. The result has the spacing of the first. */
export function mergeParts(parts: readonly ImageInput[]): Image {
  const checked = checkParts(parts);
  const cuts = sidesOf(checked[0]);
  const sides = cuts.map((cut, axis) => cut + sidesOf(checked[2 ** axis])[axis]);
  const boxes = checked.map((part, index) => {
    const box = boxOf(index, sides, cuts);
    checkSameShape(`parts[${index}]`, part, box.shape);
    return box;
  });
  const whole = blankLike(checked[0], checkShape('the merged image', { ...shapeOf(sides) }));
  boxes.forEach(({ corner, shape }, index) => {
    copyBox(shape, checked[index], [0, 0], whole, corner);
  });
  return whole;
}
