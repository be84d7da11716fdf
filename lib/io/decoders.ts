// Finds the decoder for an input.
import { rangeError, unsupported } from '../support/errors.js';
import { chooseFromPicture } from './arrange.js';
import { openBmp } from './bmp.js';
import { ByteReader } from './byte-reader.js';
import { type FileFormat, isSequential, recognise } from './formats.js';
import { loadModule } from './lazy.js';
import { openNifti } from './nifti/read.js';
import { openNrrd } from './nrrd/read.js';
import { openNpy } from './numpy/npy.js';
import { openNpz } from './numpy/npz.js';
import { openPngRows } from './picture/png-rows.js';
import { openPicture } from './picture/read.js';
import { openPnm } from './pnm.js';
import type { Raster } from './raster.js';
import { openRaw, type RawLayout } from './raw.js';
import type { DecodeSettings } from './settings.js';
import { type Input, memorySource, type Source } from './source.js';

export interface OpenOptions {
  raw?: RawLayout;
  /** Only a few rows may be held at a time. */
  isStreamed?: boolean;
}

export interface Decoded {
  raster: Raster;
  format?: FileFormat;
  /** To be closed after use. */
  reader?: ByteReader;
  /** The whole of a pipe, if it had to be held. */
  bytes?: Buffer;
}

const MAX_PIPED_BYTES = 2 ** 31;

async function drain(reader: ByteReader): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of reader.pieces()) {
    pieces.push(piece);
    size += piece.length;
    if (size > MAX_PIPED_BYTES)
      throw rangeError('ERR_ISLETS_TOO_LARGE', 'a pipe may bring at most 2 GiB of it');
  }
  return Buffer.concat(pieces);
}

async function openInOrder(
  format: FileFormat,
  reader: ByteReader,
  settings: DecodeSettings,
): Promise<Raster> {
  if (format === 'NIfTI') return openNifti(reader, settings);
  if (format === 'NRRD') return openNrrd(reader, settings);
  if (format === '.npy') return openNpy(reader, settings);
  return chooseFromPicture(await (format === 'PNG' ? openPngRows : openPnm)(reader, settings), settings);
}

async function openAtRandom(format: FileFormat, source: Source, settings: DecodeSettings): Promise<Raster> {
  if (format === 'TIFF') {
    const { openTiff } = await loadModule(
      () => require('./tiff/read.js'),
      () => import('./tiff/read.js'),
    );
    return openTiff(source, settings);
  }
  if (format === '.npz') return openNpz(source, settings);
  const bytes = await source.read(0, source.size);
  const picture = format === 'BMP' ? openBmp(bytes, settings) : await openPicture(bytes, format, settings);
  return chooseFromPicture(picture, settings);
}

function checkStreamable(format: FileFormat, { source }: Input): void {
  if (format !== 'TIFF' && format !== '.npz')
    throw unsupported(`${format} is decoded only as a whole. Convert it to PNG, TIFF, PNM, NIfTI or .npy`);
  if (!source)
    throw unsupported(`${format} is not stored in reading order, so it must be a file, not a pipe`);
}

export async function decode(
  input: Input,
  settings: DecodeSettings,
  { raw, isStreamed }: OpenOptions,
): Promise<Decoded> {
  const { chunks, source } = input;
  if (raw) {
    const reader = new ByteReader(chunks, source?.size);
    return { reader, raster: chooseFromPicture(openRaw(reader, raw, source?.size), settings) };
  }
  const { format, reader } = await recognise(input);
  try {
    if (isSequential(format) || (isStreamed && format === 'PNG'))
      return { format, reader, raster: await openInOrder(format, reader, settings) };
    if (isStreamed) checkStreamable(format, input);
    if (source) return { format, reader, raster: await openAtRandom(format, source, settings) };
    const bytes = await drain(reader);
    return { format, reader, bytes, raster: await openAtRandom(format, memorySource(bytes), settings) };
  } catch (error) {
    await reader.close();
    throw error;
  }
}
