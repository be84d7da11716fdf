import { type CheckedImage, checkSameShape } from '../../image/image.js';
import { sampleTypeOf } from '../../image/pixel-array.js';
import { unsupported } from '../../support/errors.js';
import { aboutFile } from '../errors.js';
import { recognise } from '../formats.js';
import { bytePieces } from '../samples.js';
import { type Input, openInput } from '../source.js';
import { DATATYPES, encodeHeader, readHeader } from './header.js';
import { type Placement, placementOf } from './placement.js';

/** The placement of a NIfTI file, which must have the size of the image. */
export async function readPlacement(
  path: string,
  { width, height, depth = 1 }: CheckedImage,
): Promise<Placement> {
  let input: Input | undefined;
  try {
    input = await openInput(path);
    const { format, reader } = await recognise(input);
    try {
      if (format !== 'NIfTI') throw unsupported(`it is ${format}, not NIfTI`);
      const header = await readHeader(reader);
      const [x, y = 1, z = 1] = header.dim.slice(1, 1 + header.dim[0]);
      checkSameShape('the image', { width, height, depth }, { width: x, height: y, depth: z });
      return header;
    } finally {
      await reader.close();
    }
  } catch (error) {
    throw aboutFile(`align with ${path}`, error);
  } finally {
    await input?.close();
  }
}

export function niftiDatatypeOf({ data, channels }: CheckedImage): number | undefined {
  return DATATYPES.find((known) => known[1] === sampleTypeOf(data) && known[2] === channels)?.[0];
}

export function* encodeNifti(image: CheckedImage, placement = placementOf(image)): Generator<Uint8Array> {
  const { data, width, height, depth, channels } = image;
  yield encodeHeader({
    ...placement,
    dim: [depth === undefined ? 2 : 3, width, height, depth ?? 1, 1, 1, 1, 1],
    datatype: [niftiDatatypeOf(image) as number, 8 * data.BYTES_PER_ELEMENT * channels],
    scaling: [1, 0],
  });
  yield* bytePieces(data);
}
