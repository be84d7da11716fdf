// PNG, JPEG, WebP and GIF, through sharp. Left to itself, it would turn every one into 8-bit sRGB.
import type { CheckedImage, Image } from '../image/image.js';
import { unsupported } from '../support/errors.js';
import { withIndexPalette } from './index-palette.js';
import { checkExpansion, checkPixelLimit, type DecodeSettings } from './raster.js';
import { type Axis, decodeSamples, gather } from './samples.js';
import { decoding, firstLine, openSharp } from './sharp.js';

// A PNG's size is read here, because sharp calls a huge one damaged.
const PNG_SIZE_OFFSET = 16;
// A JPEG block of 64 pixels takes at least a bit, and a GIF code of 12 bits stands for under 4096 pixels.
const MOST_PIXELS_PER_BYTE: Partial<Record<string, number>> = { JPEG: 512, GIF: 4096 };
// Phones and scanners write such headers, and the pixels are whole. Stray bytes before the markers d0 to d9 are
// among the pixels, and do mean damage.
const HARMLESS_WARNING =
  /Invalid SOS parameters|unknown JFIF revision|extraneous bytes before marker 0x(?!d\d)/;

function colourSpace(isGrey: boolean, isDeep: boolean): string {
  if (isGrey) return isDeep ? 'grey16' : 'b-w';
  return isDeep ? 'rgb16' : 'srgb';
}

async function decodePicture(
  file: Buffer,
  format: string,
  settings: DecodeSettings,
  failOn: 'warning' | 'error',
): Promise<Image> {
  if (format === 'PNG' && file.toString('latin1', 12, PNG_SIZE_OFFSET) === 'IHDR' && file.length >= 24) {
    const [width, height] = [0, 4].map((offset) => file.readUInt32BE(PNG_SIZE_OFFSET + offset));
    checkPixelLimit({ width, height }, settings);
  }
  const indexed = settings.paletteIndices ? withIndexPalette(file, format) : undefined;
  const bytes = indexed ?? file;
  const metadata = await decoding(format, (await openSharp(bytes, { failOn })).metadata());
  const shape = { width: metadata.width, height: metadata.height };
  checkPixelLimit(shape, settings);
  checkExpansion(shape, file.length, MOST_PIXELS_PER_BYTE[format] ?? Infinity);

  const isDeep = metadata.depth === 'ushort';
  const isGrey = metadata.channels <= 2;
  const picture = await openSharp(bytes, { failOn, autoOrient: true, ignoreIcc: metadata.space !== 'cmyk' });
  // sharp's raw grey drops alpha, so grey with alpha is taken out of RGBA.
  picture
    .toColourspace(colourSpace(metadata.channels === 1, isDeep))
    .raw({ depth: isDeep ? 'ushort' : 'uchar' });
  const { data, info } = await decoding(format, picture.toBuffer({ resolveWithObject: true }));
  const { width, height } = info;
  const samples = decodeSamples(data, isDeep ? 'uint16' : 'uint8');
  const channels = indexed ? 1 : isGrey ? metadata.channels : info.channels;
  const axes: Axis[] = [
    [width * height, info.channels],
    [channels, channels === info.channels ? 1 : info.channels - 1],
  ];
  // sharp's memory cannot be transferred to a worker, so it is copied even when it has the right form.
  return {
    data: channels === info.channels ? samples.slice() : gather(samples, 0, axes),
    width,
    height,
    channels,
  };
}

export function readPicture(file: Buffer, format: string, settings: DecodeSettings): Promise<Image> {
  return decodePicture(file, format, settings, 'warning').catch((error: Error) => {
    if (!HARMLESS_WARNING.test(error.message)) throw error;
    return decodePicture(file, format, settings, 'error');
  });
}

/** The samples must be whole numbers from 0 to 65535. Any type but bytes is stored in 16 bits. */
export async function* encodePng({
  data,
  width,
  height,
  channels,
}: CheckedImage): AsyncGenerator<Uint8Array> {
  const samples = data instanceof Uint8Array || data instanceof Uint16Array ? data : new Uint16Array(data);
  const picture = await openSharp(samples, {
    raw: { width, height, channels: channels as 1 | 2 | 3 | 4 },
  }).catch(refuse);
  picture.toColourspace(colourSpace(channels <= 2, samples instanceof Uint16Array));
  yield await picture.png().toBuffer().catch(refuse);
}

function refuse(error: Error): never {
  throw 'code' in error
    ? error
    : unsupported(`the PNG codec refused it (${firstLine(error)}). Use .tif or .npy`);
}
