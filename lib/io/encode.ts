// Loaded when the first image is written.
import { Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { type CheckedImage, isFlat, pixelCount } from '../image/image.js';
import { missingTest } from '../image/nodata.js';
import { allocate, sampleTypeOf } from '../image/pixel-array.js';
import { unsupported } from '../support/errors.js';
import type { Content } from './atomic-write.js';
import { throughZlib } from './byte-reader.js';
import type { Placement } from './nifti/placement.js';
import { encodeNifti, niftiDatatypeOf } from './nifti/write.js';
import { encodeNpy } from './numpy/npy.js';
import { encodePng, toPngSamples } from './picture/write.js';
import { inTurns } from './samples.js';
import { encodeTiff } from './tiff/write.js';

export { writeAtomically } from './atomic-write.js';
export { readPlacement } from './nifti/write.js';

export type WriteFormat = 'png' | 'tiff' | 'npy' | 'nii' | 'nii.gz';

/** Takes an image of one channel. What would be foreground is white. */
export async function inBlackAndWhite(image: CheckedImage): Promise<CheckedImage> {
  const { data } = image;
  const isMissing = missingTest(image);
  const shades = allocate(Uint8Array, data.length);
  await inTurns(data.length, (start, end) => {
    for (let at = start; at < end; at++) shades[at] = data[at] && !isMissing?.(at) ? 255 : 0;
  });
  return { ...image, data: shades, nodata: undefined };
}

/** Refuses at once if the format would lose some of the image. */
export async function encode(
  format: WriteFormat,
  image: CheckedImage,
  placement?: Placement,
): Promise<Content> {
  if (format === 'npy') return encodeNpy(image);
  if (pixelCount(image) === 0) throw unsupported('the image has no pixels. Use .npy');
  if (format === 'tiff') return encodeTiff(image);
  if (format === 'png') {
    if (!isFlat(image)) throw unsupported('PNG cannot hold a volume. Use .tif, .nii.gz or .npy');
    return encodePng({ ...image, data: await toPngSamples(image.data) });
  }
  if (niftiDatatypeOf(image) === undefined)
    throw unsupported(
      `NIfTI cannot hold ${image.channels} channels of ${sampleTypeOf(image.data)}. Use .tif or .npy`,
    );
  const nifti = encodeNifti(image, placement);
  return format === 'nii' ? nifti : throughZlib(Readable.from(nifti), createGzip());
}
