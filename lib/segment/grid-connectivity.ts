import type { Shape } from '../image/image.js';
import { checkOneOf } from '../support/checks.js';

/** 4 or 8 in an image; 6, 18 or 26 in a volume. */
export type GridConnectivity = 4 | 8 | 6 | 18 | 26;

export function checkGridConnectivity(connectivity: unknown, { depth }: Shape): GridConnectivity | undefined {
  if (connectivity === undefined) return undefined;
  return checkOneOf<GridConnectivity>(
    'connectivity',
    connectivity,
    depth === undefined ? [4, 8] : [6, 18, 26],
  );
}
