import { gzipSync } from 'node:zlib';

/** The checksum of a PNG chunk. gzip ends with the same one, and zlib.crc32 is missing from early releases of Node 20. */
export function crc32(bytes: Uint8Array): number {
  return gzipSync(bytes, { level: 0 }).subarray(-8).readUInt32LE();
}
