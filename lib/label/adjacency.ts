import { checkGreyImage, type ImageInput } from '../image/image.js';
import { checkFinite, checkInteger, checkPositive, checkTuple } from '../support/checks.js';
import { rangeError, wrongType, wrongValue } from '../support/errors.js';

/** `[dx, dy]` or `[dx, dy, dz]`. */
export type Offset = readonly number[];

export const MAX_REACH = 255;
export const MAX_OFFSETS = 65_536;
// Lets a radius of Math.sqrt(3), whose square falls just short of 3, reach the corners.
const ROUNDING_SLACK = 1e-9;

function tooLarge(): RangeError {
  const message = `Expected an adjacency of at most ${MAX_OFFSETS} offsets, none beyond ±${MAX_REACH} on any axis`;
  return rangeError('ERR_ISLETS_TOO_LARGE', message);
}

function checkOffset(name: string, offset: unknown, lengths: number[]): Offset {
  const checked = checkTuple(name, offset, lengths, (itemName, item) =>
    checkInteger(itemName, item, -Infinity),
  );
  if (checked.some((step) => Math.abs(step) > MAX_REACH)) throw tooLarge();
  return checked;
}

/** The offsets between two corners that pass a test, in raster order. */
function offsetsInBox(low: Offset, high: Offset, keep: (offset: Offset) => boolean): Offset[] {
  const offsets: Offset[] = [];
  for (let z = low[2] ?? 0; z <= (high[2] ?? 0); z++) {
    for (let y = low[1]; y <= high[1]; y++) {
      for (let x = low[0]; x <= high[0]; x++) {
        const offset = low.length === 3 ? [x, y, z] : [x, y];
        if (keep(offset) && offsets.push(offset) > MAX_OFFSETS) throw tooLarge();
      }
    }
  }
  return offsets;
}

function offsetsWithin(radii: number[], keep: (offset: Offset) => boolean): Offset[] {
  const reach = radii.map((radius) => Math.floor(radius + ROUNDING_SLACK));
  if (reach.some((steps) => steps > MAX_REACH)) throw tooLarge();
  return offsetsInBox(
    reach.map((steps) => 0 - steps),
    reach,
    keep,
  );
}

const isCentre = (offset: Offset): boolean => offset.every((step) => step === 0);
const sumOfSquares = (values: Offset): number => values.reduce((sum, value) => sum + value * value, 0);
const isInBall = (offset: Offset, radius: number): boolean =>
  sumOfSquares(offset) <= radius * radius + ROUNDING_SLACK;

function centreFirst(radii: number[], isInside: (offset: Offset) => boolean): Adjacency {
  const others = offsetsWithin(radii, (offset) => !isCentre(offset) && isInside(offset));
  return Adjacency.fromOffsets([radii.map(() => 0), ...others]);
}

function ball(radius: number, dimensions: number): Adjacency {
  checkFinite('radius', radius, 0);
  return centreFirst(new Array(dimensions).fill(radius), (offset) => isInBall(offset, radius));
}

/**
 * Which pixels are neighbours, as a list of offsets. Labelling ignores the centre, and counts an offset and its
 * opposite as one. There may be at most 65,536 offsets, none beyond ±255 on any axis.
 * @example
 * label(image, { connectivity: Adjacency.circular(3) }); // bridges small gaps
 */
export class Adjacency {
  readonly dimensions: 2 | 3;
  /** The steps from a pixel to its neighbours. Frozen. */
  readonly offsets: readonly Offset[];
  readonly #triples: Int32Array;

  private constructor(offsets: readonly Offset[]) {
    if (!Array.isArray(offsets)) throw wrongType('offsets', 'an array', offsets);
    if (offsets.length === 0) throw wrongValue('offsets', 'at least one offset', offsets);
    if (offsets.length > MAX_OFFSETS) throw tooLarge();
    const dimensions = checkOffset('offsets[0]', offsets[0], [2, 3]).length as 2 | 3;
    const copy = Array.from(offsets, (offset, i) =>
      Object.freeze(checkOffset(`offsets[${i}]`, offset, [dimensions])),
    );
    this.dimensions = dimensions;
    this.offsets = Object.freeze(copy);
    this.#triples = new Int32Array(copy.flatMap(([x, y, z = 0]) => [x, y, z]));
    Object.freeze(this);
  }

  /**
   * A copy of a list of offsets, all 2D or all 3D.
   * @throws `ERR_ISLETS_INVALID_VALUE` if the list is empty, or a step is fractional.
   * @throws `ERR_ISLETS_TOO_LARGE` if it exceeds the limits of an `Adjacency`.
   * @example
   * const alongRows = Adjacency.fromOffsets([[1, 0]]);
   */
  static fromOffsets(offsets: readonly Offset[]): Adjacency {
    return new Adjacency(offsets);
  }

  /**
   * A disc. Radius 1 gives 4 neighbours, 1.5 gives 8 and 2 gives 12.
   * @throws `ERR_ISLETS_TOO_LARGE` if it exceeds the limits of an `Adjacency`.
   */
  static circular(radius: number): Adjacency {
    return ball(radius, 2);
  }

  /**
   * A ball. Radius 1 gives 6 neighbours, 1.5 gives 18 and 1.9 gives 26.
   * @throws `ERR_ISLETS_TOO_LARGE` if it exceeds the limits of an `Adjacency`.
   */
  static spheric(radius: number): Adjacency {
    return ball(radius, 3);
  }

  /**
   * An ellipse or, given three radii, an ellipsoid. The radii may also come as one array.
   * @throws `ERR_ISLETS_TOO_LARGE` if it exceeds the limits of an `Adjacency`.
   */
  static elliptic(radii: readonly number[]): Adjacency;
  static elliptic(radiusX: number, radiusY: number, radiusZ?: number): Adjacency;
  static elliptic(...given: unknown[]): Adjacency {
    const listed =
      given.length === 1 ? given[0] : given.filter((radius, axis) => axis < 2 || radius !== undefined);
    const radii = checkTuple('radii', listed, [2, 3], checkPositive);
    return centreFirst(radii, (offset) =>
      isInBall(
        offset.map((step, axis) => step / radii[axis]),
        1,
      ),
    );
  }

  /**
   * The rim of `circular(radius)`.
   * @throws `ERR_ISLETS_TOO_LARGE` if it exceeds the limits of an `Adjacency`.
   */
  static ring(radius: number): Adjacency {
    checkFinite('radius', radius, 1);
    const isOnRim = ([x, y]: Offset): boolean =>
      isInBall([x, y], radius) &&
      !(isInBall([x + Math.sign(x), y], radius) && isInBall([x, y + Math.sign(y)], radius));
    return new Adjacency(offsetsWithin([radius, radius], isOnRim));
  }

  /**
   * Every offset between two opposite corners, both included.
   * @throws `ERR_ISLETS_TOO_LARGE` if it exceeds the limits of an `Adjacency`.
   */
  static box(from: Offset, to: Offset): Adjacency {
    const first = checkOffset('from', from, [2, 3]);
    const second = checkOffset('to', to, [first.length]);
    const corner = (pick: typeof Math.min): Offset => first.map((step, axis) => pick(step, second[axis]));
    return new Adjacency(offsetsInBox(corner(Math.min), corner(Math.max), () => true));
  }

  /**
   * The non-zero cells of a small image, counted from the cell at half its size, rounded down.
   * @throws `ERR_ISLETS_INVALID_VALUE` if every cell is 0.
   * @throws `ERR_ISLETS_TOO_LARGE` if it exceeds the limits of an `Adjacency`.
   */
  static fromMask(mask: ImageInput): Adjacency {
    const { data, width, height, depth } = checkGreyImage(mask, 'mask');
    const sides = depth === undefined ? [width, height] : [width, height, depth];
    if (sides.some((side) => side > 2 * MAX_REACH + 1)) throw tooLarge();
    const low = sides.map((side) => 0 - Math.floor(side / 2));
    const high = sides.map((side, axis) => low[axis] + side - 1);
    let cell = 0;
    const offsets = offsetsInBox(low, high, () => Boolean(data[cell++]));
    if (offsets.length === 0)
      throw rangeError('ERR_ISLETS_INVALID_VALUE', 'Expected mask to have a non-zero cell, but it has none');
    return new Adjacency(offsets);
  }

  /** @internal The offsets as x, y, z triples, or undefined if `value` is not an Adjacency. */
  static triplesOf(value: Adjacency): Int32Array;
  /** @internal */
  static triplesOf(value: unknown): Int32Array | undefined;
  static triplesOf(value: unknown): Int32Array | undefined {
    return typeof value === 'object' && value !== null && #triples in value ? value.#triples : undefined;
  }
}
