import { checkPositive, checkTuple } from '../support/checks.js';
import { axisCounts, type Image } from './image.js';

export interface SpacingOptions {
  /** The size of a pixel along x, y and, in a volume, z. Default: the image's `spacing`, or else 1. */
  spacing?: readonly number[];
}

/** The size of a pixel, as jobs take it: the `spacing` option, or else the image's own, or else 1. */
export function checkSpacing(
  image: Pick<Image, 'depth' | 'spacing'>,
  spacing: unknown = image.spacing,
): { x: number; y: number; z: number } {
  if (spacing === undefined) return { x: 1, y: 1, z: 1 };
  const [x, y, z = 1] = checkTuple('spacing', spacing, axisCounts(image), checkPositive);
  return { x, y, z };
}
