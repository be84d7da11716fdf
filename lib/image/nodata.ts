import type { CheckedImage } from './image.js';

/** Tells whether a pixel holds `nodata` in every colour. There is no test for an image without `nodata`. */
export function missingTest({
  data,
  channels,
  nodata,
}: CheckedImage): ((pixel: number) => boolean) | undefined {
  if (nodata === undefined) return undefined;
  if (channels < 3) return (pixel) => data[pixel * channels] === nodata;
  return (pixel) => {
    const at = pixel * channels;
    return data[at] === nodata && data[at + 1] === nodata && data[at + 2] === nodata;
  };
}

/** Makes the missing pixels of an image background in its mask. */
export function clearMissing(mask: Uint8Array, image: CheckedImage): Uint8Array {
  const isMissing = missingTest(image);
  if (isMissing) for (let pixel = 0; pixel < mask.length; pixel++) if (isMissing(pixel)) mask[pixel] = 0;
  return mask;
}
