import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import {
  checkGridConnectivity,
  type GridConnectivity,
  gridConnectivities,
} from '../label/grid-connectivity.js';
import type { Labeling } from '../label/labeling.js';
import { checkOptions } from '../support/checks.js';
import {
  checkLabeling,
  labelingArguments,
  type SpacingOptions,
  spacingArguments,
} from './labeling-arguments.js';

export interface ContactsOptions extends SpacingOptions {
  /** Which pixels touch. Default: 4 or, in a volume, 6. The others add pairs that may share no face. */
  connectivity?: GridConnectivity;
}

/** Columns with a row for each pair of components that touch, in order of `a` and then `b`. */
export interface Contacts {
  /** The number of pairs. */
  count: number;
  /** The lower label. */
  a: Uint32Array;
  /** The higher label. */
  b: Uint32Array;
  /** How many pixel sides or voxel faces they share. */
  faces: Float64Array;
  /** The size of those faces in units of `spacing`. In 2D it is a length. */
  area: Float64Array;
}

function contactsJob(labeling: Labeling, options: unknown): Job<Contacts> {
  checkLabeling(labeling);
  const { connectivity, spacing } = checkOptions(options, ['connectivity', 'spacing']);
  const mostAxes =
    gridConnectivities(labeling).indexOf(checkGridConnectivity(connectivity, labeling, 'faces')) + 1;
  const sides = spacingArguments(labeling, spacing);
  return {
    name: 'contacts',
    args: [...labelingArguments(labeling), ...sides, mostAxes],
    finish: (columns: Omit<Contacts, 'count'>) => ({ count: columns.a.length, ...columns }),
  };
}

/** Which components touch, and over how many faces. The background is left out. */
export function contacts(labeling: Labeling, options?: ContactsOptions): Contacts {
  return runSync(contactsJob(labeling, options));
}

/** `contacts`, off the event loop. */
export function contactsAsync(
  labeling: Labeling,
  options?: ContactsOptions & AsyncOptions,
): Promise<Contacts> {
  return runAsync(options, (rest) => contactsJob(labeling, rest));
}
