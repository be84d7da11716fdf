import type { Shape } from '../image/image.js';
import { checkOneOf } from '../support/checks.js';

/** 4 or 8 in an image; 6, 18 or 26 in a volume. */
export type GridConnectivity = 4 | 8 | 6 | 18 | 26;

/** Fewest neighbours first. */
export function gridConnectivities({ depth }: Pick<Shape, 'depth'>): GridConnectivity[] {
  return depth === undefined ? [4, 8] : [6, 18, 26];
}

/** In a volume of one slice, those of an image are welcome too, and mean what these do. */
const IN_ONE_SLICE = new Map<unknown, GridConnectivity>([
  [4, 6],
  [8, 26],
]);

/** What each connectivity means within one slice. */
export const IN_A_PLANE = { 4: 4, 8: 8, 6: 4, 18: 8, 26: 8 } as const;

export function isGridConnectivity(connectivity: unknown, shape: Pick<Shape, 'depth'>): boolean {
  return (
    gridConnectivities(shape).includes(connectivity as GridConnectivity) ||
    (shape.depth === 1 && IN_ONE_SLICE.has(connectivity))
  );
}

/** By default, all the pixels that touch are neighbours, or only those that share a face. */
export function checkGridConnectivity(
  connectivity: unknown,
  shape: Pick<Shape, 'depth'>,
  byDefault: 'all' | 'faces' = 'all',
): GridConnectivity {
  const choices = gridConnectivities(shape);
  if (connectivity === undefined) return choices[byDefault === 'all' ? choices.length - 1 : 0];
  const inVolume = shape.depth === 1 ? IN_ONE_SLICE.get(connectivity) : undefined;
  return inVolume ?? checkOneOf('connectivity', connectivity, choices);
}
