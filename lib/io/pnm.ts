// Netpbm: P1 to P3 are bitmap, grey and colour as text, and P4 to P6 the same in binary.
import type { PixelArray } from '../image/pixel-array.js';
import { describe } from '../support/errors.js';
import type { ByteReader } from './byte-reader.js';
import { cutShort, damaged } from './errors.js';
import { checkPixelLimit, type Raster } from './raster.js';
import { applyPalette, readSamples, SAMPLES_PER_TURN, sizeOf, unpackBits } from './samples.js';
import type { DecodeSettings } from './settings.js';
import { withoutByteOrderMark } from './text.js';

const MAX_HEADER_BYTES = 1 << 16;
// In a bitmap, 1 is ink.
const WHITE_THEN_BLACK = { colours: Uint8Array.of(255, 0), channels: 1 };
const [LINE_FEED, RETURN, SPACE, HASH, ZERO] = Buffer.from('\n\r #0');

interface Header {
  kind: number;
  width: number;
  height: number;
  maxValue: number;
}

async function readHeader(reader: ByteReader): Promise<Header> {
  const text = (await reader.peek(MAX_HEADER_BYTES)).toString('latin1');
  const start = text.indexOf('P');
  const kind = Number(text[start + 1]);
  const field = /(?:\s|#[^\r\n]*[\r\n])+(\d+)(?=[\s#])/y;
  field.lastIndex = start + 2;
  const [width, height, maxValue = 1] = ['width', 'height', 'greatest value']
    .slice(0, kind % 3 === 1 ? 2 : 3)
    .map((name) => {
      const digits = field.exec(text)?.[1];
      if (digits === undefined) throw damaged(`its PNM header has no valid ${name}`);
      return Number(digits);
    });
  if (maxValue < 1 || maxValue > 65535)
    throw damaged(`its greatest value is ${maxValue}, not from 1 to 65535`);
  // One blank ends the header, since a pixel may look like another. A header with Windows line ends has two.
  const ending = text.startsWith('\r\n', 2) ? /^(#[^\r\n]*)?(\r\n|.)/s : /^(#[^\r\n]*)?./s;
  await reader.skip(field.lastIndex + (ending.exec(text.slice(field.lastIndex))?.[0].length ?? 0));
  return { kind, width, height, maxValue };
}

function isBlank(byte: number): boolean {
  return byte === SPACE || (byte >= 9 && byte <= RETURN);
}

// A bitmap's digits need nothing between them.
async function* readText(
  reader: ByteReader,
  count: number,
  { kind, maxValue }: Header,
): AsyncGenerator<PixelArray> {
  let left = count;
  let value = -1;
  let isComment = false;
  const parse = (text: Uint8Array): Uint16Array => {
    const values = new Uint16Array(text.length);
    let found = 0;
    for (const byte of text) {
      const isDigit = !isComment && byte >= ZERO && byte <= ZERO + 9;
      if (isDigit) value = Math.max(value, 0) * 10 + byte - ZERO;
      else if (byte === LINE_FEED || byte === RETURN) isComment = false;
      else if (byte === HASH) isComment = true;
      else if (!isComment && !isBlank(byte)) {
        throw damaged(
          `it has ${describe(String.fromCharCode(byte))} after ${count - left} samples, where only digits belong`,
        );
      }
      if (value < 0 || (isDigit && kind !== 1)) continue;
      if (value > maxValue)
        throw damaged(`it has the sample ${value}, above its greatest value of ${maxValue}`);
      if (left-- === 0) throw damaged(`it has more than the ${count} samples that its header promises`);
      values[found++] = value;
      value = -1;
    }
    return values.subarray(0, found);
  };
  for await (const piece of reader.pieces(Infinity, SAMPLES_PER_TURN)) yield parse(piece);
  yield parse(Uint8Array.of(SPACE));
  if (left > 0) throw cutShort();
}

async function* readBitmap(reader: ByteReader, { width, height }: Header): AsyncGenerator<PixelArray> {
  const rowBytes = Math.ceil(width / 8);
  const rowsAtOnce = Math.ceil(SAMPLES_PER_TURN / width);
  for (let y = 0; y < height && width > 0; y += rowsAtOnce) {
    yield unpackBits(await reader.read(Math.min(rowsAtOnce, height - y) * rowBytes), 1, width);
  }
}

export async function openPnm(file: ByteReader, settings: DecodeSettings): Promise<Raster> {
  const reader = await withoutByteOrderMark(file);
  const header = await readHeader(reader);
  const { kind, width, height, maxValue } = header;
  checkPixelLimit(header, settings);
  const channels = kind % 3 === 0 ? 3 : 1;
  const type = maxValue > 255 ? 'uint16' : 'uint8';
  const count = width * height * channels;
  // As text, a sample takes at least a byte.
  reader.expect(kind === 4 ? Math.ceil(width / 8) * height : count * (kind > 4 ? sizeOf(type) : 1));

  async function* samples(): AsyncGenerator<PixelArray> {
    const binary = kind === 4 ? readBitmap(reader, header) : readSamples(reader, count, type, true);
    for await (const stored of kind <= 3 ? readText(reader, count, header) : binary) {
      if (kind % 3 === 1) yield applyPalette(stored, WHITE_THEN_BLACK);
      else yield kind <= 3 && type === 'uint8' ? new Uint8Array(stored) : stored;
    }
    // Further images may follow. Anything else means that the pixels were not where they seemed.
    const next = (await reader.peek(8)).toString('latin1');
    if (!/^\s*(P[1-6]|$)/.test(next)) throw damaged('it has more data than its header describes');
  }
  return { width, height, channels, type, samples: samples() };
}
