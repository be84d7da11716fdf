import { Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import {
  type CheckedImage,
  checkImage,
  checkSameShape,
  type ImageInput,
  pixelCount,
} from '../image/image.js';
import { type PixelArray, sampleTypeOf } from '../image/pixel-array.js';
import { checkOneOf, checkOptions } from '../support/checks.js';
import { unsupported } from '../support/errors.js';
import { type Content, writeAtomically } from './atomic-write.js';
import { throughZlib } from './byte-reader.js';
import { aboutFile } from './errors.js';
import { recognise } from './formats.js';
import { encodeNifti, niftiDatatypeOf, type Placement, readPlacement } from './nifti.js';
import { encodeNpy } from './npy.js';
import { encodePng } from './picture.js';
import { allocateLike } from './samples.js';
import { checkPath, type Input, openInput } from './source.js';
import { encodeTiff } from './tiff/write.js';

export type WriteFormat = 'png' | 'tiff' | 'npy' | 'nii' | 'nii.gz';

export interface WriteOptions {
  /** Default: the one that the path's extension names. */
  format?: WriteFormat;
  /** A NIfTI file of the same size, whose position in space a written NIfTI file takes, so that viewers align them. */
  alignWith?: string | URL;
}

const FORMATS: readonly WriteFormat[] = ['png', 'tiff', 'npy', 'nii', 'nii.gz'];

/** @internal The format that a path's extension names, if it can be written. */
export function formatOfPath(path: string): WriteFormat | undefined {
  const name = path.toLowerCase().replace(/\.tif$/, '.tiff');
  return FORMATS.find((format) => name.endsWith(`.${format}`));
}

function firstBeyond16Bits(samples: PixelArray): number | undefined {
  if (samples instanceof Uint8Array || samples instanceof Uint16Array) return undefined;
  for (let index = 0; index < samples.length; index++) {
    if ((samples[index] & 0xffff) !== samples[index]) return samples[index];
  }
  return undefined;
}

/** Why a format would lose some of an image, if it would. */
function lossIn(format: WriteFormat, image: CheckedImage): string | undefined {
  if (format === 'npy') return undefined;
  if (pixelCount(image) === 0) return 'the image has no pixels. Use .npy';
  if (format === 'png') {
    if (image.depth !== undefined) return 'PNG cannot hold a volume. Use .tif, .nii.gz or .npy';
    const value = firstBeyond16Bits(image.data);
    if (value !== undefined)
      return `PNG holds whole numbers from 0 to 65535, but the image has ${value}. Use .tif or .npy`;
  } else if (format !== 'tiff' && niftiDatatypeOf(image) === undefined) {
    return `NIfTI cannot hold ${image.channels} channels of ${sampleTypeOf(image.data)}. Use .tif or .npy`;
  }
  return undefined;
}

async function placementOf(path: string, { width, height, depth = 1 }: CheckedImage): Promise<Placement> {
  let input: Input | undefined;
  try {
    input = await openInput(path);
    const { format, reader } = await recognise(input);
    try {
      if (format !== 'NIfTI') throw unsupported(`it is ${format}, not NIfTI`);
      const placement = await readPlacement(reader);
      const [x, y = 1, z = 1] = placement.dim.slice(1, 1 + placement.dim[0]);
      checkSameShape('the image', { width, height, depth }, { width: x, height: y, depth: z });
      return placement;
    } finally {
      await reader.close();
    }
  } catch (error) {
    throw aboutFile(`align with ${path}`, error);
  } finally {
    await input?.close();
  }
}

function encode(format: WriteFormat, image: CheckedImage, placement: Placement | undefined): Content {
  if (format === 'png') return encodePng(image);
  if (format === 'tiff') return encodeTiff(image);
  if (format === 'npy') return encodeNpy(image);
  const nifti = encodeNifti(image, placement);
  return format === 'nii' ? nifti : throughZlib(Readable.from(nifti), createGzip());
}

/**
 * Stores an image or a `Labeling` as PNG, TIFF, .npy or NIfTI. It keeps every value, or refuses and names a format
 * that would. If it fails, it leaves no partial file, and a file that was there is unharmed.
 */
export async function writeImage(
  path: string | URL,
  image: ImageInput,
  options?: WriteOptions,
): Promise<void> {
  const target = checkPath('path', path);
  const given = checkOptions(options, ['format', 'alignWith']);
  const format =
    given.format === undefined ? formatOfPath(target) : checkOneOf('format', given.format, FORMATS);
  const model = given.alignWith === undefined ? undefined : checkPath('alignWith', given.alignWith);
  const checked = checkImage(image);
  // The caller may change the samples as soon as this returns.
  const copy = { ...checked, data: allocateLike(checked.data, checked.data.length) };
  copy.data.set(checked.data);

  const refusal = (reason: string) => aboutFile(`write ${target}`, unsupported(reason));
  if (!format)
    throw refusal('only lossless formats are written. End the name with .png, .tif, .npy, .nii or .nii.gz');
  if (model && !format.startsWith('nii'))
    throw refusal('only NIfTI can be aligned with another file. Use .nii.gz');
  const loss = lossIn(format, copy);
  if (loss) throw refusal(loss);
  await writeAtomically(target, encode(format, copy, model ? await placementOf(model, copy) : undefined));
}
