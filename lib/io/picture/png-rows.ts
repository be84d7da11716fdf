// A PNG decoder that holds only a few rows, for streams. sharp hands over its output in one piece.
import { crc32, createInflate } from 'node:zlib';
import type { PixelArray } from '../../image/pixel-array.js';
import { unsupported } from '../../support/errors.js';
import { ByteReader, throughZlib } from '../byte-reader.js';
import { damaged } from '../errors.js';
import { checkPixelLimit, type Raster } from '../raster.js';
import {
  allocateLike,
  applyPalette,
  decodeSamples,
  greyRamp,
  type Palette,
  unpackBits,
  withAlphas,
} from '../samples.js';
import type { DecodeSettings } from '../settings.js';
import { CHUNK_BYTES } from '../source.js';
import { isTurned } from './exif.js';

const INDEXED = 3;
const COLOUR_TYPES: Record<number, { channels: number; depths: number[] } | undefined> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  [INDEXED]: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};
const KEPT_CHUNKS = ['IHDR', 'PLTE', 'tRNS', 'eXIf'];
const MAX_ROW_BYTES = 1 << 28;
const CHECKSUM_BYTES = 4;

async function readChunkHead(reader: ByteReader): Promise<{ name: string; length: number }> {
  const head = await reader.read(8);
  return { name: head.toString('latin1', 4), length: head.readUInt32BE() };
}

async function isAtPixels(reader: ByteReader): Promise<boolean> {
  return (await reader.peek(8)).toString('latin1', 4) === 'IDAT';
}

async function readLeadingChunks(reader: ByteReader): Promise<Partial<Record<string, Buffer>>> {
  const chunks: Record<string, Buffer> = {};
  await reader.skip(8);
  while (!(await isAtPixels(reader))) {
    const { name, length } = await readChunkHead(reader);
    if (!KEPT_CHUNKS.includes(name) || length > CHUNK_BYTES) {
      await reader.skip(length + CHECKSUM_BYTES);
      continue;
    }
    chunks[name] = await reader.read(length);
    if ((await reader.read(CHECKSUM_BYTES)).readUInt32BE() !== crc32(chunks[name], crc32(name)))
      throw damaged(`its PNG chunk ${name} fails its checksum`);
  }
  return chunks;
}

// The checksum of the zlib stream covers the pixels.
async function* compressedPixels(reader: ByteReader): AsyncGenerator<Buffer> {
  while (await isAtPixels(reader)) {
    yield* reader.pieces((await readChunkHead(reader)).length);
    await reader.skip(CHECKSUM_BYTES);
  }
}

function paeth(left: number, up: number, corner: number): number {
  const toLeft = Math.abs(up - corner);
  const toUp = Math.abs(left - corner);
  const toCorner = Math.abs(left + up - 2 * corner);
  if (toLeft <= toUp && toLeft <= toCorner) return left;
  return toUp <= toCorner ? up : corner;
}

function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  const { length } = row;
  if (filter === 1) for (let at = step; at < length; at++) row[at] += row[at - step];
  else if (filter === 2) for (let at = 0; at < length; at++) row[at] += above[at];
  else if (filter === 3)
    for (let at = 0; at < length; at++) row[at] += ((at < step ? 0 : row[at - step]) + above[at]) >> 1;
  else if (filter === 4) {
    for (let at = 0; at < step; at++) row[at] += above[at];
    for (let at = step; at < length; at++) row[at] += paeth(row[at - step], above[at], above[at - step]);
  } else if (filter !== 0) throw damaged(`it has the unknown PNG filter ${filter}`);
}

async function* readRows(
  file: ByteReader,
  height: number,
  rowBytes: number,
  step: number,
): AsyncGenerator<Uint8Array> {
  const reader = new ByteReader(throughZlib(compressedPixels(file), createInflate({ chunkSize: 1 << 18 })));
  const rowsAtOnce = Math.ceil(CHUNK_BYTES / rowBytes);
  let above = new Uint8Array(rowBytes);
  try {
    for (let y = 0; y < height; y += rowsAtOnce) {
      const count = Math.min(rowsAtOnce, height - y);
      const filtered = await reader.read(count * (rowBytes + 1));
      const rows = new Uint8Array(count * rowBytes);
      for (let index = 0, from = 0; index < count; index++, from += rowBytes + 1) {
        const row = rows.subarray(index * rowBytes, (index + 1) * rowBytes);
        row.set(filtered.subarray(from + 1, from + 1 + rowBytes));
        unfilter(filtered[from], row, above, step);
        above = row;
      }
      above = above.slice();
      yield rows;
    }
    await reader.finish();
  } finally {
    await reader.close();
  }
}

/** Adds an alpha channel that is clear where a pixel equals `key`. */
function applyColourKey(samples: PixelArray, key: PixelArray): PixelArray {
  const keyed = allocateLike(samples, (samples.length / key.length) * (key.length + 1));
  const opaque = 256 ** samples.BYTES_PER_ELEMENT - 1;
  for (let from = 0, to = 0; from < samples.length; ) {
    let alpha = 0;
    for (let channel = 0; channel < key.length; channel++) {
      if (samples[from] !== key[channel]) alpha = opaque;
      keyed[to++] = samples[from++];
    }
    keyed[to++] = alpha;
  }
  return keyed;
}

export async function openPngRows(reader: ByteReader, settings: DecodeSettings): Promise<Raster> {
  const { IHDR: header, PLTE: colours, tRNS: clear, eXIf: exif } = await readLeadingChunks(reader);
  if (header?.length !== 13) throw damaged('its PNG header is missing');
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)];
  const [bits, colourType, , , interlace] = header.subarray(8);
  const { channels = 0, depths = [] } = COLOUR_TYPES[colourType] ?? {};
  if (width === 0 || height === 0 || !depths.includes(bits)) throw damaged('its PNG header is invalid');
  checkPixelLimit({ width, height }, settings);
  const rowBytes = Math.ceil((width * channels * bits) / 8);
  if (interlace !== 0)
    throw unsupported('it is interlaced, so no row is whole until the end. Save it without interlacing');
  if (exif && (await isTurned(exif))) throw unsupported('it must be turned or mirrored as a whole');
  if (rowBytes > MAX_ROW_BYTES) throw unsupported(`its rows of ${width} pixels are too long`);

  const type = bits === 16 ? 'uint16' : 'uint8';
  const hasKey = colourType !== INDEXED && channels % 2 === 1 && clear?.length === 2 * channels;
  // Only as many bits of a key count as a sample has.
  const key = hasKey ? decodeSamples(clear, 'uint16', true).map((sample) => sample % 2 ** bits) : undefined;
  let palette: Palette | undefined;
  if (colourType !== INDEXED && bits < 8) {
    palette = key ? withAlphas(greyRamp(bits), (level) => (level === key[0] ? 0 : 255)) : greyRamp(bits);
  } else if (colourType === INDEXED && !settings.paletteIndices) {
    if (!colours) throw damaged('its PNG palette is missing');
    palette = clear
      ? withAlphas({ colours, channels: 3 }, (index) => clear[index] ?? 255)
      : { colours, channels: 3 };
  }

  async function* samples(): AsyncGenerator<PixelArray> {
    for await (const rows of readRows(reader, height, rowBytes, Math.ceil((channels * bits) / 8))) {
      const stored = bits < 8 ? unpackBits(rows, bits, width) : decodeSamples(rows, type, true);
      if (palette) yield applyPalette(stored, palette);
      else yield key ? applyColourKey(stored, key) : stored;
    }
  }
  const hasPalette = colourType === INDEXED && !settings.paletteIndices;
  return {
    width,
    height,
    hasPalette,
    channels: palette?.channels ?? channels + (key ? 1 : 0),
    type,
    samples: samples(),
  };
}
