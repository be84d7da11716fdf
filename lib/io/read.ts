import { isAnyArrayBuffer } from 'node:util/types';
import { type Image, MAX_PIXELS } from '../image/image.js';
import { checkPixelArray, typedArrayName } from '../image/pixel-array.js';
import { checkBoolean, checkInteger, checkOptions } from '../support/checks.js';
import { rangeError } from '../support/errors.js';
import { readBmp } from './bmp.js';
import { ByteReader } from './byte-reader.js';
import { aboutFile } from './errors.js';
import { type Format, isSequential, recognise, SEQUENTIAL } from './formats.js';
import { readPicture } from './picture.js';
import { checkPixelLimit, collect, type DecodeSettings } from './raster.js';
import { openRaw, type RawLayout } from './raw.js';
import { checkPath, type Input, memorySource, openInput, type Source } from './source.js';
import { openTiff } from './tiff/read.js';

export interface ReadOptions {
  /** A file whose header promises more pixels is refused before it is decoded. Default: 2³⁰. */
  maxPixels?: number;
  /** For a file with a palette, gives each pixel's index in place of its colour. Default: false. */
  paletteIndices?: boolean;
  /** Reads as a volume what would be channels: a short last axis of three in a .npy, or a TIFF's channel pages. */
  volume?: boolean;
}

const DEFAULT_MAX_PIXELS = 2 ** 30;
const MAX_PIPED_BYTES = 2 ** 31;

function checkSettings(options: unknown): DecodeSettings {
  const given = checkOptions(options, ['maxPixels', 'paletteIndices', 'volume']);
  const { maxPixels = DEFAULT_MAX_PIXELS, paletteIndices = false, volume = false } = given;
  return {
    maxPixels: Math.min(
      maxPixels === Infinity ? maxPixels : checkInteger('maxPixels', maxPixels),
      MAX_PIXELS,
    ),
    paletteIndices: checkBoolean('paletteIndices', paletteIndices),
    volume: checkBoolean('volume', volume),
  };
}

// Bytes are copied, so that the caller may reuse them at once.
function checkFile(file: unknown): string | Uint8Array {
  if (isAnyArrayBuffer(file)) return file.byteLength === 0 ? new Uint8Array() : new Uint8Array(file).slice();
  if (typedArrayName(file) === 'Uint8Array') return new Uint8Array(checkPixelArray('file', file));
  return checkPath('file', file, 'a path, a file URL or the bytes of a file');
}

async function drain(reader: ByteReader): Promise<Source> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of reader.pieces()) {
    pieces.push(piece);
    size += piece.length;
    if (size > MAX_PIPED_BYTES)
      throw rangeError('ERR_ISLETS_TOO_LARGE', 'a pipe may bring at most 2 GiB of it');
  }
  return memorySource(Buffer.concat(pieces));
}

async function decode(
  format: Format,
  reader: ByteReader,
  input: Input,
  settings: DecodeSettings,
): Promise<Image> {
  if (isSequential(format)) return collect(await SEQUENTIAL[format](reader, settings));
  const source = input.source ?? (await drain(reader));
  if (format === 'TIFF') return collect(await openTiff(source, settings));
  const bytes = await source.read(0, source.size);
  return format === 'BMP' ? readBmp(bytes, settings) : readPicture(bytes, format, settings);
}

/** @internal `readImage` for pipes and raw samples too. Errors call the input `name`. */
export async function readInput(
  from: string | Uint8Array | AsyncIterable<Uint8Array>,
  name: string,
  options?: ReadOptions,
  raw?: RawLayout,
): Promise<{ image: Image; format?: Format; isPipe: boolean }> {
  const settings = checkSettings(options);
  let input: Input | undefined;
  let reader: ByteReader | undefined;
  try {
    input = await openInput(from);
    const isPipe = !input.source;
    if (raw) {
      checkPixelLimit(raw, settings);
      reader = new ByteReader(input.chunks, input.source?.size);
      return { image: await collect(openRaw(reader, raw, input.source?.size)), isPipe };
    }
    const found = await recognise(input);
    reader = found.reader;
    return { image: await decode(found.format, reader, input, settings), format: found.format, isPipe };
  } catch (error) {
    throw aboutFile(`read ${name}`, error);
  } finally {
    await reader?.close();
    await input?.close();
  }
}

/**
 * Reads a PNG, JPEG, WebP, GIF, TIFF, BMP, PNM, NIfTI or .npy file, whatever it is named. Samples keep their type
 * and values, and the picture is turned the way it is displayed.
 */
export async function readImage(
  file: string | URL | Uint8Array | ArrayBufferLike,
  options?: ReadOptions,
): Promise<Image> {
  const from = checkFile(file);
  return (await readInput(from, typeof from === 'string' ? from : 'the given bytes', options)).image;
}
