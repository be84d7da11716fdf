import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import type { Criteria } from '../image/criteria.js';
import { findForeground } from '../image/foreground.js';
import { checkImage, type ImageInput } from '../image/image.js';
import { foregroundArguments } from '../image/native-arguments.js';
import { checkGridConnectivity, type GridConnectivity } from '../label/grid-connectivity.js';
import { Labeling } from '../label/labeling.js';
import { nativeBackend } from '../label/native-backend.js';
import { checkNumber, checkOptions, checkThreads, type ThreadOptions } from '../support/checks.js';

export interface SplitTouchingOptions extends ThreadOptions {
  /** Which pixels belong to objects, as for `label`. */
  criteria?: Criteria;
  /**
   * By how much a part's radius must exceed that of its neck for it to be split off, in the units of `spacing`.
   * Default: the longest side of a pixel.
   */
  minProminence?: number;
  /** Which pixels touch. Default: 8, or 26 in a volume. */
  connectivity?: GridConnectivity;
}

function splitJob(input: ImageInput, given: SplitTouchingOptions | undefined): Job<Labeling> {
  const options = checkOptions(given, ['criteria', 'minProminence', 'connectivity', 'threads']);
  const image = checkImage(input, 'mask');
  const { spacing = [1, 1] } = image;
  const { minProminence = Math.max(...spacing) } = options;
  const settings = [
    spacing[0],
    spacing[1],
    spacing[2] ?? spacing[0],
    checkNumber('minProminence', minProminence, 0),
    checkGridConnectivity(options.connectivity, image),
  ];
  return {
    name: 'splitTouching',
    threads: checkThreads(options.threads),
    args: [...foregroundArguments(findForeground(input, image, options.criteria)), ...settings],
    finish: ({ count, labels }: { count: number; labels: Uint32Array }) =>
      new Labeling(nativeBackend, { frame: image, count, labels }),
  };
}

/** Labels a mask as `label` does, but cuts round objects that touch or overlap apart at their necks. */
export function splitTouching(mask: ImageInput, options?: SplitTouchingOptions): Labeling {
  return runSync(splitJob(mask, options));
}

/** `splitTouching`, off the event loop. */
export function splitTouchingAsync(
  mask: ImageInput,
  options?: SplitTouchingOptions & AsyncOptions,
): Promise<Labeling> {
  return runAsync(options, (rest) => splitJob(mask, rest));
}
