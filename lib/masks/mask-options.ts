import type { Criteria } from '../image/criteria.js';
import type { ThreadOptions } from '../support/checks.js';

/** What every function that takes a mask accepts. */
export interface MaskOptions extends ThreadOptions {
  /** Which pixels are the mask. Default: those that are not 0, as in `label`. */
  criteria?: Criteria;
}
