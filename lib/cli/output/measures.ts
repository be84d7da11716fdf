// The columns of --properties and --intensity.
import { type Image, isFlat } from '../../image/image.js';
import type { Labeling } from '../../label/labeling.js';
import { propertiesAsync } from '../../measure/properties.js';
import { needsOf, PROPERTY_NAMES, type PropertyName } from '../../measure/property-names.js';
import { fitted, greyOf } from '../input/images.js';
import type { Task } from '../input/task.js';
import { FileError } from '../terminal/errors.js';
import type { ComponentFlags } from './component-flags.js';
import type { ComponentRow } from './component-rows.js';
import type { Column } from './report.js';

const USUAL_INTENSITIES: PropertyName[] = ['min', 'max', 'mean', 'std', 'sum', 'median'];

const needsIntensity = (names: PropertyName[]): boolean => names.some((name) => needsOf(name).intensity);

export function propertyNames(image: Image, { properties = [], intensity }: ComponentFlags): PropertyName[] {
  const dimensions = image.depth === undefined ? 2 : 3;
  const applies = (name: PropertyName) => (needsOf(name).dimensions ?? dimensions) === dimensions;
  const names = properties.flatMap((name) => (name === 'all' ? PROPERTY_NAMES.filter(applies) : name));
  const misfit = names.find((name) => !applies(name) && !(needsOf(name).dimensions === 2 && isFlat(image)));
  if (misfit) throw new FileError(`It is ${dimensions}D, so it has no property ${misfit}`);
  if (intensity && !needsIntensity(names)) names.push(...USUAL_INTENSITIES);
  return [...new Set(names)];
}

async function intensityFor(task: Task, image: Image, flags: ComponentFlags): Promise<Image> {
  if (!flags.intensity) return greyOf(image, task.channel, false);
  const [picture, channel] = await task.readIntensity(flags.intensity, flags.intensityChannel);
  return greyOf(fitted('the picture of --intensity', picture, image), channel, false);
}

export async function measureColumns(
  task: Task,
  image: Image,
  labeling: Labeling,
  flags: ComponentFlags,
): Promise<Column<ComponentRow>[]> {
  const names = propertyNames(image, flags);
  if (names.length === 0) return [];
  const intensity = needsIntensity(names) ? await intensityFor(task, image, flags) : undefined;
  const measured = await propertiesAsync(labeling, names, { intensity });
  // `area` is taken: it is always the pixel count.
  return names.map((name) => [name === 'area' ? 'physicalArea' : name, ({ label }) => measured[name][label]]);
}
