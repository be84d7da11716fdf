import type { Shape } from '../image/image.js';
import { checkInteger, checkOneOf } from '../support/checks.js';

export interface GridOptions {
  /** 4 or 8 (the default) in an image; 6, 18 or 26 (the default) in a volume. */
  connectivity?: 4 | 8 | 6 | 18 | 26;
}

export function checkGridConnectivity(connectivity: unknown, { depth }: Shape): number {
  const choices = depth === undefined ? [4, 8] : [6, 18, 26];
  return connectivity === undefined
    ? Math.max(...choices)
    : checkOneOf('connectivity', connectivity, choices);
}

const MAX_STEPS = 65_536;

export function checkSteps(steps: unknown = 100, least = 1): number {
  return checkInteger('steps', steps, least, MAX_STEPS);
}
