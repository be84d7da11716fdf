import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import { checkImage, type ImageInput, MAX_PIXELS, type Mask } from '../image/image.js';
import { foregroundArguments } from '../image/native-arguments.js';
import { neighbourhoodArguments } from '../label/native-arguments.js';
import { type Connectivity, checkConnectivity } from '../label/options.js';
import { checkNumber, checkOptions, type ThreadOptions } from '../support/checks.js';
import { imageJob } from './image-job.js';

export interface FillHolesOptions extends ThreadOptions {
  /** Holes of more pixels than this stay open. */
  maxArea?: number;
  /** How the background connects. Default: 4, or 6 in a volume, so that a diagonal wall holds. */
  connectivity?: Connectivity;
}

function fillHolesJob(input: ImageInput, given: unknown): Job<Mask> {
  const options = checkOptions(given, ['maxArea', 'connectivity', 'threads']);
  const image = checkImage(input, 'mask');
  const isVolume = image.depth !== undefined;
  const { maxArea = Infinity, connectivity = isVolume ? 6 : 4, threads } = options;
  return imageJob('fillHoles', image, threads, [
    ...foregroundArguments({ image, rule: undefined }),
    ...neighbourhoodArguments(checkConnectivity(connectivity, isVolume)),
    Math.min(Math.floor(checkNumber('maxArea', maxArea, 0)), MAX_PIXELS),
  ]);
}

/** The foreground together with its holes: the parts of the background that touch no border. */
export function fillHoles(mask: ImageInput, options?: FillHolesOptions): Mask {
  return runSync(fillHolesJob(mask, options));
}

/** `fillHoles`, off the event loop. */
export function fillHolesAsync(mask: ImageInput, options?: FillHolesOptions & AsyncOptions): Promise<Mask> {
  return runAsync(options, (rest) => fillHolesJob(mask, rest));
}
