// Phones and scanners write JPEG headers that libjpeg warns of, though the pixels are whole. It reports only its first
// warning, so such a header is mended and the file decoded again, still strictly.

const MARKER = 0xff;
const [SEQUENTIAL, EXTENDED, END, SCAN, JFIF] = [0xc0, 0xc1, 0xd9, 0xda, 0xe0];
const FULL_SPECTRUM = [0, 63, 0];

/** Stuffed zeros, fill bytes and restart markers do not begin a segment. */
function nextSegment(file: Buffer, from: number): number {
  for (let at = file.indexOf(MARKER, from); at >= 0; at = file.indexOf(MARKER, at + 1)) {
    const code = file[at + 1];
    if (code > 1 && code !== MARKER && (code < 0xd0 || code > 0xd8)) return at;
  }
  return file.length;
}

/** Drops stray bytes between segments, and corrects two fields that decoders ignore. It changes `file`. */
export function mendJpegHeader(file: Buffer): Buffer {
  const pieces = [file.subarray(0, 2)];
  let isSequential = false;
  let at = nextSegment(file, 2);
  while (at + 4 <= file.length && file[at + 1] !== END) {
    const code = file[at + 1];
    const end = Math.min(at + 2 + file.readUInt16BE(at + 2), file.length);
    isSequential ||= code === SEQUENTIAL || code === EXTENDED;
    if (code === JFIF && file.toString('latin1', at + 4, at + 9) === 'JFIF\0') file[at + 9] = 1;
    if (code === SCAN && isSequential) file.set(FULL_SPECTRUM, end - FULL_SPECTRUM.length);
    const next = nextSegment(file, end);
    // A scan's pixels follow its header.
    pieces.push(file.subarray(at, code === SCAN ? next : end));
    at = next;
  }
  return Buffer.concat([...pieces, file.subarray(at)]);
}
