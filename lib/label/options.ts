import type { Criteria } from '../image/criteria.js';
import { type Foreground, findForeground } from '../image/foreground.js';
import {
  type CheckedImage,
  checkImage,
  checkLength,
  type ImageInput,
  isFlat,
  pixelCount,
  type Shape,
} from '../image/image.js';
import { checkAttached, type PixelArray, typedArrayName } from '../image/pixel-array.js';
import {
  checkBoolean,
  checkNumber,
  checkOptions,
  checkThreads,
  type ThreadOptions,
} from '../support/checks.js';
import { rangeError, unsupported, wrongType, wrongValue } from '../support/errors.js';
import { Adjacency } from './adjacency.js';
import { checkGap, type Gap, type GapAxes, gapAsBox } from './gap.js';
import {
  checkGridConnectivity,
  type GridConnectivity,
  gridConnectivities,
  isGridConnectivity,
} from './grid-connectivity.js';

/** Which pixels are neighbours: 4 or 8 in an image; 6, 18 or 26 in a volume; or any `Adjacency`. */
export type Connectivity = GridConnectivity | Adjacency;

/**
 * `'foreground'` joins all neighbours, and `'equal'` those of one value.
 * `{ tolerance }` joins neighbours that differ by at most that much in every channel.
 */
export type Join = 'foreground' | 'equal' | { tolerance: number };

/** `true` wraps every axis. In an object, an axis that is left out does not wrap. */
export type Wrap = boolean | { x?: boolean; y?: boolean; z?: boolean };

export interface MeasureOptions extends ThreadOptions {
  /** Which pixels count. Default: some colour is neither zero nor NaN, and so is alpha, if there is one. */
  criteria?: Criteria;
  /** 4 or 8 (the default) in an image; 6, 18 or 26 (the default) in a volume; or an `Adjacency`. */
  connectivity?: Connectivity;
  /** Which neighbouring foreground pixels connect. Default: `'foreground'`, all of them. */
  join?: Join;
  /**
   * Joins pixels across up to this many background pixels: one number, or one for each axis. It takes the place of
   * `connectivity`. Default: 0.
   */
  gap?: Gap;
  /** Makes opposite borders neighbours, on all axes or on some. Default: false. */
  wrap?: Wrap;
}

export interface LabelOptions extends MeasureOptions {
  /** `false` skips the table, which is then computed from the labels on first use. Default: true. */
  stats?: boolean;
  /** Receives the labels. It must have one element for each pixel. Default: a new array. */
  out?: Uint32Array;
}

export const MEASURE_OPTIONS = ['criteria', 'connectivity', 'join', 'gap', 'wrap', 'threads'] as const;
export const LABEL_ASYNC_OPTIONS = [...MEASURE_OPTIONS, 'stats'] as const;
export const LABEL_OPTIONS = [...LABEL_ASYNC_OPTIONS, 'out'] as const;

export interface WrappedAxes {
  x: boolean;
  y: boolean;
  z: boolean;
}

/** Who is next to whom, and which neighbours connect. */
export interface Linking {
  connectivity: Connectivity;
  wrap: WrappedAxes;
  join: Join;
}

/** A call to label or measure, checked, with its defaults filled in. */
export interface LabelRequest extends Linking {
  image: CheckedImage;
  foreground: Foreground;
  /** Only for a labeller that bridges gaps itself. Otherwise `connectivity` holds the gap, as a box. */
  gap: GapAxes | undefined;
  stats: boolean;
  out: Uint32Array | undefined;
  threads: number | undefined;
}

/** What `checkGridConnectivity` takes, or an `Adjacency` with the image's dimensions. */
export function checkConnectivity(
  connectivity: unknown,
  shape: Pick<Shape, 'depth'>,
  byDefault?: 'all' | 'faces',
): Connectivity {
  const choices = gridConnectivities(shape);
  if (connectivity === undefined || isGridConnectivity(connectivity, shape)) {
    return checkGridConnectivity(connectivity, shape, byDefault);
  }
  const isVolume = shape.depth !== undefined;
  const expected = `${choices.join(', ')} or ${isVolume ? 'a 3D Adjacency for a volume' : 'a 2D Adjacency for a 2D image'}`;
  if (!Adjacency.triplesOf(connectivity)) {
    throw (typeof connectivity === 'number' ? wrongValue : wrongType)('connectivity', expected, connectivity);
  }
  const { dimensions } = connectivity as Adjacency;
  if (dimensions === 3 ? isVolume : isFlat(shape)) return connectivity as Adjacency;
  throw unsupported(`Expected connectivity to be ${expected}, but received a ${dimensions}D Adjacency`);
}

const RADII = { 4: 1, 8: 1.5, 6: 1, 18: 1.5, 26: 1.9 };

/** Spells a standard connectivity out as offsets. */
export function toAdjacency(connectivity: Connectivity): Adjacency {
  if (typeof connectivity !== 'number') return connectivity;
  const isFlat = connectivity === 4 || connectivity === 8;
  return (isFlat ? Adjacency.circular : Adjacency.spheric)(RADII[connectivity]);
}

function checkJoin(join: unknown = 'foreground'): Join {
  if (join === 'foreground' || join === 'equal') return join;
  if (typeof join !== 'object' || join === null) {
    throw (typeof join === 'string' ? wrongValue : wrongType)(
      'join',
      '"foreground", "equal" or { tolerance }',
      join,
    );
  }
  return { tolerance: checkNumber('join.tolerance', checkOptions(join, ['tolerance'], 'join').tolerance, 0) };
}

function checkWrap(wrap: unknown = false, isVolume: boolean): WrappedAxes {
  if (typeof wrap === 'boolean') return { x: wrap, y: wrap, z: wrap && isVolume };
  if (typeof wrap !== 'object') throw wrongType('wrap', 'true, false or { x, y, z }', wrap);
  const { x = false, y = false, z = false } = checkOptions(wrap, ['x', 'y', 'z'], 'wrap');
  const axes = { x: checkBoolean('wrap.x', x), y: checkBoolean('wrap.y', y), z: checkBoolean('wrap.z', z) };
  if (axes.z && !isVolume) throw unsupported('Expected a volume for wrap.z, but the image has no depth');
  return axes;
}

export function checkLinking(
  options: Partial<Record<keyof Linking, unknown>>,
  shape: Pick<Shape, 'depth'>,
): Linking {
  return {
    connectivity: checkConnectivity(options.connectivity, shape),
    wrap: checkWrap(options.wrap, shape.depth !== undefined),
    join: checkJoin(options.join),
  };
}

function overlap(a: PixelArray, b: PixelArray): boolean {
  return (
    a.buffer === b.buffer &&
    a.byteOffset < b.byteOffset + b.byteLength &&
    b.byteOffset < a.byteOffset + a.byteLength
  );
}

function checkOut(value: unknown, image: CheckedImage): Uint32Array | undefined {
  if (value === undefined) return undefined;
  if (typedArrayName(value) !== 'Uint32Array') throw wrongType('out', 'a Uint32Array', value);
  const out = value as Uint32Array;
  checkAttached('out', out);
  if (out.length !== pixelCount(image)) {
    const message = `Expected out to have ${pixelCount(image)} elements, one for each pixel, but it has ${out.length}`;
    throw rangeError('ERR_ISLETS_LENGTH_MISMATCH', message);
  }
  if (overlap(out, image.data))
    throw unsupported('Expected out to be separate from image.data, but they overlap');
  return out;
}

export function checkLabelRequest(
  input: ImageInput,
  given: unknown,
  known: readonly (keyof LabelOptions)[],
  bridgesGaps = false,
): LabelRequest {
  const options = checkOptions(given, known);
  const image = checkImage(input);
  const { connectivity: touching, wrap, join } = checkLinking(options, image);
  const anyGap = checkGap(options.gap, image, touching);
  const gap = bridgesGaps && join === 'foreground' ? anyGap : undefined;
  const connectivity = anyGap && !gap ? gapAsBox(anyGap, image) : touching;
  const stats = options.stats === undefined || checkBoolean('stats', options.stats);
  const threads = options.threads === undefined ? undefined : checkThreads(options.threads);
  const foreground = findForeground(input, image, options.criteria);
  // Last, because a predicate or a getter could detach these arrays.
  checkLength('image', image);
  const out = checkOut(options.out, image);
  return { image, foreground, connectivity, wrap, join, gap, stats, out, threads };
}
