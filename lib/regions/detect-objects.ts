import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import { type Channel, checkChannel } from '../image/criteria.js';
import { toSource } from '../image/criteria-program.js';
import { checkImage, type ImageInput } from '../image/image.js';
import { checkSpacing, type SpacingOptions } from '../image/spacing.js';
import { Labeling } from '../label/labeling.js';
import { nativeBackend } from '../label/native-backend.js';
import {
  checkBoolean,
  checkFinite,
  checkOneOf,
  checkOptions,
  checkPositive,
  type ThreadOptions,
} from '../support/checks.js';
import { unsupported } from '../support/errors.js';
import * as jobs from './detect.jobs.js';

/** The choices of `detectObjects`. Sizes and contrast are absent if the picture showed nothing to measure. */
export interface DetectSettings {
  /** What to look at. `'color'` is each pixel's distance from the colour of the ground. */
  channel: Channel | 'color';
  /** Whether objects are above or below their ground in that channel. */
  direction: 'bright' | 'dark';
  /** The width of a typical object, in the units of `spacing`. */
  diameter?: number;
  /** How far an object must stand out from its ground, in the units of the samples. */
  minContrast?: number;
  /** The fewest pixels of an object. One that the border cuts needs half as many again. */
  minArea?: number;
  /** Whether objects that touch are cut apart. Default: true. */
  split: boolean;
}

/** Each setting that is left out is decided from the picture. */
export interface DetectOptions extends Partial<DetectSettings>, SpacingOptions, ThreadOptions {}

/** A `Labeling` of the objects that `detectObjects` found. */
export interface Detection extends Labeling {
  /** Every choice that was made. As options they give the same result, and treat other pictures alike. */
  readonly settings: DetectSettings;
}

const OPTIONS = [
  'channel',
  'direction',
  'diameter',
  'minContrast',
  'minArea',
  'split',
  'spacing',
  'threads',
] as const;

/** See native/core/regions/object_signal.h. */
const COLOUR_DISTANCE = -3;

function checkSource(channel: unknown, channels: number): number {
  if (channel !== 'color') return toSource(checkChannel(channel).channel, channels);
  if (channels >= 3) return COLOUR_DISTANCE;
  throw unsupported(`Expected an image of 3 or 4 channels for the channel 'color', but it has ${channels}`);
}

/** The core chooses among colour, luma and alpha. Luma also stands for the one channel of a grey picture. */
function chosenChannel(source: number): DetectSettings['channel'] {
  if (source === COLOUR_DISTANCE) return 'color';
  return source > 0 ? 'alpha' : 'luma';
}

function ifGiven<Value>(value: unknown, check: (given: unknown) => Value): Value | undefined {
  return value === undefined ? undefined : check(value);
}

function detectJob(input: ImageInput, given: DetectOptions | undefined): Job<Detection> {
  const options = checkOptions(given, OPTIONS);
  const { channel, split = true } = options;
  const image = checkImage(input);
  const spacing = checkSpacing(image, options.spacing);
  const asked = {
    source: ifGiven(channel, (value) => checkSource(value, image.channels)),
    isBright: ifGiven(
      options.direction,
      (value) => checkOneOf('direction', value, ['bright', 'dark']) === 'bright',
    ),
    split: checkBoolean('split', split),
    diameter: ifGiven(options.diameter, (value) => checkPositive('diameter', value)),
    minContrast: ifGiven(options.minContrast, (value) => checkFinite('minContrast', value, 0)),
    minArea: ifGiven(options.minArea, (value) => checkFinite('minArea', value, 0)),
  };
  const call = jobs.detectObjects({ picture: { image, nodata: image.nodata, spacing }, settings: asked });
  return job(call, options.threads, ({ count, labels, source, isBright, diameter, minContrast, minArea }) => {
    const settings: DetectSettings = {
      channel: (channel as DetectOptions['channel']) ?? chosenChannel(source),
      direction: isBright ? 'bright' : 'dark',
      ...(diameter !== undefined && { diameter }),
      ...(minContrast !== undefined && { minContrast }),
      ...(minArea !== undefined && { minArea }),
      split: asked.split,
    };
    return Object.assign(new Labeling(nativeBackend, { frame: image, count, labels }), { settings });
  });
}

/**
 * Finds compact objects, such as cells, colonies, grains or coins, in a grey or colour picture or volume. It decides
 * whether they are bright or dark and how large they are, levels the light, outlines each, splits clumps and drops
 * debris. They are numbered in raster order of their first pixels.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `diameter` is not positive, or `minContrast` or `minArea` is negative.
 * @throws `ERR_ISLETS_UNSUPPORTED` if `channel` needs colour or alpha that the image lacks.
 * @example
 * const cells = detectObjects(image);
 * const whole = detectObjects(image, { ...cells.settings, split: false });
 */
export function detectObjects(image: ImageInput, options?: DetectOptions): Detection {
  return runSync(detectJob(image, options));
}

/** `detectObjects`, off the event loop. */
export function detectObjectsAsync(
  image: ImageInput,
  options?: DetectOptions & AsyncOptions,
): Promise<Detection> {
  return runAsync(options, (rest) => detectJob(image, rest));
}
