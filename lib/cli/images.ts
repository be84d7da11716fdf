// What several subcommands ask of an image.
import type { Channel } from '../image/criteria.js';
import { resolveChannel } from '../image/foreground.js';
import { type Image, imageLike, pixelCount, type Shape } from '../image/image.js';
import { toGrey } from '../io/grey.js';
import { gather } from '../io/samples.js';
import type { GridConnectivity } from '../label/grid-connectivity.js';
import { FileError } from './errors.js';
import type { ConnectivityFlags } from './flags/shared.js';
import type { Task } from './task.js';
import { alternatives } from './text.js';

/** One channel of an image, or its grey. Unless `round` is false, it keeps the image's type. */
export function greyOf(image: Image, channel: Channel | undefined, round = true): Image {
  const { data, channels = 1 } = image;
  const resolved = resolveChannel(channel, channels);
  if (channels === 1) return image;
  if (typeof resolved === 'string') return toGrey(image, { method: resolved, round });
  return imageLike(image, gather(data, resolved, [[pixelCount(image), channels]]));
}

export function hasAlpha({ channels = 1 }: Image): boolean {
  return channels % 2 === 0;
}

export function withoutAlpha(image: Image): Image {
  if (!hasAlpha(image)) return image;
  const { data, channels = 1 } = image;
  const colours = gather(data, 0, [
    [pixelCount(image), channels],
    [channels - 1, 1],
  ]);
  return { ...image, data: colours, channels: channels - 1 };
}

export function connectivityFor(
  { depth }: Shape,
  { connectivity }: ConnectivityFlags,
): GridConnectivity | undefined {
  const [kind, choices] = depth === undefined ? ['a 2D image', [4, 8]] : ['a volume', [6, 18, 26]];
  if (connectivity === undefined || choices.includes(connectivity)) return connectivity;
  throw new FileError(`It is ${kind}, so --connectivity must be ${alternatives(choices)}`);
}

/** The slice to draw. A volume that must become a flat picture gives its middle one by default. */
export function sliceFor(
  task: Task,
  { depth }: Shape,
  slice: number | undefined,
  mustBeFlat: boolean,
): number | undefined {
  if (slice !== undefined) {
    if (depth === undefined) throw new FileError('It is a 2D image, so it has no --slice');
    if (slice >= depth) throw new FileError(`It has ${depth} slices, so --slice must be below ${depth}`);
    return slice;
  }
  if (depth === undefined || !mustBeFlat) return undefined;
  const middle = Math.floor(depth / 2);
  task.note(`drawing slice ${middle} of 0 to ${depth - 1}. --slice picks another`);
  return middle;
}
