// What several subcommands ask of an image.
import type { Channel } from '../../image/criteria.js';
import { resolveChannel } from '../../image/foreground.js';
import { toGrey } from '../../image/grey.js';
import { describeShape, type Image, imageLike, pixelCount, type Shape } from '../../image/image.js';
import { gather } from '../../io/samples.js';
import {
  type GridConnectivity,
  gridConnectivities,
  isGridConnectivity,
} from '../../label/grid-connectivity.js';
import { FileError } from '../terminal/errors.js';
import { alternatives } from '../terminal/text.js';
import type { ConnectivityFlags } from './flags.js';
import type { Task } from './task.js';

/** One channel of an image, or its grey. Unless `round` is false, it keeps the image's type. */
export function greyOf(image: Image, channel: Channel | undefined, round = true): Image {
  const { data, channels = 1 } = image;
  const resolved = resolveChannel(channel, channels);
  if (channels === 1) return image;
  if (typeof resolved === 'string') return toGrey(image, { method: resolved, round });
  return {
    ...imageLike(image, gather(data, resolved, [[pixelCount(image), channels]])),
    nodata: image.nodata,
  };
}

/** For work that takes colour too. */
export function chosenChannelOf(image: Image, { channel }: Task): Image {
  return channel === undefined ? image : greyOf(image, channel);
}

export function hasAlpha({ channels = 1 }: Pick<Image, 'channels'>): boolean {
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

/** An image that goes with another, in that one's shape: a volume of one slice fits an image. */
export function fitted(name: string, image: Image, frame: Shape): Image {
  const { width, height, depth } = frame;
  if (image.width !== width || image.height !== height || (image.depth ?? 1) !== (depth ?? 1))
    throw new FileError(`It is ${describeShape(frame)}, but ${name} is ${describeShape(image)}`);
  return image.depth === depth ? image : { ...image, depth, spacing: undefined };
}

export function connectivityFor(
  { depth }: Shape,
  { connectivity }: ConnectivityFlags,
): GridConnectivity | undefined {
  const choices = gridConnectivities({ depth });
  const kind = depth === undefined ? 'a 2D image' : 'a volume';
  if (connectivity === undefined || isGridConnectivity(connectivity, { depth })) return connectivity;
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
  if (depth > 1) task.note(`drawing slice ${middle} of 0 to ${depth - 1}. --slice picks another`);
  return middle;
}
