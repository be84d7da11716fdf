import type { CheckedImage } from '../../image/image.js';
import { allocate, type PixelArray, sampleTypeOf } from '../../image/pixel-array.js';
import { unsupported } from '../../support/errors.js';
import { inTurns } from '../samples.js';
import { colourSpace, firstLine, openSharp } from '../sharp.js';

function refuse(error: Error): never {
  throw 'code' in error
    ? error
    : unsupported(`the PNG codec refused it (${firstLine(error)}). Use .tif or .npy`);
}

/** Any type but unsigned bytes is stored in 16 bits. */
export async function toPngSamples(data: PixelArray): Promise<PixelArray> {
  if (['uint8', 'uint16'].includes(sampleTypeOf(data))) return data;
  const samples = allocate(Uint16Array, data.length);
  await inTurns(data.length, (start, end) => {
    for (let at = start; at < end; at++) {
      samples[at] = data[at];
      if (samples[at] !== data[at])
        throw unsupported(
          `PNG holds whole numbers from 0 to 65535, but the image has ${data[at]}. Use .tif or .npy`,
        );
    }
  });
  return samples;
}

/** Takes the samples of `toPngSamples`. */
export async function* encodePng({
  data,
  width,
  height,
  channels,
}: CheckedImage): AsyncGenerator<Uint8Array> {
  const raw = { width, height, channels: channels as 1 | 2 | 3 | 4 };
  const picture = await openSharp(data, { raw }).catch(refuse);
  picture.toColourspace(colourSpace(channels <= 2, data.BYTES_PER_ELEMENT === 2));
  yield await picture.png().toBuffer().catch(refuse);
}
