import { Readable } from 'node:stream';
import type { Shape } from '../image/image.js';
import type { SampleType } from '../image/pixel-array.js';
import { unsupported } from '../support/errors.js';
import { ByteReader } from './byte-reader.js';
import { aboutFile } from './errors.js';
import { type Format, isSequential, recognise, SEQUENTIAL } from './formats.js';
import { openPngRows } from './png-rows.js';
import type { DecodeSettings, Raster } from './raster.js';
import { openRaw, type RawLayout } from './raw.js';
import { bytesOf, type Input, openInput } from './source.js';
import { openTiff } from './tiff/read.js';

export interface ImageStream extends Shape {
  channels: number;
  type: SampleType;
  spacing?: number[];
  /** The bytes of the samples that `readImage` would give. Read it to the end or destroy it, to close the file. */
  stream: Readable;
}

export interface StreamOptions extends Partial<Pick<DecodeSettings, 'paletteIndices' | 'volume'>> {
  /** What errors call the input. Default: its path. */
  name?: string;
  /** For samples with no header. */
  raw?: RawLayout;
}

function openRaster(
  format: Format,
  reader: ByteReader,
  { source }: Input,
  settings: DecodeSettings,
): Promise<Raster> {
  if (isSequential(format)) return SEQUENTIAL[format](reader, settings);
  if (format === 'PNG') return openPngRows(reader, settings);
  if (format !== 'TIFF') {
    throw unsupported(`${format} is decoded only as a whole. Convert it to PNG, TIFF, PNM, NIfTI or .npy`);
  }
  if (!source) throw unsupported('TIFF is not stored in reading order, so it must be a file, not a pipe');
  return openTiff(source, settings);
}

/**
 * Opens a file or a pipe for `createComponentStream`, in memory that does not grow with the number of rows. Only a
 * TIFF's list of strips does.
 */
export async function openImageStream(
  from: string | AsyncIterable<Uint8Array>,
  {
    name = typeof from === 'string' ? from : 'the input',
    paletteIndices = false,
    volume = false,
    raw,
  }: StreamOptions = {},
): Promise<ImageStream> {
  let input: Input | undefined;
  let reader: ByteReader | undefined;
  const close = async (): Promise<void> => {
    await reader?.close();
    await input?.close();
  };
  try {
    input = await openInput(from);
    const settings = { maxPixels: Number.MAX_SAFE_INTEGER, paletteIndices, volume };
    let raster: Raster;
    if (raw) {
      reader = new ByteReader(input.chunks, input.source?.size);
      raster = openRaw(reader, raw, input.source?.size);
    } else {
      const found = await recognise(input);
      reader = found.reader;
      raster = await openRaster(found.format, reader, input, settings);
    }
    if (raster.whyNotStreamed) throw unsupported(raster.whyNotStreamed);
    const { width, height, depth, channels, type, spacing } = raster;
    return { width, height, depth, channels, type, spacing, stream: toStream(raster, name, close) };
  } catch (error) {
    await close();
    throw aboutFile(`stream ${name}`, error);
  }
}

function toStream({ samples }: Raster, name: string, close: () => Promise<void>): Readable {
  async function* bytes(): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of samples) yield bytesOf(chunk);
    } catch (error) {
      throw aboutFile(`stream ${name}`, error);
    }
  }
  // Closing a file that was only read cannot lose anything.
  return Readable.from(bytes(), { objectMode: false }).once('close', () => close().catch(() => {}));
}
