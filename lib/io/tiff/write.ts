import { promisify } from 'node:util';
import { deflate } from 'node:zlib';
import type { CheckedImage } from '../../image/image.js';
import { sampleTypeOf } from '../../image/pixel-array.js';
import { unsupported } from '../../support/errors.js';
import { bytesOf } from '../source.js';
import { COMPRESSION } from './compression.js';
import { encodeHeader, encodePage, HEADER_BYTES } from './encode-page.js';
import { geoTags } from './geo.js';
import { describeForImageJ } from './imagej.js';
import { MAX_COMPRESSED_ROW_BYTES } from './page.js';
import { resolutionTags } from './resolution.js';
import { describeShaped } from './shaped.js';
import { ALPHA, type Directory, PHOTOMETRIC, textTag } from './tags.js';

const STRIP_BYTES = 1 << 18;
// Offsets have 32 bits, and the directory needs some room too.
const MAX_FILE_BYTES = 2 ** 32 - 2 ** 24;

/** A deflated page for each slice, in the image's own sample type. */
export async function* encodeTiff(image: CheckedImage): AsyncGenerator<Uint8Array> {
  const { data, width, height, depth = 1, channels, spacing } = image;
  const rowLength = width * channels;
  const rowBytes = rowLength * data.BYTES_PER_ELEMENT;
  if (rowBytes > MAX_COMPRESSED_ROW_BYTES)
    throw unsupported('its rows reach 100 MB each, too long for TIFF. Use .npy');
  const rowsPerStrip = Math.min(height, Math.ceil(STRIP_BYTES / rowBytes));
  const tags: Directory = {
    width: Uint32Array.of(width),
    height: Uint32Array.of(height),
    bits: new Uint16Array(channels).fill(8 * data.BYTES_PER_ELEMENT),
    compression: Uint16Array.of(COMPRESSION.deflate),
    photometric: Uint16Array.of(channels < 3 ? PHOTOMETRIC.blackIsZero : PHOTOMETRIC.rgb),
    channels: Uint16Array.of(channels),
    rowsPerStrip: Uint32Array.of(rowsPerStrip),
    extraSamples: channels % 2 === 0 ? Uint16Array.of(ALPHA.unassociated) : undefined,
    sampleFormat: new Uint16Array(channels).fill(1 + 'uif'.indexOf(sampleTypeOf(data)[0])),
    ...(spacing && resolutionTags(spacing)),
    ...geoTags(image),
  };
  yield encodeHeader();
  for (let z = 0, offset = HEADER_BYTES; z < depth; z++) {
    const slice = data.subarray(z * height * rowLength, (z + 1) * height * rowLength);
    const strips: Uint8Array[] = [];
    for (let y = 0, end = offset; y < height; y += rowsPerStrip) {
      const strip = await promisify(deflate)(
        bytesOf(slice.subarray(y * rowLength, (y + rowsPerStrip) * rowLength)),
      );
      strips.push(strip);
      end += strip.length;
      if (end > MAX_FILE_BYTES)
        throw unsupported('it would pass the 4 GiB limit of TIFF. Use .npy or .nii.gz');
    }
    const description =
      z === 0 ? textTag(spacing ? describeForImageJ(image, spacing) : describeShaped(image)) : undefined;
    for (const piece of encodePage({ ...tags, description }, strips, offset, z === depth - 1)) {
      offset += piece.length;
      yield piece;
    }
  }
}
