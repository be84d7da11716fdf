// Reads the directories of TIFF 6.0 and BigTIFF.
import { setImmediate } from 'node:timers/promises';
import { damaged } from '../errors.js';
import { Fields, type FieldType } from '../fields.js';
import { sizeOf } from '../samples.js';
import type { Source } from '../source.js';
import { type Directory, DOUBLE_TAGS, TAGS, type Tag, TYPES, type Values } from './tags.js';

const TAGS_BY_CODE = new Map(Object.entries(TAGS).map(([tag, code]) => [code, tag as Tag]));
const FIELD_TYPES: Record<number, FieldType | undefined> = {
  [TYPES.byte]: 'uint8',
  [TYPES.text]: 'uint8',
  [TYPES.short]: 'uint16',
  [TYPES.long]: 'uint32',
  [TYPES.fraction]: 'uint32',
  [TYPES.opaque]: 'uint8',
  [TYPES.double]: 'float64',
  [TYPES.long8]: 'uint64',
};
const MAX_ENTRIES = 4096;
const DIRECTORIES_PER_TURN = 64;
// A longer value counts against the budget for every page that has it, since each page works through it.
const LONGEST_SHARED = 1024;

export class DirectoryReader {
  readonly #source: Source;
  readonly #offsetType: FieldType;
  readonly #countType: FieldType;
  readonly #only: Tag | undefined;
  // Pages may share a value, as ImageJ's do their palette.
  readonly #latest = new Map<Tag, { entry: Buffer; values: Values | undefined }>();
  readonly isBigEndian: boolean;
  /** Where the latest directory starts. */
  offset = 0;
  // Directories that overlap or loop could otherwise take any amount of time and memory.
  #budget: number;

  /** With `only`, the other tags are skipped, and damage to them does not matter. */
  constructor(source: Source, signature: Buffer, only?: Tag) {
    const isBig = signature.includes('+');
    this.#source = source;
    this.#only = only;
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
      if (seen.has(at) || count === 0 || count > MAX_ENTRIES)
        throw damaged('its list of TIFF pages is damaged');
      seen.add(at);
      if (seen.size % DIRECTORIES_PER_TURN === 0) await setImmediate();
      const bytes = await this.#read(at + sizeOf(this.#countType), count * entryBytes + word);
      const fields = new Fields(bytes, this.isBigEndian);
      const directory: Directory = {};
      for (let offset = 0; offset < count * entryBytes; offset += entryBytes) {
        const tag = TAGS_BY_CODE.get(fields.get('uint16', offset));
        if (!tag || tag !== (this.#only ?? tag) || directory[tag]) continue;
        const entry = bytes.subarray(offset, offset + entryBytes);
        let latest = this.#latest.get(tag);
        if (!latest?.entry.equals(entry)) latest = { entry, values: await this.#values(tag, entry) };
        if ((latest.values?.length ?? 0) <= LONGEST_SHARED) this.#latest.set(tag, latest);
        directory[tag] = latest.values;
      }
      this.offset = at;
      yield directory;
      at = fields.get(this.#offsetType, count * entryBytes);
    }
  }

  async #values(tag: Tag, entry: Buffer): Promise<Values | undefined> {
    const word = sizeOf(this.#offsetType);
    const head = new Fields(entry, this.isBigEndian);
    const code = head.get('uint16', 2);
    const type = FIELD_TYPES[code];
    if (!type || (code === TYPES.double && !DOUBLE_TAGS.includes(tag))) return undefined;
    const length = head.get(this.#offsetType, 4) * (code === TYPES.fraction ? 2 : 1);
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
