import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import { checkSameShape, type Image, type ImageInput, isFlat, type Shape } from '../image/image.js';
import { checkPlane, type Plane, type PlaneOptions } from '../image/plane.js';
import { checkSpacing, type SpacingOptions } from '../image/spacing.js';
import { checkLabeling } from '../label/check-labeling.js';
import type { Labeling } from '../label/labeling.js';
import { checkOneOf, checkOptions, type ThreadOptions } from '../support/checks.js';
import { unsupported, wrongType } from '../support/errors.js';
import * as jobs from './measure.jobs.js';
import { needsOf, PROPERTY_NAMES, type PropertyName } from './property-names.js';

export interface PropertiesOptions extends PlaneOptions, SpacingOptions, ThreadOptions {
  /** An image of the same size, for `mean` and the like. Its `nodata` pixels are left out. */
  intensity?: ImageInput;
}

/** Columns indexed by label. Entry 0, the background, is NaN. */
export type Properties<Name extends PropertyName> = Record<Name, Float64Array>;

function checkNames(names: unknown, shape: Shape, hasIntensity: boolean): PropertyName[] {
  if (!Array.isArray(names)) throw wrongType('names', 'an array of property names', names);
  const dimensions = shape.depth === undefined ? 2 : 3;
  return Array.from(names, (given, index) => {
    const name = checkOneOf(`names[${index}]`, given, PROPERTY_NAMES);
    const needs = needsOf(name);
    if (needs.dimensions === 2 ? !isFlat(shape) : needs.dimensions === 3 && dimensions === 2) {
      throw unsupported(
        `Expected a ${needs.dimensions}D labeling for ${name}, but received a ${dimensions}D one`,
      );
    }
    if (needs.intensity && !hasIntensity)
      throw wrongType('intensity', `an image, to measure ${name}`, undefined);
    return name;
  });
}

function checkIntensity(
  labeling: Labeling,
  intensity: unknown,
  channel: unknown,
): { plane: Plane; hasNodata: boolean } | undefined {
  if (intensity === undefined && channel === undefined) return undefined;
  const plane = checkPlane(intensity, channel, 'intensity');
  const depth = isFlat(plane.image) && isFlat(labeling) ? labeling.depth : plane.image.depth;
  checkSameShape('intensity', { ...plane.image, depth }, labeling);
  // A checked image has no `nodata` of NaN, which here is what tells missing samples from faulty ones.
  return { plane, hasNodata: typeof (intensity as Image).nodata === 'number' };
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
  const names = checkNames(givenNames, labeling, intensity !== undefined);
  const call = jobs.properties({
    spacing: checkSpacing(labeling, spacing),
    names,
    intensity: checkIntensity(labeling, intensity, channel),
    labeling,
  });
  return job(
    call,
    threads,
    (columns) => Object.fromEntries(names.map((name) => [name, columns[name]])) as Properties<Name>,
  );
}

/**
 * Measures the named properties of every component, as scikit-image's `regionprops` defines those that it has.
 * @throws `ERR_ISLETS_INVALID_VALUE` for a name that is not in `PROPERTY_NAMES`.
 * @throws `ERR_ISLETS_INVALID_TYPE` if a property needs `intensity`, and there is none.
 * @throws `ERR_ISLETS_UNSUPPORTED` if a property has no meaning in these dimensions, or `channel` is needed.
 * @throws `ERR_ISLETS_SHAPE_MISMATCH` if `intensity` has another size.
 * @example
 * const { perimeter, mean } = properties(labeling, ['perimeter', 'mean'], { intensity: image });
 * console.log(perimeter[1], mean[1]); // of label 1
 */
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
