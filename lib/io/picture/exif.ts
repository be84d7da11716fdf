// EXIF data is laid out as a TIFF file, whose first directory describes the picture.
import { memorySource } from '../source.js';
import { DirectoryReader } from '../tiff/directory.js';

// Some writers keep this from the JPEG segment that the data came in.
const JPEG_PREFIX = 'Exif\0\0';
// Some leave out the offset that ends the last directory.
const NO_NEXT_DIRECTORY = Buffer.alloc(4);
const UPRIGHT = 1;

async function orientationOf(exif: Buffer): Promise<number | undefined> {
  const hasPrefix = exif.toString('latin1', 0, JPEG_PREFIX.length) === JPEG_PREFIX;
  const tiff = Buffer.concat([exif.subarray(hasPrefix ? JPEG_PREFIX.length : 0), NO_NEXT_DIRECTORY]);
  const directories = new DirectoryReader(memorySource(tiff), tiff.subarray(0, 4), 'orientation');
  for await (const { orientation } of directories) return orientation?.[0];
  return undefined;
}

/** Whether the picture is displayed turned or mirrored. Like viewers, this ignores data that it cannot read. */
export async function isTurned(exif: Buffer): Promise<boolean> {
  const orientation = (await orientationOf(exif).catch(() => undefined)) ?? UPRIGHT;
  return orientation >= 2 && orientation <= 8;
}
