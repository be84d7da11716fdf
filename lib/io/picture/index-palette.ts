// sharp gives only colours. With a palette in which colour i is the grey i, the colours are the indices.
import { crc32 } from 'node:zlib';
import { cutShort, damaged } from '../errors.js';

const PNG_SIGNATURE_BYTES = 8;
const [GIF_EXTENSION, GIF_IMAGE, GIF_GRAPHIC_CONTROL] = [0x21, 0x2c, 0xf9];

function fillWithIndices(palette: Buffer): void {
  for (let sample = 0; sample < palette.length; sample++) palette[sample] = sample / 3;
}

function rewritePng(file: Buffer): void {
  for (let at = PNG_SIGNATURE_BYTES; at + 8 <= file.length; ) {
    const end = at + 8 + file.readUInt32BE(at);
    if (end + 4 > file.length) throw cutShort();
    if (file.toString('latin1', at + 4, at + 8) === 'PLTE') {
      if (file.readUInt32BE(end) !== crc32(file.subarray(at + 4, end)))
        throw damaged('its PNG palette fails its checksum');
      fillWithIndices(file.subarray(at + 8, end));
      file.writeUInt32BE(crc32(file.subarray(at + 4, end)), end);
      return;
    }
    at = end + 4;
  }
  throw damaged('its PNG palette is missing');
}

function rewriteGif(file: Buffer): void {
  // The flags say whether a palette starts at `offset`, and how long it is. Returns where it ends.
  const rewrite = (flags: number, offset: number): number => {
    const end = offset + (flags & 0x80 ? 3 * (2 << (flags & 7)) : 0);
    fillWithIndices(file.subarray(offset, end));
    return end;
  };
  let at = rewrite(file[10], 13);
  while (file[at] === GIF_EXTENSION) {
    // A transparent colour would come out as 0.
    if (file[at + 1] === GIF_GRAPHIC_CONTROL) file[at + 3] &= ~1;
    for (at += 2; file[at] > 0; ) at += file[at] + 1;
    at++;
  }
  if (file[at] === GIF_IMAGE) rewrite(file[at + 9], at + 10);
}

/** Changes a GIF, or a PNG that has a palette, in place. */
export function makeIndexPalette(file: Buffer, format: string): void {
  if (format === 'GIF') rewriteGif(file);
  else rewritePng(file);
}
