import { access, mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { copyImage } from '../image/copy.js';
import { checkImage, type ImageInput } from '../image/image.js';
import { checkBoolean, checkOneOf, checkOptions } from '../support/checks.js';
import { unsupported } from '../support/errors.js';
import type { WriteFormat } from './encode.js';
import { aboutFile } from './errors.js';
import { loadModule } from './lazy.js';
import { checkPath } from './source.js';

export type { WriteFormat };

export interface WriteOptions {
  /** Default: the one that the path's extension names. */
  format?: WriteFormat;
  /** Stores a mask or labels as bytes, with 255 for every pixel that is set, so that viewers show them. Default: false. */
  blackAndWhite?: boolean;
  /**
   * A NIfTI file of the same size, whose position in space a written NIfTI file takes, so that viewers align them.
   * Default: the image's own `affine`.
   */
  alignWith?: string | URL;
}

const FORMATS: readonly WriteFormat[] = ['png', 'tiff', 'npy', 'nii', 'nii.gz'];

/** @internal The format that a path's extension names, if it can be written. */
export function formatOfPath(path: string): WriteFormat | undefined {
  const name = path.toLowerCase().replace(/\.tif$/, '.tiff');
  return FORMATS.find((format) => name.endsWith(`.${format}`));
}

/**
 * Stores an image or a `Labeling` as PNG, TIFF, .npy or NIfTI, and makes any missing folder. It keeps every value, or
 * refuses and names a format that would. TIFF and NIfTI also keep the scale and the place in space. If it fails, it
 * leaves no partial file, and a file that was there is unharmed.
 *
 * @param path Ends in .png, .tif, .tiff, .npy, .nii or .nii.gz, unless `format` is given.
 * @param image Its samples are copied at once, so they may be changed while the file is written.
 * @throws `ERR_ISLETS_UNSUPPORTED` if the name gives no format, if the format cannot hold the image, if `alignWith` is
 *   used with anything but NIfTI, or `blackAndWhite` with several channels.
 * @throws `ERR_ISLETS_SHAPE_MISMATCH` if the file of `alignWith` has another size.
 * @throws `ERR_ISLETS_FILE_ACCESS` if the system cannot write the file. Its own error is in `cause`.
 * @throws `ERR_ISLETS_CODEC_MISSING` for PNG, if sharp did not load.
 * @example
 * const bones = label(await readImage('ct.nii.gz'), { criteria: above(300) });
 * await writeImage('bones.nii.gz', bones);
 */
export async function writeImage(
  path: string | URL,
  image: ImageInput,
  options?: WriteOptions,
): Promise<void> {
  const target = checkPath('path', path);
  const given = checkOptions(options, ['format', 'blackAndWhite', 'alignWith']);
  const format =
    given.format === undefined ? formatOfPath(target) : checkOneOf('format', given.format, FORMATS);
  const blackAndWhite =
    given.blackAndWhite !== undefined && checkBoolean('blackAndWhite', given.blackAndWhite);
  const model = given.alignWith === undefined ? undefined : checkPath('alignWith', given.alignWith);
  const checked = checkImage(image);
  const fail = (error: unknown): never => {
    throw aboutFile(`write ${target}`, error);
  };
  if (!format)
    return fail(
      unsupported('only lossless formats are written. End the name with .png, .tif, .npy, .nii or .nii.gz'),
    );
  if (model && !format.startsWith('nii'))
    fail(unsupported('only NIfTI can be aligned with another file. Use .nii.gz'));
  if (blackAndWhite && checked.channels > 1)
    fail(unsupported(`blackAndWhite needs one channel, but the image has ${checked.channels}`));
  // The caller may change the samples as soon as this returns.
  const copy = copyImage(checked);

  const { encode, inBlackAndWhite, readPlacement, writeAtomically } = await loadModule(
    () => require('./encode.js'),
    () => import('./encode.js'),
  );
  const placement = model ? await readPlacement(model, copy) : undefined;
  const content = await encode(format, blackAndWhite ? await inBlackAndWhite(copy) : copy, placement).catch(
    fail,
  );
  // Windows refuses to make a drive's root, even though it is there.
  const folder = dirname(target);
  await access(folder).catch(() => mkdir(folder, { recursive: true }).catch(fail));
  await writeAtomically(target, content);
}
