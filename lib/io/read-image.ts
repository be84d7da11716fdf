import { isAnyArrayBuffer } from 'node:util/types';
import { copyImage } from '../image/copy.js';
import { type Image, MAX_PIXELS } from '../image/image.js';
import { checkPixelArray, typedArrayName } from '../image/pixel-array.js';
import { read } from './read.js';
import { checkSettings, type ReadOptions } from './settings.js';
import { checkPath } from './source.js';
import { checkLocation, isRemote } from './zarr/location.js';

function copyOf(data: Uint8Array): Uint8Array {
  if (data.length > MAX_PIXELS) return new Uint8Array(data);
  return copyImage({ data, width: data.length, height: 1, channels: 1 }).data as Uint8Array;
}

// Bytes are copied, so that the caller may reuse them at once.
function checkFile(file: unknown): string | Uint8Array {
  if (isAnyArrayBuffer(file)) return file.byteLength === 0 ? new Uint8Array() : copyOf(new Uint8Array(file));
  if (typedArrayName(file) === 'Uint8Array') return copyOf(checkPixelArray('file', file) as Uint8Array);
  if ((file instanceof URL || typeof file === 'string') && isRemote(String(file)))
    return checkLocation('file', file);
  return checkPath('file', file, 'a path, a file URL or the bytes of a file');
}

/**
 * Reads a PNG, JPEG, WebP, GIF, AVIF, TIFF, BMP, PNM, NIfTI, NRRD, .npy or .npz file, whatever it is named, or a Zarr.
 * Samples keep their type and values, and the picture is turned the way it is displayed. The image has `spacing`,
 * `unit`, `nodata` and a place in space where the file gives them.
 *
 * @param file A path, a file URL, or the bytes of a file, which are copied at once. For a Zarr, also an http,
 * https or s3 URL.
 * @throws `ERR_ISLETS_FILE_ACCESS` if the system cannot read the file. Its own error is in `cause`.
 * @throws `ERR_ISLETS_UNKNOWN_FORMAT` if the file is empty or in none of these formats.
 * @throws `ERR_ISLETS_DAMAGED_FILE` if it is truncated or corrupt.
 * @throws `ERR_ISLETS_UNSUPPORTED` for a variant that is not read, or if it needs a `channel`, `time` or `series`.
 * @throws `ERR_ISLETS_INVALID_VALUE` if it lacks the chosen one.
 * @throws `ERR_ISLETS_TOO_LARGE` if it has more than `maxPixels` pixels.
 * @throws `ERR_ISLETS_CODEC_MISSING` if the format needs sharp, and sharp did not load.
 * @example
 * const image = await readImage('coins.png');
 * const coins = label(image, { criteria: above(128) });
 * const nuclei = await readImage('cells.ome.tif', { channel: 1, time: 0 });
 */
export async function readImage(
  file: string | URL | Uint8Array | ArrayBufferLike,
  options?: ReadOptions,
): Promise<Image> {
  const from = checkFile(file);
  const name = typeof from === 'string' ? from : 'the given bytes';
  return (await read(from, name, checkSettings(options))).image;
}
