import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import type { NativeArgument } from '../addon/load.js';
import { checkImage, checkSameShape, type ImageInput } from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import type { Labeling } from '../label/labeling.js';
import {
  checkInteger,
  checkOneOf,
  checkOptions,
  checkThreads,
  type ThreadOptions,
} from '../support/checks.js';
import { unsupported, wrongType } from '../support/errors.js';
import {
  checkLabeling,
  labelingArguments,
  type SpacingOptions,
  spacingArguments,
} from './labeling-arguments.js';
import { needsOf, PROPERTY_NAMES, type PropertyName } from './property-names.js';

export interface PropertiesOptions extends SpacingOptions, ThreadOptions {
  /** An image of the same size, for `min`, `max`, `mean`, `std` and the weighted centroid. */
  intensity?: ImageInput;
  /** The index of the channel to measure. Required if `intensity` has several. */
  channel?: number;
}

/** Columns indexed by label. Entry 0, the background, is NaN. */
export type Properties<Name extends PropertyName> = Record<Name, Float64Array>;

function checkNames(names: unknown, dimensions: number, hasIntensity: boolean): PropertyName[] {
  if (!Array.isArray(names)) throw wrongType('names', 'an array of property names', names);
  return Array.from(names, (given, index) => {
    const name = checkOneOf(`names[${index}]`, given, PROPERTY_NAMES);
    const needs = needsOf(name);
    if (needs.dimensions !== undefined && needs.dimensions !== dimensions) {
      throw unsupported(
        `Expected a ${needs.dimensions}D labeling for ${name}, but received a ${dimensions}D one`,
      );
    }
    if (needs.intensity && !hasIntensity)
      throw wrongType('intensity', `an image, to measure ${name}`, undefined);
    return name;
  });
}

function intensityArguments(labeling: Labeling, intensity: unknown, channel: unknown): NativeArgument[] {
  if (intensity === undefined && channel === undefined) return imageArguments(undefined);
  const image = checkImage(intensity, 'intensity');
  checkSameShape('intensity', image, labeling);
  if (channel === undefined && image.channels > 1) {
    throw unsupported(`Expected the channel option, because intensity has ${image.channels} channels`);
  }
  return [
    ...imageArguments(image),
    channel === undefined ? 0 : checkInteger('channel', channel, 0, image.channels - 1),
  ];
}

function propertiesJob<Name extends PropertyName>(
  labeling: Labeling,
  givenNames: readonly Name[],
  given: unknown,
): Job<Properties<Name>> {
  checkLabeling(labeling);
  const { intensity, channel, spacing, threads } = checkOptions(given, [
    'intensity',
    'channel',
    'spacing',
    'threads',
  ]);
  const names = checkNames(givenNames, labeling.depth === undefined ? 2 : 3, intensity !== undefined);
  const bits = names.reduce((wanted, name) => wanted | (1 << PROPERTY_NAMES.indexOf(name)), 0);
  const rest = [
    ...spacingArguments(labeling, spacing),
    bits,
    ...intensityArguments(labeling, intensity, channel),
  ];
  return {
    name: 'properties',
    threads: checkThreads(threads),
    args: [...labelingArguments(labeling), ...rest],
    finish: (columns: Properties<PropertyName>) =>
      Object.fromEntries(names.map((name) => [name, columns[name]])) as Properties<Name>,
  };
}

/** Measures the named properties of every component, as scikit-image's `regionprops` defines those that it has. */
export function properties<Name extends PropertyName>(
  labeling: Labeling,
  names: readonly Name[],
  options?: PropertiesOptions,
): Properties<Name> {
  return runSync(propertiesJob(labeling, names, options));
}

/** `properties`, off the event loop. */
export function propertiesAsync<Name extends PropertyName>(
  labeling: Labeling,
  names: readonly Name[],
  options?: PropertiesOptions & AsyncOptions,
): Promise<Properties<Name>> {
  return runAsync(options, (rest) => propertiesJob(labeling, names, rest));
}
