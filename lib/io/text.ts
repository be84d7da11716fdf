// Editors and shells on Windows put a byte-order mark before text, and may save it as UTF-16.
import { ByteReader } from './byte-reader.js';

const BYTE_ORDER_MARKS = { '\xef\xbb\xbf': 'utf-8', '\xff\xfe': 'utf-16le', '\xfe\xff': 'utf-16be' };

function markedEncoding(head: string): string | undefined {
  return Object.entries(BYTE_ORDER_MARKS).find(([mark]) => head.startsWith(mark))?.[1];
}

/** Takes a file's first bytes as Latin-1, and gives them as its mark says to read them. */
export function asText(head: string): string {
  const encoding = markedEncoding(head);
  return encoding ? new TextDecoder(encoding).decode(Buffer.from(head, 'latin1')) : head;
}

/** A file with a mark comes as UTF-8 without one. */
export async function withoutByteOrderMark(file: ByteReader): Promise<ByteReader> {
  const encoding = markedEncoding((await file.peek(3)).toString('latin1'));
  if (!encoding) return file;
  const decoder = new TextDecoder(encoding);
  async function* chunks(): AsyncGenerator<Buffer> {
    for await (const piece of file.pieces()) yield Buffer.from(decoder.decode(piece, { stream: true }));
  }
  return new ByteReader(chunks(), file.remaining);
}
