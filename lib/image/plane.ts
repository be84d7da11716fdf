import { unsupported } from '../support/errors.js';
import { type Channel, checkChannel } from './criteria.js';
import { toSource } from './criteria-program.js';
import { type CheckedImage, checkImage } from './image.js';

export interface PlaneOptions {
  /** Which channel to read: an index, `'alpha'`, `'luma'` or `'mean'`. Required if the image has several. */
  channel?: Channel;
}

/** One value for each pixel, as a job takes it: see native/core/image/plane.h. */
export interface Plane {
  image: CheckedImage;
  source: number;
  nodata: number | undefined;
}

/** For operations that have no meaning on colour. */
export function checkPlane(input: unknown, channel: unknown, name = 'image'): Plane {
  const image = checkImage(input, name);
  if (channel === undefined && image.channels > 1) {
    throw unsupported(
      `Expected ${name} to have one channel, but it has ${image.channels}. Choose one with the channel option, such as 'luma', or convert it with toGrey from islets/io`,
    );
  }
  return { image, source: toSource(checkChannel(channel).channel, image.channels), nodata: image.nodata };
}
