// Opens an input, for reading it whole and for streaming it alike. Decoders are loaded when they are first needed.
import { unsupported } from '../support/errors.js';
import type { Decoded, OpenOptions } from './decoders.js';
import type { Format } from './formats.js';
import { loadModule } from './lazy.js';
import { openPicture, pictureFormatOf, SIGNATURE_BYTES } from './picture/read.js';
import type { Raster } from './raster.js';
import { type DecodeSettings, optionName } from './settings.js';
import { type Input, openInput } from './source.js';
import { isZarr } from './zarr/location.js';

/** A path, a file's bytes, or a pipe. */
export type Origin = string | Uint8Array | AsyncIterable<Uint8Array>;

export interface Opened {
  raster: Raster;
  format?: Format;
  isPipe: boolean;
  /** Gives the same file once more, even if it came through a pipe. */
  again: Origin;
  close(): Promise<void>;
}

function loadDecoders(): Promise<typeof import('./decoders.js')> {
  return loadModule(
    () => require('./decoders.js'),
    () => import('./decoders.js'),
  );
}

/** The commonest call, a whole picture from a file, needs sharp and none of our decoders. */
async function openWholePicture({ source }: Input, settings: DecodeSettings): Promise<Decoded | undefined> {
  const { channel, time, series, scores } = settings;
  if (!source || scores || (channel ?? time ?? series) !== undefined) return undefined;
  const head = await source.read(0, Math.min(SIGNATURE_BYTES, source.size));
  const format = pictureFormatOf(head.toString('latin1'));
  return format && { format, raster: await openPicture(await source.read(0, source.size), format, settings) };
}

/** Reads as far as the header. Close the result after use. */
export async function openRaster(
  from: Origin,
  settings: DecodeSettings,
  { raw, isStreamed }: OpenOptions,
): Promise<Opened> {
  if (typeof from === 'string' && !raw && isZarr(from)) {
    const { openZarr } = await loadModule(
      () => require('./zarr/open.js'),
      () => import('./zarr/open.js'),
    );
    return {
      raster: await openZarr(from, settings),
      format: 'Zarr',
      isPipe: false,
      again: from,
      async close() {},
    };
  }
  if (settings.level)
    throw unsupported(`only an OME-Zarr has levels, so ${optionName(settings, 'level')} must be 0`);
  const input = await openInput(from);
  try {
    const picture = raw || isStreamed ? undefined : await openWholePicture(input, settings);
    const decoded = picture ?? (await (await loadDecoders()).decode(input, settings, { raw, isStreamed }));
    const { raster, format, bytes: again = from, reader } = decoded;
    const close = async (): Promise<void> => {
      await reader?.close();
      await input.close();
    };
    return { raster, format, isPipe: !input.source, again, close };
  } catch (error) {
    await input.close();
    throw error;
  }
}
