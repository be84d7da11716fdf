import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import type { Criteria } from '../image/criteria.js';
import { checkOptionalMask } from '../image/foreground.js';
import {
  checkGreyImage,
  checkSameShape,
  type Image,
  type ImageInput,
  imageLike,
  type Shape,
} from '../image/image.js';
import { checkPlane, type PlaneOptions } from '../image/plane.js';
import { checkGridConnectivity, type GridConnectivity } from '../label/grid-connectivity.js';
import { Labeling } from '../label/labeling.js';
import { nativeBackend } from '../label/native-backend.js';
import { checkBoolean, checkNumber, checkOptions, type ThreadOptions } from '../support/checks.js';
import { unsupported } from '../support/errors.js';
import * as jobs from './regions.jobs.js';
import { checkMarkerList, checkObjectAndBackground, isPixelList, type PixelList } from './seeds.js';

/** The water starts from the image's minima, unless `seeds`, `markers`, or `object` and `background` are given. */
export interface WatershedOptions extends PlaneOptions, ThreadOptions {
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
  /** The pixels to flood. The others get label 0, and may be NaN or `nodata`. Seeds on them are ignored. Default: all. */
  mask?: ImageInput;
  /** Which pixels of `mask` are set, as for `label`. */
  criteria?: Criteria;
  /** Floods from the highest values down, as suits a distance map. Default: false. */
  invert?: boolean;
  /** Where water flows. Default: 4, or 6 in a volume. */
  connectivity?: GridConnectivity;
}

/** A `Labeling` of catchment basins. With `markers`, a component's `value` is its marker's id. */
export interface Basins extends Labeling {
  /** The level at which the water reached each pixel, or the pixel's own value if it never did. */
  readonly cost: Image;
}

const SOURCES = ['radius', 'seeds', 'markers', 'object', 'background'] as const;
const OPTIONS = [...SOURCES, 'mask', 'invert', 'connectivity', 'criteria', 'channel', 'threads'] as const;

function checkSeeds(
  options: Partial<Record<(typeof SOURCES)[number], unknown>>,
  shape: Shape,
): Omit<Parameters<typeof jobs.watershed>[0], 'plane' | 'isInverted' | 'connectivity'> {
  const given = SOURCES.filter((name) => options[name] !== undefined);
  if (given.length > 1 && given[0] !== 'object') {
    throw unsupported(`Expected one kind of seed, but received both ${given[0]} and ${given[1]}`);
  }
  const { radius = 1.1, seeds, markers } = options;
  if (given.length === 0 || given[0] === 'radius') return { radius: checkNumber('radius', radius, 0) };
  if (seeds !== undefined) return { seedMask: checkOptionalMask('seeds', seeds, shape) };
  if (markers === undefined) return { twoSides: checkObjectAndBackground(options, shape) };
  if (isPixelList(markers)) return { markerList: checkMarkerList(markers, shape) };
  const ids = checkGreyImage(markers, 'markers');
  checkSameShape('markers', ids, shape);
  return { markerImage: ids };
}

function watershedJob(input: ImageInput, given: WatershedOptions | undefined): Job<Basins> {
  const options = checkOptions(given, OPTIONS);
  const plane = checkPlane(input, options.channel);
  const { image } = plane;
  const terrain = {
    plane,
    isInverted: options.invert !== undefined && checkBoolean('invert', options.invert),
    connectivity: checkGridConnectivity(options.connectivity, image, 'faces'),
    mask: checkOptionalMask('mask', options.mask, image, options.criteria),
  };
  const call = jobs.watershed({ ...terrain, ...checkSeeds(options, image) });
  return job(call, options.threads, ({ count, labels, cost, values }) =>
    Object.assign(new Labeling(nativeBackend, { frame: image, count, labels, values }), {
      cost: { ...imageLike(image, cost), ...(image.nodata !== undefined && { nodata: image.nodata }) },
    }),
  );
}

/**
 * Floods a grey image as if it were a landscape, and labels each pixel with the basin whose water reaches it first.
 * @throws `ERR_ISLETS_UNSUPPORTED` if the image has several channels and no `channel` is chosen, or two kinds of seed are given.
 * @throws `ERR_ISLETS_SHAPE_MISMATCH` if `seeds`, `markers` or `mask` has another size.
 * @throws `ERR_ISLETS_INVALID_VALUE` if a listed pixel is outside the image, a marker is listed twice, or a pixel
 * inside the mask is NaN or `nodata`.
 * @example
 * const distance = distanceTransform(mask);
 * const markers = peaks(distance, { minProminence: 2 });
 * const cells = watershed(distance, { markers, mask, invert: true });
 */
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
