import type { Image } from '../../../image/image.js';
import { labelAsync } from '../../../label/label.js';
import type { Labeling } from '../../../label/labeling.js';
import { fromLabelsAsync } from '../../../measure/from-labels.js';
import { chosenChannelOf, connectivityFor } from '../../input/images.js';
import { isLabelImage } from '../../input/label-image.js';
import { someValues } from '../../input/survey.js';
import type { Task } from '../../input/task.js';
import type { CompareFlags } from './flags.js';

// An object that is partly hidden falls into a few pieces, but most do not.
const PIECES_OF_A_CLASS = 3;

async function byIds(task: Task, image: Image, flags: CompareFlags): Promise<Labeling> {
  const objects = await fromLabelsAsync(image);
  if (flags.join) return objects;
  const { count } = await labelAsync(image, { join: 'equal', stats: false });
  if (count >= PIECES_OF_A_CLASS * objects.count) {
    const advice = isLabelImage(image)
      ? 'If they are classes, add --join equal'
      : 'If it is a picture, find its objects first, with islets count --labels';
    task.note(`its ${objects.count} ids lie in ${count} pieces. ${advice}`);
  }
  return objects;
}

async function allObjects(task: Task, image: Image, flags: CompareFlags): Promise<Labeling> {
  const connectivity = connectivityFor(image, flags);
  const { join } = flags;
  if (join === 'id') return byIds(task, image, flags);
  if (join) return labelAsync(image, { connectivity, join });
  // Colours are no ids, but each patch of one is an object. A mask has only one.
  if ((image.channels ?? 1) > 1) return labelAsync(image, { connectivity, join: 'equal' });
  const isMask = someValues(image, 3).filter((value) => value !== 0).length < 2;
  return isMask ? labelAsync(image, { connectivity }) : byIds(task, image, flags);
}

/** Reads one side of a comparison. */
export async function objectsIn(task: Task, flags: CompareFlags): Promise<Labeling> {
  const picture = await task.read();
  if (task.isLossy) task.note('it is compressed with loss, which blurs ids. Save masks as PNG or TIFF');
  const image =
    task.readIndices && task.channel === undefined
      ? await task.readIndices()
      : chosenChannelOf(picture, task);
  const objects = await allObjects(task, image, flags);
  return flags.minArea === undefined ? objects : objects.removeSmall({ minArea: flags.minArea });
}
