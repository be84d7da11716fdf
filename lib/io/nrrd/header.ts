// NRRD's header is lines of `field: value`, up to an empty one: https://teem.sourceforge.net/nrrd/format.html
import { describe, unsupported } from '../../support/errors.js';
import type { ByteReader } from '../byte-reader.js';
import { damaged } from '../errors.js';
import { type StoredType, storedType } from '../samples.js';

/** Fields by name, in lower case and without blanks, since `byte skip` and `byteskip` are the same. */
export type Header = Map<string, string>;

const MAX_HEADER_BYTES = 1 << 22;
const LAST_VERSION = 5;
const C_TYPE_BITS: Partial<Record<string, number>> = { char: 8, short: 16, '': 32, longlong: 64 };

async function readLines(reader: ByteReader): Promise<string[]> {
  for (let length = 1 << 10; ; length *= 4) {
    const head = await reader.peek(length);
    const text = head.toString('latin1');
    const start = Math.max(text.indexOf('NRRD'), 0);
    // Data may begin with a line feed, so the first line decides how lines end.
    const isOldMac = /^[^\n]*?\r(?!\n)/.test(text.slice(start, start + 16));
    const blank = (isOldMac ? /\r\r/ : /\n[ \t]*\r?\n/).exec(text.slice(start));
    if (blank || head.length < length) {
      const end = blank ? start + blank.index + blank[0].length : head.length;
      await reader.skip(end);
      return head.toString('utf8', start, end).split(/\r\n?|\n/);
    }
    if (length >= MAX_HEADER_BYTES) throw damaged('its NRRD header has no end');
  }
}

export async function readHeader(reader: ByteReader): Promise<Header> {
  const [magic, ...lines] = await readLines(reader);
  if (Number(magic.slice(4)) > LAST_VERSION) throw unsupported(`its version, ${describe(magic)}, is unknown`);
  const header: Header = new Map();
  for (const line of lines.map((text) => text.trim())) {
    const colon = line.indexOf(':');
    // Comments, and `key:=value` pairs, which are the writer's own.
    if (line === '' || line.startsWith('#') || line[colon + 1] === '=') continue;
    if (colon < 0) throw damaged(`its NRRD header has the line ${describe(line)}, which is no field`);
    header.set(line.slice(0, colon).replace(/\s/g, '').toLowerCase(), line.slice(colon + 1).trim());
  }
  return header;
}

export function required(header: Header, field: string): string {
  const value = header.get(field);
  if (!value) throw damaged(`its NRRD header has no ${field}`);
  return value.toLowerCase();
}

/** The items of a field that has one for each axis: words, "quoted strings" or (vectors). */
export function itemsOf(header: Header, field: string): string[] {
  const items = header.get(field)?.match(/"[^"]*"|\([^()]*\)|\S+/g) ?? [];
  return items.map((item) => item.replace(/^["(]|[")]$/g, ''));
}

/** Types are named as in C, or as in stdint.h. */
export function typeOf(header: Header): StoredType {
  const name = required(header, 'type');
  if (name === 'float' || name === 'double') return name === 'float' ? 'float32' : 'float64';
  const [, sign = '', size = '?', bits] =
    /^(u|unsigned|signed)?(char|short|longlong|)(?:int(\d+)?(?:_t)?)?$/.exec(name.replace(/\s/g, '')) ?? [];
  const type = storedType(sign.startsWith('u') ? 'uint' : 'int', Number(bits ?? C_TYPE_BITS[size]));
  if (!type) throw unsupported(`its NRRD type is ${describe(name)}, not an integer or a float`);
  return type;
}
