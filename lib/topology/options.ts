import type { PlaneOptions } from '../image/plane.js';
import type { GridConnectivity } from '../label/grid-connectivity.js';
import { checkInteger, type ThreadOptions } from '../support/checks.js';

export interface GridOptions extends PlaneOptions, ThreadOptions {
  /** 4 or 8 (the default) in an image; 6, 18 or 26 (the default) in a volume. */
  connectivity?: GridConnectivity;
}

const MAX_STEPS = 65_536;

export function checkSteps(steps: unknown = 100, least = 1): number {
  return checkInteger('steps', steps, least, MAX_STEPS);
}
