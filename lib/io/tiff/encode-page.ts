import { type Directory, FRACTION_TAGS, TAGS, type Tag, TEXT_TAGS, TYPES, type Values } from './tags.js';

export const HEADER_BYTES = 8;

function typeOf(tag: Tag, { BYTES_PER_ELEMENT: size }: Values): number {
  if (size === 1) return TEXT_TAGS.includes(tag) ? TYPES.text : TYPES.opaque;
  if (size === 4) return FRACTION_TAGS.includes(tag) ? TYPES.fraction : TYPES.long;
  return size === 2 ? TYPES.short : TYPES.double;
}

/** Little-endian, with the first directory straight after it. */
export function encodeHeader(): Buffer {
  return Buffer.from([0x49, 0x49, 42, 0, HEADER_BYTES, 0, 0, 0]);
}

/** A page that starts at `offset`: its directory, the long values of its tags, and its strips. */
export function encodePage(
  tags: Directory,
  strips: Uint8Array[],
  offset: number,
  isLast: boolean,
): Uint8Array[] {
  const stripOffsets = new Uint32Array(strips.length);
  const all = { ...tags, stripOffsets, stripSizes: Uint32Array.from(strips, (strip) => strip.length) };
  const entries = (Object.entries(all) as [Tag, Values | undefined][])
    .filter((entry): entry is [Tag, Values] => entry[1] !== undefined)
    .sort(([a], [b]) => TAGS[a] - TAGS[b]);
  // Whatever an offset points to starts on an even byte.
  const even = (length: number) => length + (length % 2);
  const spill = ({ byteLength }: Values) => (byteLength > 4 ? even(byteLength) : 0);
  let free = 2 + 12 * entries.length + 4;
  const bytes = Buffer.alloc(entries.reduce((sum, [, values]) => sum + spill(values), free));
  let end = offset + bytes.length;
  for (const [index, strip] of strips.entries()) {
    stripOffsets[index] = end;
    end += strip.length;
  }
  bytes.writeUInt16LE(entries.length);
  if (!isLast) bytes.writeUInt32LE(even(end), free - 4);
  for (const [index, [tag, values]] of entries.entries()) {
    const at = 2 + 12 * index;
    const type = typeOf(tag, values);
    bytes.writeUInt16LE(TAGS[tag], at);
    bytes.writeUInt16LE(type, at + 2);
    bytes.writeUInt32LE(values.length / (type === TYPES.fraction ? 2 : 1), at + 4);
    if (spill(values) > 0) bytes.writeUInt32LE(offset + free, at + 8);
    bytes.set(
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
      spill(values) > 0 ? free : at + 8,
    );
    free += spill(values);
  }
  return [bytes, ...strips, new Uint8Array(end % 2)];
}
