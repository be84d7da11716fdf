// What the flags do with a label image: selecting, measuring, outlining and writing.
import { type Image, isFlat } from '../../image/image.js';
import type { Labeling } from '../../label/labeling.js';
import { expandLabelsAsync } from '../../measure/expand-labels.js';
import { spell } from '../flags/rules.js';
import { noteLength } from '../input/lengths.js';
import type { Task } from '../input/task.js';
import { FileError } from '../terminal/errors.js';
import type { ComponentFlags } from './component-flags.js';
import { type ComponentRow, reportOn } from './component-rows.js';
import { measureColumns, propertyNames } from './measures.js';
import { checkPicturesFor, writeCrops, writeOverlay } from './pictures.js';
import { regionsOf } from './regions.js';
import type { Report } from './report.js';

/** Finds out what does not suit this image before any time goes into it. */
export function checkFlagsFor(task: Task, image: Image, flags: ComponentFlags): void {
  const format = (['geojson', 'svg', 'coco'] as const).find((name) => flags[name]);
  if (format && !isFlat(image)) throw new FileError(`It is a volume, and ${spell(format)} regions are 2D`);
  if (flags.mapCoordinates && !image.transform)
    throw new FileError('It does not say where it lies on a map, so it has no --map-coordinates');
  propertyNames(image, flags);
  for (const output of [flags.labels, flags.values]) checkPicturesFor(task, image, output, flags);
}

async function select(task: Task, all: Labeling, flags: ComponentFlags): Promise<Labeling> {
  const { clearBorder, minArea, largest, perValue, expand, sort = flags.sortBySize && 'size' } = flags;
  let kept = clearBorder ? await all.clearBorderAsync() : all;
  if (minArea !== undefined) kept = await kept.removeSmallAsync({ minArea });
  if (largest !== undefined) kept = await kept.keepLargestAsync(largest, { perValue });
  if (expand !== undefined) {
    noteLength(task, '--expand', expand, kept);
    kept = await expandLabelsAsync(kept, expand);
  }
  if (sort === undefined) return kept;
  return sort === 'size' ? kept.sortBySizeAsync() : kept.sortAsync(sort);
}

async function writeFiles(
  task: Task,
  image: Image,
  labeling: Labeling,
  flags: ComponentFlags,
): Promise<void> {
  task.step('writing the labels');
  if (flags.labels) await task.writeImage(flags.labels, labeling);
  if (flags.values) await task.writeImage(flags.values, await labeling.toValuesAsync());
  await writeOverlay(task, image, labeling, flags);
  if (flags.crops) await writeCrops(task, flags.crops, image, labeling);
}

export async function useLabels(
  task: Task,
  image: Image,
  all: Labeling,
  flags: ComponentFlags,
): Promise<Report<ComponentRow>> {
  const labeling = await select(task, all, flags);
  task.step('measuring');
  const extras = await measureColumns(task, image, labeling, flags);
  const regions = await regionsOf(task, labeling, flags);
  await writeFiles(task, image, labeling, flags);
  return { ...reportOn(task.file, labeling, extras, flags.json), ...regions };
}
