// sharp's libtiff does the decompressing. Given a whole file, sharp clips signed samples, drops palette indices
// and holds every page at once. So it is given a few blocks at a time, as a small TIFF that calls them plain bytes.
import { setImmediate } from 'node:timers/promises';
import { damaged } from '../errors.js';
import { SAMPLES_PER_TURN } from '../samples.js';
import { decoding, openSharp } from '../sharp.js';
import { decompressZstd } from '../zstd.js';
import { encodeHeader, encodePage, HEADER_BYTES } from './encode-page.js';
import type { Page } from './page.js';
import { ALPHA, type Directory, PHOTOMETRIC } from './tags.js';

export interface Compressed {
  bytes: Uint8Array;
  rows: number;
}

const CODEC_TAGS = ['predictor', 'group3Options', 'group4Options'] as const;
const COLOUR_TAGS = ['channels', 'photometric', 'extraSamples', 'subsampling'] as const;

function wrapperTags(
  { tags, isRendered, channels, planes, blockWidth, blockHeight, rowBytes }: Page,
  rows: number,
): Directory {
  const shared = {
    height: Uint32Array.of(rows),
    rowsPerStrip: Uint32Array.of(blockHeight),
    compression: tags.compression && Uint16Array.from(tags.compression),
    fillOrder: tags.fillOrder && Uint16Array.from(tags.fillOrder),
    photometric: Uint16Array.of(PHOTOMETRIC.blackIsZero),
  };
  if (!isRendered) return { ...shared, width: Uint32Array.of(rowBytes), bits: Uint16Array.of(8) };
  const bits = Uint16Array.of(tags.bits?.[0] ?? 1);
  const wrapper: Directory = { ...shared, width: Uint32Array.of(blockWidth), bits };
  for (const tag of planes > 1 ? CODEC_TAGS : [...CODEC_TAGS, ...COLOUR_TAGS])
    wrapper[tag] = tags[tag] && Uint16Array.from(tags[tag]);
  wrapper.photometric ??= Uint16Array.of(PHOTOMETRIC.whiteIsZero);
  // sharp passes three or four bands through unchanged only if they are called colours.
  if (channels > planes && tags.photometric?.[0] === PHOTOMETRIC.blackIsZero) {
    wrapper.photometric = Uint16Array.of(PHOTOMETRIC.rgb);
    wrapper.extraSamples = channels === 4 ? Uint16Array.of(ALPHA.unassociated) : undefined;
  }
  return { ...wrapper, jpegTables: tags.jpegTables && Uint8Array.from(tags.jpegTables) };
}

function mismatch(): Error {
  return damaged('its TIFF blocks do not match their tags');
}

async function withSharp(page: Page, blocks: Compressed[]): Promise<Uint8Array[]> {
  const rows = blocks.reduce((sum, block) => sum + block.rows, 0);
  const strips = blocks.map(({ bytes }) => bytes);
  const file = Buffer.concat([
    encodeHeader(),
    ...encodePage(wrapperTags(page, rows), strips, HEADER_BYTES, true),
  ]);
  const picture = await openSharp(file, { unlimited: true });
  picture.toColourspace(page.isRendered && page.channels > page.planes ? 'srgb' : 'b-w');
  const bytes = await decoding('TIFF', picture.raw().toBuffer());
  if (bytes.length !== rows * page.rowBytes) throw mismatch();
  const step = page.blockHeight * page.rowBytes;
  return blocks.map((_, index) => bytes.subarray(index * step, (index + 1) * step));
}

async function withZstd({ blockHeight, rowBytes }: Page, blocks: Compressed[]): Promise<Uint8Array[]> {
  const decoded: Uint8Array[] = [];
  let work = 0;
  for (const { bytes, rows } of blocks) {
    // Some writers fill the last strip up.
    const block = await decompressZstd(bytes, blockHeight * rowBytes);
    if (block.length < rows * rowBytes) throw mismatch();
    decoded.push(block);
    work += block.length;
    if (work > SAMPLES_PER_TURN) work = await setImmediate(0);
  }
  return decoded;
}

/** Only the last of the blocks may have fewer rows than the page's blocks do. */
export async function decompress(page: Page, blocks: Compressed[]): Promise<Uint8Array[]> {
  if (blocks.length === 0) return [];
  return page.compression.kind === 'zstd' ? withZstd(page, blocks) : withSharp(page, blocks);
}
