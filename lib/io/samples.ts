// From samples as files store them to typed arrays. Like the addon, this assumes a little-endian machine.
import {
  ARRAY_CLASSES,
  allocate,
  type PixelArray,
  type SampleType,
  sampleTypeOf,
} from '../image/pixel-array.js';
import { unsupported } from '../support/errors.js';
import type { ByteReader } from './byte-reader.js';
import { damaged } from './errors.js';
import { bytesOf, CHUNK_BYTES } from './source.js';

export type StoredType = SampleType | 'float16' | 'int64' | 'uint64';

/** The type of this kind and size, if there is one. */
export function storedType(kind: 'uint' | 'int' | 'float', bits: number): StoredType | undefined {
  const exists = [16, 32, 64].includes(bits) || (bits === 8 && kind !== 'float');
  return exists ? (`${kind}${bits}` as StoredType) : undefined;
}

export function sizeOf(type: StoredType): number {
  return Number(type.replace(/\D+/, '')) / 8;
}

/** The type of array that a stored type is read into. */
export function heldAs(type: StoredType): SampleType {
  if (type === 'float16') return 'float32';
  return type === 'int64' || type === 'uint64' ? 'float64' : type;
}

export function allocateLike(samples: PixelArray, length: number): PixelArray {
  return allocate(ARRAY_CLASSES[sampleTypeOf(samples)], length);
}

export function swapBytes(bytes: Buffer, size: number): void {
  if (size === 2) bytes.swap16();
  else if (size === 4) bytes.swap32();
  else if (size === 8) bytes.swap64();
}

function fromFloat16(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : Number.NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}

function from64Bits(bytes: Buffer, isSigned: boolean): Float64Array {
  const words = new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  const values = new Float64Array(words.length / 2);
  for (let index = 0; index < values.length; index++) {
    const high = (isSigned ? words[2 * index + 1] | 0 : words[2 * index + 1]) * 2 ** 32;
    values[index] = high + words[2 * index];
    if (values[index] - high !== words[2 * index]) {
      const value = BigInt(high) + BigInt(words[2 * index]);
      throw unsupported(`it holds the 64-bit integer ${value}, which no JavaScript number can hold exactly`);
    }
  }
  return values;
}

/** May change `stored`, and may share its memory. */
export function decodeSamples(stored: Uint8Array, type: StoredType, isBigEndian = false): PixelArray {
  const size = sizeOf(type);
  const bytes = bytesOf(stored.byteOffset % size === 0 ? stored : new Uint8Array(stored));
  if (isBigEndian) swapBytes(bytes, size);
  if (type === 'int64' || type === 'uint64') return from64Bits(bytes, type === 'int64');
  if (type === 'float16') return new Float32Array(decodeSamples(bytes, 'uint16')).map(fromFloat16);
  return new ARRAY_CLASSES[type](bytes.buffer, bytes.byteOffset, bytes.length / size);
}

export async function* readSamples(
  reader: ByteReader,
  count: number,
  type: StoredType,
  isBigEndian: boolean,
): AsyncGenerator<PixelArray> {
  const length = count * sizeOf(type);
  for (let done = 0; done < length; done += CHUNK_BYTES) {
    yield decodeSamples(await reader.read(Math.min(CHUNK_BYTES, length - done)), type, isBigEndian);
  }
}

/** Rows of `perRow` samples of up to 16 bits, packed from the top bit down. Each row starts on a byte. */
export function unpackBits(bytes: Uint8Array, bits: number, perRow: number): Uint8Array | Uint16Array {
  const rowBytes = Math.ceil((perRow * bits) / 8);
  const length = (bytes.length / rowBytes) * perRow;
  const samples = bits > 8 ? allocate(Uint16Array, length) : allocate(Uint8Array, length);
  const mask = (1 << bits) - 1;
  for (let from = 0, to = 0; to < length; ) {
    for (let end = to + perRow, held = 0, heldBits = 0; to < end; to++) {
      for (; heldBits < bits; heldBits += 8) held = (held << 8) | bytes[from++];
      heldBits -= bits;
      samples[to] = (held >> heldBits) & mask;
    }
  }
  return samples;
}

/** Colours by index, of `channels` samples each. */
export interface Palette {
  colours: Uint8Array;
  channels: number;
}

/** The levels of fewer than 8 bits, spread from 0 to 255. */
export function greyRamp(bits: number): Palette {
  const last = 2 ** bits - 1;
  return {
    colours: Uint8Array.from({ length: last + 1 }, (_, level) => Math.round((level * 255) / last)),
    channels: 1,
  };
}

/** A palette of nothing but greys gives one channel. */
export function paletteOf(rgb: Uint8Array): Palette {
  const isGrey = rgb.every((sample, index) => sample === rgb[index - (index % 3)]);
  return isGrey
    ? { colours: rgb.filter((_, index) => index % 3 === 0), channels: 1 }
    : { colours: rgb, channels: 3 };
}

export function applyPalette(indices: PixelArray, { colours, channels }: Palette): Uint8Array {
  const samples = allocate(Uint8Array, indices.length * channels);
  for (let pixel = 0, to = 0; pixel < indices.length; pixel++) {
    const from = indices[pixel] * channels;
    if (from >= colours.length) throw damaged(`it uses colour ${indices[pixel]}, which its palette lacks`);
    for (let channel = 0; channel < channels; channel++) samples[to++] = colours[from + channel];
  }
  return samples;
}

/** One axis of a strided view of an array. */
export type Axis = readonly [length: number, stride: number];

/** Copies out a view that starts at `first`. The last axis varies fastest. */
export function gather(samples: PixelArray, first: number, axes: readonly Axis[]): PixelArray {
  const count = axes.reduce((product, [length]) => product * length, 1);
  const gathered = allocateLike(samples, count);
  const moving = axes.filter(([length], axis) => length > 1 || axis === 0);
  let to = 0;
  const walk = (axis: number, from: number): void => {
    const [length, stride] = moving[axis];
    if (axis + 1 < moving.length)
      for (let step = 0; step < length; step++) walk(axis + 1, from + step * stride);
    else for (let step = 0; step < length; step++) gathered[to++] = samples[from + step * stride];
  };
  if (count > 0) walk(0, first);
  return gathered;
}

/** An array's bytes in pieces, since all of them may be more than one `Buffer` can span. */
export function* bytePieces(samples: PixelArray): Generator<Buffer> {
  const step = CHUNK_BYTES / samples.BYTES_PER_ELEMENT;
  for (let first = 0; first < samples.length; first += step)
    yield bytesOf(samples.subarray(first, first + step));
}
