// PNG, JPEG, WebP, GIF and AVIF, through sharp. Left to itself, it would turn every one into 8-bit sRGB.
import type { Metadata } from 'sharp';
import type { PixelArray } from '../../image/pixel-array.js';
import { loadModule } from '../lazy.js';
import { checkExpansion, checkPixelLimit, type Raster } from '../raster.js';
import { decodeSamples, pickChannels, SAMPLES_PER_TURN } from '../samples.js';
import type { DecodeSettings } from '../settings.js';
import { colourSpace, decoding, openSharp } from '../sharp.js';

export const SIGNATURE_BYTES = 64;
/** Matched against the first bytes, read as Latin-1. */
export const PICTURE_SIGNATURES = {
  PNG: (head) => head.startsWith('\x89PNG\r\n\x1a\n'),
  JPEG: (head) => head.startsWith('\xff\xd8\xff'),
  WebP: (head) => /^RIFF.{4}WEBP/s.test(head),
  GIF: (head) => /^GIF8[79]a/.test(head),
  AVIF: (head) => /^.{4}ftyp(.{4})*?avi[fs]/s.test(head),
} satisfies Record<string, (head: string) => boolean>;

type PictureFormat = keyof typeof PICTURE_SIGNATURES;
type Header = Pick<Metadata, 'width' | 'height' | 'channels' | 'depth' | 'space'>;

const PNG = { header: 12, width: 16, height: 20, bits: 24, colourType: 25, end: 29 };
const PNG_INDEXED = 3;
const PNG_CHANNELS: Partial<Record<number, Header['channels']>> = {
  0: 1,
  2: 3,
  [PNG_INDEXED]: 3,
  4: 2,
  6: 4,
};
const JPEG_HEADER_WARNING = /Invalid SOS parameters|unknown JFIF revision|extraneous bytes before marker/;
// A JPEG block of 64 pixels takes at least a bit, a GIF code of 12 bits stands for under 4096 pixels, and Deflate
// makes at most 1032 bytes of one.
const MOST_PIXELS_PER_BYTE: Partial<Record<string, number>> = { JPEG: 512, GIF: 4096, PNG: 8 * 1032 };
const RIFF_HEADER_BYTES = 12;

export function pictureFormatOf(head: string): PictureFormat | undefined {
  return (Object.keys(PICTURE_SIGNATURES) as PictureFormat[]).find((name) => PICTURE_SIGNATURES[name](head));
}

function hasPalette(file: Buffer, format: string): boolean {
  return format === 'GIF' || (format === 'PNG' && file[PNG.colourType] === PNG_INDEXED);
}

function isLossy(file: Buffer, format: string): boolean {
  if (format !== 'WebP') return format === 'JPEG' || format === 'AVIF';
  for (
    let at = RIFF_HEADER_BYTES;
    at + 8 <= file.length;
    at += 8 + 2 * Math.ceil(file.readUInt32LE(at + 4) / 2)
  ) {
    if (file.toString('latin1', at, at + 4) === 'VP8L') return false;
  }
  return true;
}

async function* channelsOf(
  samples: PixelArray,
  channels: number,
  wanted: number,
): AsyncGenerator<PixelArray> {
  if (wanted === channels) return yield samples;
  const step = SAMPLES_PER_TURN * channels;
  for (let first = 0; first < samples.length; first += step)
    yield pickChannels(
      samples.subarray(first, first + step),
      channels,
      wanted === 1 ? [0] : [0, channels - 1],
    );
}

/** A PNG's is read here, which saves a call to sharp, and since sharp calls a huge one damaged. */
async function readHeader(file: Buffer, format: string, settings: DecodeSettings): Promise<Header> {
  if (
    format === 'PNG' &&
    file.toString('latin1', PNG.header, PNG.width) === 'IHDR' &&
    file.length >= PNG.end
  ) {
    const shape = { width: file.readUInt32BE(PNG.width), height: file.readUInt32BE(PNG.height) };
    checkPixelLimit(shape, settings);
    const channels = PNG_CHANNELS[file[PNG.colourType]];
    // Grey gains alpha from a clear colour, if sharp accepts it.
    if (channels && !(channels === 1 && file.includes('tRNS')))
      return { ...shape, channels, depth: file[PNG.bits] === 16 ? 'ushort' : 'uchar', space: 'srgb' };
  }
  return decoding(format, (await openSharp(file, {})).metadata());
}

async function decodePicture(file: Buffer, format: string, settings: DecodeSettings): Promise<Raster> {
  const isIndexed = settings.paletteIndices && hasPalette(file, format);
  if (isIndexed) {
    const { makeIndexPalette } = await loadModule(
      () => require('./index-palette.js'),
      () => import('./index-palette.js'),
    );
    makeIndexPalette(file, format);
  }
  const metadata = await readHeader(file, format, settings);
  const shape = { width: metadata.width, height: metadata.height };
  checkPixelLimit(shape, settings);
  checkExpansion(shape, file.length, MOST_PIXELS_PER_BYTE[format] ?? Infinity);

  const isDeep = metadata.depth === 'ushort';
  const picture = await openSharp(file, { autoOrient: true, ignoreIcc: metadata.space !== 'cmyk' });
  // sharp's raw grey drops alpha, so grey with alpha is taken out of RGBA.
  picture
    .toColourspace(colourSpace(metadata.channels === 1, isDeep))
    .raw({ depth: isDeep ? 'ushort' : 'uchar' });
  const decoded = decoding(format, picture.toBuffer({ resolveWithObject: true }));
  settings.whileDecoding?.();
  const { data, info } = await decoded;
  const type = isDeep ? 'uint16' : 'uint8';
  const channels = isIndexed ? 1 : metadata.channels <= 2 ? metadata.channels : info.channels;
  return {
    width: info.width,
    height: info.height,
    channels,
    type,
    isLossy: isLossy(file, format),
    hasPalette: !isIndexed && hasPalette(file, format),
    samples: channelsOf(decodeSamples(data, type), info.channels, channels),
  };
}

/** May change `file`. */
export function openPicture(file: Buffer, format: string, settings: DecodeSettings): Promise<Raster> {
  return decodePicture(file, format, settings).catch(async (error: Error) => {
    if (format !== 'JPEG' || !JPEG_HEADER_WARNING.test(error.message)) throw error;
    const { mendJpegHeader } = await loadModule(
      () => require('./jpeg-header.js'),
      () => import('./jpeg-header.js'),
    );
    return decodePicture(mendJpegHeader(file), format, settings);
  });
}
