// What the functions of this topic ask of a Labeling, and how they hand it to the addon.
import type { NativeArgument } from '../addon/load.js';
import { imageLike } from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import { Labeling } from '../label/labeling.js';
import { checkPositive, checkTuple } from '../support/checks.js';
import { unsupported, wrongType } from '../support/errors.js';

export interface SpacingOptions {
  /** The size of a pixel along x, y and, in a volume, z. Default: the labelled image's `spacing`, or else 1. */
  spacing?: readonly number[];
}

export function checkLabeling(labeling: unknown): void {
  if (!(labeling instanceof Labeling)) {
    throw wrongType('labeling', 'a Labeling, from label or fromLabels', labeling);
  }
}

export function checkFlatLabeling(labeling: Labeling, purpose: string): void {
  checkLabeling(labeling);
  if (labeling.depth !== undefined)
    throw unsupported(`Expected a 2D labeling for ${purpose}, but received a volume`);
}

/** For `readLabelImage`. */
export function labelingArguments(labeling: Labeling): NativeArgument[] {
  return [...imageArguments(imageLike(labeling, labeling.data)), labeling.count];
}

/** For `readSpacing`. */
export function spacingArguments(labeling: Labeling, spacing: unknown = labeling.spacing): NativeArgument[] {
  if (spacing === undefined) return [1, 1, 1];
  const [x, y, z = 1] = checkTuple('spacing', spacing, [labeling.depth === undefined ? 2 : 3], checkPositive);
  return [x, y, z];
}
