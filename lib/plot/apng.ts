// Writes black and white animations, as the PNG specification's third edition defines them. sharp cannot.
import { promisify } from 'node:util';
import { crc32, deflate } from 'node:zlib';
import type { Mask } from '../image/image.js';

export interface Animation {
  width: number;
  height: number;
  frameCount: number;
  /** Milliseconds for each frame, below 65,536. */
  delay: number;
  frame(index: number): Promise<Mask>;
}

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
// One bit of grey; the only compression and filtering there are; no interlacing.
const PIXEL_FORMAT = Uint8Array.of(1, 0, 0, 0, 0);
const LOOP_FOR_EVER = 0;
// No disposal and no blending.
const REPLACE_WHOLE = Uint8Array.of(0, 0);

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32BE(value, 4 * index);
  return bytes;
}

function chunk(type: string, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...parts]);
  return Buffer.concat([words(body.length - type.length), body, words(crc32(body))]);
}

/** Each row is a zero, for no filter, and then its pixels from the highest bit down. */
function scanlines({ data, width, height }: Mask): Uint8Array {
  const stride = 1 + Math.ceil(width / 8);
  const bytes = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) bytes[y * stride + 1 + (x >> 3)] |= data[y * width + x] << (7 - (x & 7));
  }
  return bytes;
}

/** The bytes of an APNG that loops, with one frame in memory at a time. */
export async function* encodeApng({
  width,
  height,
  frameCount,
  delay,
  frame,
}: Animation): AsyncGenerator<Uint8Array> {
  yield SIGNATURE;
  yield chunk('IHDR', words(width, height), PIXEL_FORMAT);
  yield chunk('acTL', words(frameCount, LOOP_FOR_EVER));
  const delayOverSecond = delay * 2 ** 16 + 1000;
  let sequence = 0;
  for (let index = 0; index < frameCount; index++) {
    const pixels = await promisify(deflate)(scanlines(await frame(index)));
    yield chunk('fcTL', words(sequence++, width, height, 0, 0, delayOverSecond), REPLACE_WHOLE);
    yield index === 0 ? chunk('IDAT', pixels) : chunk('fdAT', words(sequence++), pixels);
  }
  yield chunk('IEND');
}
