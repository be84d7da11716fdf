import { axisCounts, MAX_PIXELS, type Shape } from '../image/image.js';
import { checkInteger, checkTuple } from '../support/checks.js';
import { rangeError, unsupported, wrongType } from '../support/errors.js';
import { Adjacency, MAX_OFFSETS, MAX_REACH } from './adjacency.js';
import type { GridConnectivity } from './grid-connectivity.js';

/** A number of background pixels: the same along every axis, or `[x, y]` or `[x, y, z]`. */
export type Gap = number | readonly number[];

export type GapAxes = readonly [x: number, y: number, z: number];

function checkDistance(name: string, distance: unknown): number {
  return Math.min(checkInteger(name, distance, 0), MAX_PIXELS);
}

function checkAxes(gap: unknown, { depth }: Pick<Shape, 'depth'>): number[] {
  if (typeof gap === 'number') return new Array(depth === undefined ? 2 : 3).fill(checkDistance('gap', gap));
  if (typeof gap !== 'object' || gap === null) throw wrongType('gap', 'a number, or one for each axis', gap);
  return checkTuple('gap', gap, axisCounts({ depth }), checkDistance);
}

/** Undefined if there is no gap to cross. */
export function checkGap(
  gap: unknown,
  shape: Pick<Shape, 'depth'>,
  connectivity: GridConnectivity | Adjacency,
): GapAxes | undefined {
  if (gap === undefined) return undefined;
  const [x, y, z = 0] = checkAxes(gap, shape);
  if (x + y + z === 0) return undefined;
  if (connectivity === 8 || connectivity === 26) return [x, y, z];
  throw unsupported('Expected either gap or connectivity, since each says which pixels are neighbours');
}

/** The neighbours that a gap stands for: half of the box, which implies the other half. */
export function gapAsBox(gap: GapAxes, { width, height, depth }: Shape): Adjacency {
  const sides = depth === undefined ? [width, height] : [width, height, depth];
  const to = sides.map((side, axis) => Math.max(Math.min(gap[axis] + 1, side - 1), 0));
  const from = to.map((reach, axis) => (axis === 0 ? 0 : 0 - reach));
  const offsets = to.reduce((product, reach, axis) => product * (reach - from[axis] + 1), 1);
  if (Math.max(...to) <= MAX_REACH && offsets <= MAX_OFFSETS) return Adjacency.box(from, to);
  const message =
    'Expected a smaller gap: with a join of values, in a stream and in islets/pure, it has the limits of an Adjacency';
  throw rangeError('ERR_ISLETS_TOO_LARGE', message);
}
