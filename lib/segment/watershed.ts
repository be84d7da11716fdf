import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import type { NativeArgument } from '../addon/load.js';
import {
  checkGreyImage,
  checkSameShape,
  type Image,
  type ImageInput,
  imageLike,
  type Shape,
} from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import type { PixelArray } from '../image/pixel-array.js';
import { checkGridConnectivity, type GridConnectivity } from '../label/grid-connectivity.js';
import { Labeling } from '../label/labeling.js';
import { nativeBackend } from '../label/native-backend.js';
import {
  checkBoolean,
  checkNumber,
  checkOptions,
  checkThreads,
  type ThreadOptions,
} from '../support/checks.js';
import { unsupported } from '../support/errors.js';
import { checkMarkerList, checkRivalSeeds, isPixelList, maskArguments, type PixelList } from './seeds.js';

/** The water starts from the image's minima, unless `seeds`, `markers`, or `object` and `background` are given. */
export interface WatershedOptions extends ThreadOptions {
  /** A minimum counts only if no pixel within this many pixels is lower. Default 1.1: every regional minimum. */
  radius?: number;
  /** A mask, each of whose components starts a basin. */
  seeds?: ImageInput;
  /** An image with a basin's id on its pixels and 0 elsewhere, or a list with one pixel for each basin. */
  markers?: ImageInput | PixelList;
  /** Pixels whose basins together become label 1. It needs `background`. */
  object?: PixelList;
  /** Pixels whose basins become label 0. It needs `object`. */
  background?: PixelList;
  /** The pixels to flood. The others get label 0, and seeds on them are ignored. */
  mask?: ImageInput;
  /** Floods from the highest values down, as suits a distance map. */
  invert?: boolean;
  /** Where water flows. Default: 4, or 6 in a volume. */
  connectivity?: GridConnectivity;
}

/** A `Labeling` of catchment basins. With `markers`, a component's `value` is its marker's id. */
export interface Basins extends Labeling {
  /** The level at which the water reached each pixel, or the pixel's own value if it never did. */
  readonly cost: Image;
}

interface NativeBasins {
  count: number;
  labels: Uint32Array;
  cost: PixelArray;
  values?: Float64Array;
}

const SOURCES = ['radius', 'seeds', 'markers', 'object', 'background'] as const;
const OPTIONS = [...SOURCES, 'mask', 'invert', 'connectivity', 'threads'] as const;

// Source in native/node/region_jobs.cpp.
const MINIMA = 0;
const SEED_MASK = 1;
const MARKER_IMAGE = 2;
const MARKER_LIST = 3;
const RIVALS = 4;

function sourceArguments(
  options: Partial<Record<(typeof SOURCES)[number], unknown>>,
  shape: Shape,
): NativeArgument[] {
  const given = SOURCES.filter((name) => options[name] !== undefined);
  if (given.length > 1 && given[0] !== 'object') {
    throw unsupported(`Expected one kind of seed, but received both ${given[0]} and ${given[1]}`);
  }
  const { radius = 1.1, seeds, markers } = options;
  if (given.length === 0 || given[0] === 'radius') return [MINIMA, checkNumber('radius', radius, 0)];
  if (seeds !== undefined) return [SEED_MASK, ...maskArguments('seeds', seeds, shape)];
  if (markers === undefined) return [RIVALS, ...checkRivalSeeds(options, shape)];
  if (isPixelList(markers)) return [MARKER_LIST, checkMarkerList(markers, shape)];
  const ids = checkGreyImage(markers, 'markers');
  checkSameShape('markers', ids, shape);
  return [MARKER_IMAGE, ...imageArguments(ids)];
}

function watershedJob(input: ImageInput, given: WatershedOptions | undefined): Job<Basins> {
  const options = checkOptions(given, OPTIONS);
  const image = checkGreyImage(input);
  return {
    name: 'watershed',
    threads: checkThreads(options.threads),
    args: [
      ...imageArguments(image),
      options.invert !== undefined && checkBoolean('invert', options.invert),
      checkGridConnectivity(options.connectivity, image, 'faces'),
      ...maskArguments('mask', options.mask, image),
      ...sourceArguments(options, image),
    ],
    finish: ({ count, labels, cost, values }: NativeBasins) =>
      Object.assign(new Labeling(nativeBackend, { frame: image, count, labels, values }), {
        cost: imageLike(image, cost),
      }),
  };
}

/** Floods a grey image as if it were a landscape, and labels each pixel with the basin whose water reaches it first. */
export function watershed(image: ImageInput, options?: WatershedOptions): Basins {
  return runSync(watershedJob(image, options));
}

/** `watershed`, off the event loop. */
export function watershedAsync(
  image: ImageInput,
  options?: WatershedOptions & AsyncOptions,
): Promise<Basins> {
  return runAsync(options, (rest) => watershedJob(image, rest));
}
