// What follows once components are found: selecting, measuring, writing and printing them.
import type { Image } from '../image/image.js';
import type { Labeling } from '../label/labeling.js';
import { outlinesAsync } from '../measure/outlines.js';
import { propertiesAsync } from '../measure/properties.js';
import { needsOf, PROPERTY_NAMES, type PropertyName } from '../measure/property-names.js';
import { Batch, type Plan } from './batch.js';
import { type ComponentRow, componentColumns, rowOf } from './component-rows.js';
import { FileError } from './errors.js';
import type { ComponentFlags, InputFlags } from './flags/shared.js';
import { greyOf } from './images.js';
import { checkPicturesFor, cropTemplate, writeCrops, writeOverlay } from './pictures.js';
import { printEach } from './print.js';
import { type Column, inPieces, type Report } from './report.js';
import type { Task } from './task.js';
import type { Terminal } from './terminal.js';

function select(all: Labeling, { clearBorder, minArea, largest, sortBySize }: ComponentFlags): Labeling {
  let kept = clearBorder ? all.clearBorder() : all;
  if (minArea !== undefined) kept = kept.removeSmall({ minArea });
  if (largest !== undefined) kept = kept.keepLargest(largest);
  return sortBySize ? kept.sortBySize() : kept;
}

function propertyNames({ depth }: Image, { properties = [] }: ComponentFlags): PropertyName[] {
  const dimensions = depth === undefined ? 2 : 3;
  const applies = (name: PropertyName) => (needsOf(name).dimensions ?? dimensions) === dimensions;
  const names = properties.flatMap((name) => (name === 'all' ? PROPERTY_NAMES.filter(applies) : name));
  const misfit = names.find((name) => !applies(name));
  if (misfit) throw new FileError(`It is ${dimensions}D, so it has no property ${misfit}`);
  return [...new Set(names)];
}

async function measureColumns(
  image: Image,
  labeling: Labeling,
  flags: ComponentFlags,
): Promise<Column<ComponentRow>[]> {
  const names = propertyNames(image, flags);
  if (names.length === 0) return [];
  const needsIntensity = names.some((name) => needsOf(name).intensity);
  const intensity = needsIntensity ? greyOf(image, flags.channel, false) : undefined;
  const measured = await propertiesAsync(labeling, names, { intensity });
  // `area` is taken: it is always the pixel count.
  return names.map((name) => [name === 'area' ? 'physicalArea' : name, ({ label }) => measured[name][label]]);
}

async function reportOn(
  task: Task,
  image: Image,
  labeling: Labeling,
  flags: ComponentFlags,
): Promise<Report<ComponentRow>> {
  task.step('measuring');
  const extras = await measureColumns(image, labeling, flags);
  const outlines = flags.geojson && (await outlinesAsync(labeling, { simplify: flags.simplify }));
  const rowAt = (index: number): ComponentRow => {
    const row: ComponentRow & Record<string, unknown> = rowOf(labeling.get(index + 1));
    if (flags.json) for (const [name, cellOf] of extras) row[name] = cellOf(row);
    return row;
  };
  return {
    file: task.file,
    shape: labeling,
    noun: 'component',
    count: labeling.count,
    columns: [...componentColumns(labeling, labeling.values !== undefined), ...extras],
    pieces: inPieces(labeling.count, rowAt),
    geometryOf: outlines && (({ label }) => outlines.get(label).toGeoJSON().geometry),
  };
}

/** Finds out what does not suit this image before any time goes into it. */
function checkFlagsFor(task: Task, image: Image, flags: ComponentFlags): void {
  if (flags.geojson && image.depth !== undefined)
    throw new FileError('It is a volume, and --geojson outlines are 2D');
  propertyNames(image, flags);
  checkPicturesFor(task, image, flags.labels, flags);
}

/** Runs a subcommand that finds components in each file. */
export async function reportComponents(
  files: string[],
  flags: ComponentFlags & InputFlags,
  terminal: Terminal,
  find: (task: Task, image: Image) => Promise<Labeling>,
  { outputs = [], sideInputs }: Plan = {},
): Promise<void> {
  const batch = new Batch(files, flags, terminal, {
    sideInputs,
    outputs: [
      ['--labels', flags.labels],
      ['--overlay', flags.overlay],
      ['--crops', flags.crops && cropTemplate(flags.crops), { label: 1 }],
      ...outputs,
    ],
  });
  await printEach(batch, flags, terminal, async (task, print) => {
    const image = await task.read();
    checkFlagsFor(task, image, flags);
    const labeling = select(await find(task, image), flags);
    const report = await reportOn(task, image, labeling, flags);
    if (flags.labels) {
      task.step('writing the labels');
      await task.writeImage(flags.labels, labeling);
    }
    await writeOverlay(task, image, labeling, flags);
    if (flags.crops) await writeCrops(task, flags.crops, image, labeling);
    await print(report);
  });
}
