import { createGunzip } from 'node:zlib';
import { unsupported, withCode } from '../support/errors.js';
import { ByteReader, throughZlib } from './byte-reader.js';
import { niftiLayoutOf, openNifti } from './nifti.js';
import { openNpy } from './npy.js';
import { isPnm, openPnm } from './pnm.js';
import type { Input } from './source.js';

const SIGNATURE_BYTES = 64;
// Matched against the first bytes, read as Latin-1.
const SIGNATURES = {
  PNG: (head) => head.startsWith('\x89PNG\r\n\x1a\n'),
  JPEG: (head) => head.startsWith('\xff\xd8\xff'),
  WebP: (head) => /^RIFF.{4}WEBP/s.test(head),
  GIF: (head) => /^GIF8[79]a/.test(head),
  TIFF: (head) => /^(II[*+]\0|MM\0[*+])/.test(head),
  BMP: (head) => /^BM.{13}\0/s.test(head),
  PNM: isPnm,
  NIfTI: (head) => niftiLayoutOf(Buffer.from(head, 'latin1')) !== undefined,
  '.npy': (head) => head.startsWith('\x93NUMPY'),
} satisfies Record<string, (head: string) => boolean>;

export type Format = keyof typeof SIGNATURES;

const FORMATS = Object.keys(SIGNATURES) as Format[];

/** The formats that are read from start to end, and so also from a pipe or through gzip. */
export const SEQUENTIAL = { PNM: openPnm, NIfTI: openNifti, '.npy': openNpy };

export function isSequential(format: Format): format is keyof typeof SEQUENTIAL {
  return format in SEQUENTIAL;
}

/** Tells the format by content, and runs a decompressor for gzip. Close the reader after use. */
export async function recognise({ chunks, source }: Input): Promise<{ format: Format; reader: ByteReader }> {
  let reader = new ByteReader(chunks, source?.size);
  const isGzip = (await reader.peek(2)).toString('hex') === '1f8b';
  if (isGzip) reader = new ByteReader(throughZlib(reader.pieces(), createGunzip({ chunkSize: 1 << 18 })));
  const head = (await reader.peek(SIGNATURE_BYTES)).toString('latin1');
  const format = FORMATS.find((name) => SIGNATURES[name](head));
  if (format !== undefined && (!isGzip || isSequential(format))) return { format, reader };
  await reader.close();
  if (format !== undefined) throw unsupported(`it is a gzipped ${format} file. Decompress it first`);
  const reason =
    head === '' ? 'it is empty' : `its format is unknown. The known ones are ${FORMATS.join(', ')}`;
  throw withCode(new Error(reason), 'ERR_ISLETS_UNKNOWN_FORMAT');
}
