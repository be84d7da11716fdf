// NumPy's .npy: a signature, a version, a Python dictionary as text, and then the array.
import { type CheckedImage, MAX_CHANNELS, pixelCount, type Shape } from '../image/image.js';
import { type PixelArray, sampleTypeOf } from '../image/pixel-array.js';
import { describe, unsupported } from '../support/errors.js';
import type { ByteReader } from './byte-reader.js';
import { damaged } from './errors.js';
import { checkPixelLimit, type DecodeSettings, type Raster } from './raster.js';
import {
  type Axis,
  bytePieces,
  gather,
  heldAs,
  readSamples,
  type StoredType,
  sizeOf,
  storedType,
} from './samples.js';

const MAX_HEADER_BYTES = 1 << 16;
const HEADER_ALIGNMENT = 64;
const KINDS = { b: 'uint', u: 'uint', i: 'int', f: 'float' } as const;

async function readHeader(reader: ByteReader): Promise<string> {
  const version = (await reader.read(8))[6];
  if (version < 1 || version > 3) throw unsupported(`it is a .npy file of the unknown version ${version}`);
  const lengthBytes = version === 1 ? 2 : 4;
  const length = (await reader.read(lengthBytes)).readUIntLE(0, lengthBytes);
  if (length > MAX_HEADER_BYTES) throw damaged(`its .npy header claims to be ${length} bytes long`);
  return (await reader.read(length)).toString('latin1');
}

function parseType(description: string): StoredType {
  const [, kind, size] = /^[<>|=]?([buif])(\d)$/.exec(description) ?? [];
  const type = kind && storedType(KINDS[kind as keyof typeof KINDS], Number(size) * 8);
  if (!type)
    throw unsupported(
      `its dtype is ${describe(description)}, not a boolean, an integer or a float of up to 64 bits`,
    );
  return type;
}

/** Models put axes of 1 in front, for the batch and the channel. They go where the shape has no other reading. */
function withoutBatchAxes(sides: number[]): number[] {
  const endsInChannels = sides[sides.length - 1] <= MAX_CHANNELS;
  if (sides.length < (endsInChannels ? 5 : 4)) return sides;
  const fewest = endsInChannels ? 4 : 2;
  let first = 0;
  while (sides[first] === 1 && sides.length - first > fewest) first++;
  return sides.slice(first);
}

function parseShape(sides: number[], isVolume: boolean): Shape & { channels: number } {
  const [a, b, c, d] = sides;
  if (sides.length === 1) return { width: a, height: 1, channels: 1 };
  if (sides.length === 2) return { width: b, height: a, channels: 1 };
  if (sides.length === 3) {
    const isPicture = !isVolume && c >= 1 && c <= MAX_CHANNELS;
    return isPicture ? { width: b, height: a, channels: c } : { width: c, height: b, depth: a, channels: 1 };
  }
  if (sides.length === 4 && d >= 1 && d <= MAX_CHANNELS)
    return { width: c, height: b, depth: a, channels: d };
  throw unsupported(`its shape is (${sides.join(', ')}), not ([depth,] height, width[, up to 4 channels])`);
}

function fromFortranOrder(samples: PixelArray, sides: number[]): PixelArray {
  const axes = sides.map((side, axis): Axis => [side, sides.slice(0, axis).reduce((a, b) => a * b, 1)]);
  return gather(samples, 0, axes);
}

export async function openNpy(reader: ByteReader, settings: DecodeSettings): Promise<Raster> {
  const header = await readHeader(reader);
  if (/['"]descr['"]\s*:\s*\[/.test(header)) throw unsupported('it holds records, not plain numbers');
  const description = /['"]descr['"]\s*:\s*['"]([^'"]*)['"]/.exec(header)?.[1];
  const isFortran = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(header)?.[1];
  const tuple = /['"]shape['"]\s*:\s*\(([\d\sL,]*)\)/.exec(header)?.[1];
  if (description === undefined || isFortran === undefined || tuple === undefined) {
    throw damaged('its .npy header lacks a valid descr, fortran_order or shape');
  }
  const type = parseType(description);
  const sides = withoutBatchAxes(tuple.match(/\d+/g)?.map(Number) ?? []);
  const shape = parseShape(sides, settings.volume);
  checkPixelLimit(shape, settings);
  const count = pixelCount(shape) * shape.channels;
  reader.expect(count * sizeOf(type));

  async function* samples(isBigEndian: boolean): AsyncGenerator<PixelArray> {
    yield* readSamples(reader, count, type, isBigEndian);
    await reader.finish();
  }
  const raster: Raster = { ...shape, type: heldAs(type), samples: samples(description.startsWith('>')) };
  if (isFortran === 'True') {
    raster.reorder = (stored) => fromFortranOrder(stored, sides);
    raster.whyNotStreamed = 'it is in Fortran order. Save numpy.ascontiguousarray(array) instead';
  }
  return raster;
}

export function* encodeNpy({ data, width, height, depth, channels }: CheckedImage): Generator<Uint8Array> {
  const sides = depth === undefined ? [height, width] : [depth, height, width];
  // Without a last axis of 1, a very narrow volume would read back as a colour picture.
  if (channels > 1 || (depth !== undefined && width <= MAX_CHANNELS)) sides.push(channels);
  const description = `${data.BYTES_PER_ELEMENT === 1 ? '|' : '<'}${sampleTypeOf(data)[0]}${data.BYTES_PER_ELEMENT}`;
  const text = `\x93NUMPY\x01\0\0\0{'descr': '${description}', 'fortran_order': False, 'shape': (${sides.join(', ')}), }`;
  const length = Math.ceil((text.length + 1) / HEADER_ALIGNMENT) * HEADER_ALIGNMENT;
  const header = Buffer.from(`${text.padEnd(length - 1)}\n`, 'latin1');
  header.writeUInt16LE(length - 10, 8);
  yield header;
  yield* bytePieces(data);
}
