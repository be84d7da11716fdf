import type { NativeArgument } from '../addon/load.js';
import { toProgram } from './criteria-program.js';
import type { Foreground } from './foreground.js';
import type { Image, Shape } from './image.js';

/** For `Call::shape`. */
export function shapeArguments({ width, height, depth }: Shape): NativeArgument[] {
  return [width, height, depth];
}

/** For `Call::image`. An absent image is for `Call::skipAbsent`. */
export function imageArguments(image: Image | undefined): NativeArgument[] {
  return image ? [image.data, image.width, image.height, image.depth, image.channels ?? 1] : [undefined];
}

/** For `readForeground`. */
export function foregroundArguments({ image, rule }: Foreground): NativeArgument[] {
  return [...imageArguments(image), toProgram(rule, image.channels)];
}
