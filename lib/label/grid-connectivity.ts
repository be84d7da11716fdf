import type { Shape } from '../image/image.js';
import { checkOneOf } from '../support/checks.js';

/** 4 or 8 in an image; 6, 18 or 26 in a volume. */
export type GridConnectivity = 4 | 8 | 6 | 18 | 26;

/** Fewest neighbours first. */
export function gridConnectivities({ depth }: Shape): GridConnectivity[] {
  return depth === undefined ? [4, 8] : [6, 18, 26];
}

/** By default, all the pixels that touch are neighbours, or only those that share a face. */
export function checkGridConnectivity(
  connectivity: unknown,
  shape: Shape,
  byDefault: 'all' | 'faces' = 'all',
): GridConnectivity {
  const choices = gridConnectivities(shape);
  if (connectivity === undefined) return choices[byDefault === 'all' ? choices.length - 1 : 0];
  return checkOneOf('connectivity', connectivity, choices);
}
