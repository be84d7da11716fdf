import type { Rule } from '../../image/criteria.js';
import type { Image } from '../../image/image.js';
import type { ForegroundFlags } from './foreground-flags.js';
import { greyOf } from './images.js';
import { isFloat } from './survey.js';
import type { Task } from './task.js';
import { clearPixelsOf, heedsAlpha, withoutClearPixels } from './transparency.js';

/** An image whose foreground is sought, and the flags as they apply to it. */
export interface Subject {
  task: Task;
  image: Image;
  flags: ForegroundFlags;
  /** `'none'` also where the flags pay no heed to transparency. */
  clearPixels: ReturnType<typeof clearPixelsOf>;
}

/** The pixels of `image` that pass `criteria` or, with none, that are not zero. */
export interface Foreground {
  image: Image;
  criteria: Rule | undefined;
  /** The image was found to hold ids, and the caller has asked to keep them apart. */
  holdsIds?: true;
}

export function subjectOf(task: Task, image: Image, given: ForegroundFlags): Subject {
  const flags = { ...given, channel: task.channel };
  return {
    task,
    image,
    flags,
    clearPixels: heedsAlpha(image, flags, flags.channel) ? clearPixelsOf(image) : 'none',
  };
}

/** The values that a threshold looks at, with transparent pixels missing. */
export function levelsOf({ image, flags, clearPixels }: Subject): Image {
  const grey = greyOf(image, flags.channel, !isFloat(image));
  return clearPixels === 'some' ? withoutClearPixels(grey, image) : grey;
}
