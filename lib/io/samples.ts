// From samples as files store them to typed arrays. Like the addon, this assumes a little-endian machine.
import { setImmediate } from 'node:timers/promises';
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

/** So many take a few milliseconds, even in the slowest conversion. */
export const SAMPLES_PER_TURN = 1 << 16;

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
  for (let done = 0; done < count; done += SAMPLES_PER_TURN) {
    const bytes = await reader.read(Math.min(SAMPLES_PER_TURN, count - done) * sizeOf(type));
    yield decodeSamples(bytes, type, isBigEndian);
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

export function withAlphas({ colours, channels }: Palette, alphaOf: (index: number) => number): Palette {
  const entries = Array.from({ length: Math.floor(colours.length / channels) }, (_, index) => [
    ...colours.subarray(index * channels, (index + 1) * channels),
    alphaOf(index),
  ]);
  return { colours: Uint8Array.from(entries.flat()), channels: channels + 1 };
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

/** Samples in another order, from the one at `first`. The last axis varies fastest. */
export interface View {
  first: number;
  axes: readonly Axis[];
}

/** Fills `target` with the samples of a view, from its `start`th on. */
function gatherInto(target: PixelArray, samples: PixelArray, { first, axes }: View, start: number): void {
  const moving = axes.filter(([length], axis) => length > 1 || axis === 0);
  const [length, stride] = moving.pop() as Axis;
  for (let to = 0; to < target.length; ) {
    const step = (start + to) % length;
    let from = first + step * stride;
    for (let axis = moving.length - 1, rest = Math.floor((start + to) / length); axis >= 0; axis--) {
      const outer = Math.floor(rest / moving[axis][0]);
      from += (rest - outer * moving[axis][0]) * moving[axis][1];
      rest = outer;
    }
    for (const end = Math.min(to + length - step, target.length); to < end; from += stride)
      target[to++] = samples[from];
  }
}

function allocateView(samples: PixelArray, axes: readonly Axis[]): PixelArray {
  return allocateLike(
    samples,
    axes.reduce((product, [length]) => product * length, 1),
  );
}

/** Copies out a view. */
export function gather(samples: PixelArray, first: number, axes: readonly Axis[]): PixelArray {
  const gathered = allocateView(samples, axes);
  gatherInto(gathered, samples, { first, axes }, 0);
  return gathered;
}

/** Calls `work` on one range of `count` samples after another, and lets the event loop turn between them. */
export async function inTurns(count: number, work: (start: number, end: number) => void): Promise<void> {
  for (let start = 0; start < count; start += SAMPLES_PER_TURN) {
    if (start > 0) await setImmediate();
    work(start, Math.min(start + SAMPLES_PER_TURN, count));
  }
}

export async function gatherAsync(samples: PixelArray, view: View): Promise<PixelArray> {
  const gathered = allocateView(samples, view.axes);
  await inTurns(gathered.length, (start, end) =>
    gatherInto(gathered.subarray(start, end), samples, view, start),
  );
  return gathered;
}

/** Of each pixel's `channels` samples, the `wanted` ones. */
export function pickChannels(samples: PixelArray, channels: number, wanted: readonly number[]): PixelArray {
  const picked = allocateLike(samples, (samples.length / channels) * wanted.length);
  for (const [place, channel] of wanted.entries()) {
    for (let from = channel, to = place; from < samples.length; from += channels, to += wanted.length)
      picked[to] = samples[from];
  }
  return picked;
}

/** An array's bytes in pieces, since all of them may be more than one `Buffer` can span. */
export function* bytePieces(samples: PixelArray): Generator<Buffer> {
  const step = CHUNK_BYTES / samples.BYTES_PER_ELEMENT;
  for (let first = 0; first < samples.length; first += step)
    yield bytesOf(samples.subarray(first, first + step));
}
