// The tags of TIFF 6.0 and BigTIFF, which describe one page in each directory.
import { damaged } from '../errors.js';
import { Fields, type FieldType } from '../fields.js';
import { sizeOf } from '../samples.js';
import type { Source } from '../source.js';

const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  orientation: 274,
  channels: 277,
  rowsPerStrip: 278,
  stripSizes: 279,
  xResolution: 282,
  yResolution: 283,
  planar: 284,
  group3Options: 292,
  group4Options: 293,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileSizes: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  subsampling: 530,
  tileDepth: 32997,
};

export type Tag = keyof typeof TAGS;
export type Values = Uint8Array | Uint16Array | Uint32Array | Float64Array;
/** A fraction is two numbers. */
export type Directory = Partial<Record<Tag, Values>>;

export const PHOTOMETRIC = { whiteIsZero: 0, blackIsZero: 1, rgb: 2, palette: 3, cmyk: 5, yCbCr: 6, lab: 8 };
export const HEADER_BYTES = 8;

const TAGS_BY_CODE = new Map(Object.entries(TAGS).map(([tag, code]) => [code, tag as Tag]));
const [ASCII, SHORT, LONG, FRACTION, OPAQUE] = [2, 3, 4, 5, 7];
const FIELD_TYPES: Record<number, FieldType | undefined> = {
  1: 'uint8',
  [ASCII]: 'uint8',
  [SHORT]: 'uint16',
  [LONG]: 'uint32',
  [FRACTION]: 'uint32',
  [OPAQUE]: 'uint8',
  16: 'uint64',
};
const MAX_ENTRIES = 4096;

export class DirectoryReader {
  readonly #source: Source;
  readonly #offsetType: FieldType;
  readonly #countType: FieldType;
  readonly isBigEndian: boolean;
  // Directories that overlap or loop could otherwise take any amount of time and memory.
  #budget: number;

  constructor(source: Source, signature: Buffer) {
    const isBig = signature.includes('+');
    this.#source = source;
    this.#offsetType = isBig ? 'uint64' : 'uint32';
    this.#countType = isBig ? 'uint64' : 'uint16';
    this.isBigEndian = signature.toString('latin1', 0, 2) === 'MM';
    this.#budget = 4 * source.size;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Directory> {
    const word = sizeOf(this.#offsetType);
    const entryBytes = 4 + 2 * word;
    const seen = new Set<number>();
    for (let at = await this.#number(this.#offsetType, word); at !== 0; ) {
      const count = await this.#number(this.#countType, at);
      if (seen.has(at) || count > MAX_ENTRIES) throw damaged('its list of TIFF pages is damaged');
      seen.add(at);
      const bytes = await this.#read(at + sizeOf(this.#countType), count * entryBytes + word);
      const fields = new Fields(bytes, this.isBigEndian);
      const directory: Directory = {};
      for (let entry = 0; entry < count * entryBytes; entry += entryBytes) {
        const tag = TAGS_BY_CODE.get(fields.get('uint16', entry));
        if (tag && !directory[tag])
          directory[tag] = await this.#values(bytes.subarray(entry, entry + entryBytes));
      }
      yield directory;
      at = fields.get(this.#offsetType, count * entryBytes);
    }
  }

  async #values(entry: Buffer): Promise<Values | undefined> {
    const word = sizeOf(this.#offsetType);
    const head = new Fields(entry, this.isBigEndian);
    const code = head.get('uint16', 2);
    const type = FIELD_TYPES[code];
    if (!type) return undefined;
    const length = head.get(this.#offsetType, 4) * (code === FRACTION ? 2 : 1);
    const size = sizeOf(type);
    const isInline = length * size <= word;
    const bytes = isInline
      ? entry.subarray(4 + word)
      : await this.#read(head.get(this.#offsetType, 4 + word), length * size);
    if (size === 1) return bytes.subarray(0, length);
    const fields = new Fields(bytes, this.isBigEndian);
    return new Float64Array(length).map((_, index) => fields.get(type, index * size));
  }

  async #number(type: FieldType, offset: number): Promise<number> {
    return new Fields(await this.#read(offset, sizeOf(type)), this.isBigEndian).get(type, 0);
  }

  async #read(offset: number, length: number): Promise<Buffer> {
    const bytes = await this.#source.read(offset, length);
    this.#budget -= length;
    if (this.#budget < 0) throw damaged('its TIFF tags overlap');
    return bytes;
  }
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
    const size = values.BYTES_PER_ELEMENT;
    bytes.writeUInt16LE(TAGS[tag], at);
    bytes.writeUInt16LE(
      size === 1 ? (tag === 'description' ? ASCII : OPAQUE) : size === 2 ? SHORT : LONG,
      at + 2,
    );
    bytes.writeUInt32LE(values.length, at + 4);
    if (spill(values) > 0) bytes.writeUInt32LE(offset + free, at + 8);
    bytes.set(
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
      spill(values) > 0 ? free : at + 8,
    );
    free += spill(values);
  }
  return [bytes, ...strips, new Uint8Array(end % 2)];
}
