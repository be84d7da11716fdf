// The images that subcommands write.
import { type Image, isFlat, type Mask } from '../../image/image.js';
import { sampleTypeOf } from '../../image/pixel-array.js';
import { placeFrom } from '../../image/place.js';
import { type Axis, gather } from '../../io/samples.js';
import { formatOfPath } from '../../io/write.js';
import type { Bounds } from '../../label/bounds.js';
import type { Labeling } from '../../label/labeling.js';
import { overlayAsync } from '../../paint/paint.js';
import { hasAlpha, sliceFor } from '../input/images.js';
import { cropTemplate } from '../input/paths.js';
import type { Task } from '../input/task.js';
import { FileError } from '../terminal/errors.js';
import type { OverlayFlags } from './flags.js';

/** Finds what cannot be written for this image, before any time goes into it. */
export function checkPicturesFor(
  task: Task,
  image: Image,
  output: string | undefined,
  { slice }: OverlayFlags,
): void {
  if (!isFlat(image) && output !== undefined && formatOfPath(output) === 'png') {
    throw new FileError(`It is a volume, which ${output} cannot hold. Use .tif, .nii.gz or .npy`);
  }
  sliceFor(task, image, slice, false);
}

/** Gives the path that it wrote, if the flags ask for an overlay. */
export async function writeOverlay(
  task: Task,
  image: Image,
  labels: Image,
  flags: OverlayFlags & { numbers?: boolean; boxes?: boolean },
): Promise<string | undefined> {
  if (flags.overlay === undefined) return undefined;
  task.step('drawing the overlay');
  const slice = sliceFor(task, image, flags.slice, formatOfPath(flags.overlay) === 'png');
  const { numbers, boxes } = flags;
  return task.writeImage(flags.overlay, await overlayAsync(image, labels, { slice, numbers, boxes }));
}

/** In the formats that picture viewers open, 1 would look black. */
export async function writeMask(task: Task, template: string, mask: Mask): Promise<void> {
  const isPicture = ['png', 'tiff'].includes(formatOfPath(template) ?? '');
  await task.writeImage(template, isPicture ? { ...mask, data: mask.data.map((bit) => bit * 255) } : mask);
}

function cutOut(image: Image, { left, top, front = 0, width, height, depth }: Bounds): Image {
  const { data, channels = 1, spacing, nodata } = image;
  const row = image.width * channels;
  const axes: Axis[] = [
    [depth ?? 1, row * image.height],
    [height, row],
    [width * channels, 1],
  ];
  const first = (front * image.height + top) * row + left * channels;
  return {
    data: gather(data, first, axes),
    width,
    height,
    depth,
    channels,
    spacing,
    nodata,
    ...placeFrom(image, left, top, front),
  };
}

/** Only with alpha is the rest of a box cleared: otherwise dark ink would be left on black. */
export async function writeCrops(
  task: Task,
  folder: string,
  image: Image,
  labeling: Labeling,
): Promise<void> {
  const fitsPng = image.depth === undefined && ['uint8', 'uint16'].includes(sampleTypeOf(image.data));
  const template = cropTemplate(folder, fitsPng ? 'png' : 'tif');
  for (const component of labeling) {
    const { label, bounds } = component;
    task.step('writing crops', (label - 1) / labeling.count);
    await task.writeImage(template, hasAlpha(image) ? component.crop(image) : cutOut(image, bounds), {
      label,
    });
  }
}
