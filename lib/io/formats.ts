import { unsupported, withCode } from '../support/errors.js';
import { ByteReader } from './byte-reader.js';
import { PICTURE_SIGNATURES, SIGNATURE_BYTES } from './picture/read.js';
import type { Input } from './source.js';
import { asText } from './text.js';
import { HEAD_BYTES, whyNotRead } from './unread-formats.js';

// Matched against the first bytes, read as Latin-1.
const SIGNATURES = {
  ...PICTURE_SIGNATURES,
  TIFF: (head) => /^(II[*+]\0|MM\0[*+])/.test(head),
  BMP: (head) => /^BM.{13}\0/s.test(head),
  PNM: (head) => /^\s*P[1-3][\s#]/.test(asText(head)) || /^P[4-6][\s#]/.test(head),
  // A header begins with its own size, 348 or 540, in either byte order.
  NIfTI: (head) =>
    ['\x5c\x01\0\0', '\0\0\x01\x5c', '\x1c\x02\0\0', '\0\0\x02\x1c'].includes(head.slice(0, 4)),
  NRRD: (head) => /^\s*NRRD00/.test(asText(head)),
  '.npy': (head) => head.startsWith('\x93NUMPY'),
  '.npz': (head) => head.startsWith('PK\x03\x04'),
} satisfies Record<string, (head: string) => boolean>;

export type FileFormat = keyof typeof SIGNATURES;
export type Format = FileFormat | 'Zarr';

const FORMATS = Object.keys(SIGNATURES) as FileFormat[];
const SEQUENTIAL = ['PNM', 'NIfTI', 'NRRD', '.npy'] as const;

/** Whether a format is read from start to end, and so also from a pipe or through gzip. */
export function isSequential(format: Format): format is (typeof SEQUENTIAL)[number] {
  return SEQUENTIAL.some((known) => known === format);
}

async function refusalOf(reader: ByteReader): Promise<Error> {
  const head = (await reader.peek(HEAD_BYTES)).toString('latin1');
  const unknown = `its format is unknown. The known ones are ${FORMATS.join(', ')}`;
  const reason = head === '' ? 'it is empty' : (whyNotRead(asText(head)) ?? unknown);
  return withCode(new Error(reason), 'ERR_ISLETS_UNKNOWN_FORMAT');
}

/** Tells the format by content, and runs a decompressor for gzip. Close the reader after use. */
export async function recognise({
  chunks,
  source,
}: Input): Promise<{ format: FileFormat; reader: ByteReader }> {
  const file = new ByteReader(chunks, source?.size);
  const isGzip = (await file.peek(2)).toString('hex') === '1f8b';
  const reader = isGzip ? file.gunzipped() : file;
  try {
    const head = (await reader.peek(SIGNATURE_BYTES)).toString('latin1');
    const format = FORMATS.find((name) => SIGNATURES[name](head));
    if (format === undefined) throw await refusalOf(reader);
    if (isGzip && !isSequential(format))
      throw unsupported(`it is a gzipped ${format} file. Decompress it first`);
    return { format, reader };
  } catch (error) {
    await reader.close();
    throw error;
  }
}
