import { Readable } from 'node:stream';
import type { SampleType } from '../image/pixel-array.js';
import { unsupported } from '../support/errors.js';
import { aboutFile } from './errors.js';
import type { Format } from './formats.js';
import { type Opened, openRaster } from './open.js';
import { type Description, describeRaster, type Facts, factsOf, type Raster } from './raster.js';
import type { RawLayout } from './raw.js';
import { checkInputOptions, type InputOptions } from './settings.js';
import { bytesOf } from './source.js';

export interface ImageStream extends Description, Facts {
  format?: Format;
  type: SampleType;
  /** The bytes of the samples that `readImage` would give. Read it to the end or destroy it, to close the file. */
  stream: Readable;
}

export interface StreamOptions extends InputOptions {
  /** What errors call the input. Default: its path. */
  name?: string;
  /** For samples with no header. */
  raw?: RawLayout;
}

/**
 * Opens a file or a pipe for `createComponentStream`, in memory that does not grow with the number of rows. Only a
 * TIFF's list of strips does. `maxPixels` does not apply.
 */
export async function openImageStream(
  from: string | AsyncIterable<Uint8Array>,
  { name = typeof from === 'string' ? from : 'the input', raw, ...options }: StreamOptions = {},
): Promise<ImageStream> {
  const settings = { ...checkInputOptions(options), maxPixels: Number.MAX_SAFE_INTEGER };
  let opened: Opened | undefined;
  try {
    opened = await openRaster(from, settings, { raw, isStreamed: true });
    const { raster, format, close } = opened;
    if (raster.whyNotStreamed) throw unsupported(raster.whyNotStreamed);
    const stream = toStream(raster, name, close);
    return { ...describeRaster(raster), ...factsOf(raster), format, type: raster.type, stream };
  } catch (error) {
    await opened?.close();
    throw aboutFile(`stream ${name}`, error);
  }
}

function toStream({ samples }: Raster, name: string, close: () => Promise<void>): Readable {
  async function* bytes(): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of samples) if (chunk.length > 0) yield bytesOf(chunk);
    } catch (error) {
      throw aboutFile(`stream ${name}`, error);
    }
  }
  // Closing a file that was only read cannot lose anything.
  return Readable.from(bytes(), { objectMode: false }).once('close', () => close().catch(() => {}));
}
