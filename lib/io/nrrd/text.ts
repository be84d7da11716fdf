// NRRD's two text encodings.
import { ARRAY_CLASSES, type PixelArray } from '../../image/pixel-array.js';
import { describe } from '../../support/errors.js';
import { ByteReader } from '../byte-reader.js';
import { cutShort, damaged } from '../errors.js';
import { heldAs, type StoredType } from '../samples.js';

const BYTES_AT_ONCE = 1 << 15;
const LONGEST_NUMBER = 1000;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function parseNumbers(words: string[], type: StoredType): PixelArray {
  const values = new ARRAY_CLASSES[heldAs(type)](words.length);
  const isFloat = type.startsWith('float');
  for (const [at, word] of words.entries()) {
    const value = DECIMAL.test(word) ? Number(word) : Number.NaN;
    values[at] = value;
    if (isFloat ? !Number.isNaN(value) : Number.isSafeInteger(value) && values[at] === value) continue;
    if (!isFloat || !/^[+-]?(nan|inf(inity)?)$/i.test(word))
      throw damaged(`it has the sample ${describe(word)}, which is no ${type}`);
    if (/inf/i.test(word)) values[at] = word.startsWith('-') ? -Infinity : Infinity;
  }
  return values;
}

export async function* readNumbers(
  reader: ByteReader,
  count: number,
  type: StoredType,
): AsyncGenerator<PixelArray> {
  let left = count;
  let unfinished = '';
  const parse = (text: string): PixelArray => {
    const words = (unfinished + text).split(/[\s,]+/);
    unfinished = words.pop() as string;
    if (unfinished.length > LONGEST_NUMBER)
      throw damaged(`it has ${describe(unfinished)} where a number belongs`);
    const values = parseNumbers(words.filter(Boolean), type);
    left -= values.length;
    if (left < 0) throw damaged(`it has more than the ${count} samples that its header promises`);
    return values;
  };
  for await (const piece of reader.pieces(Infinity, BYTES_AT_ONCE)) yield parse(piece.toString('latin1'));
  yield parse(' ');
  if (left > 0) throw cutShort();
}

/** The bytes that pairs of hexadecimal digits stand for. */
export function fromHex(reader: ByteReader): ByteReader {
  async function* chunks(): AsyncGenerator<Buffer> {
    let odd = '';
    for await (const piece of reader.pieces(Infinity, BYTES_AT_ONCE)) {
      const digits = odd + piece.toString('latin1').replace(/\s/g, '');
      if (/[^\da-f]/i.test(digits)) throw damaged('its data is not all hexadecimal digits');
      odd = digits.slice(digits.length - (digits.length % 2));
      yield Buffer.from(digits, 'hex');
    }
  }
  return new ByteReader(chunks(), reader.remaining / 2);
}
