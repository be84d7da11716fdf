// NumPy's .npy: a signature, a version, a Python dictionary as text, and then the array.
import { type CheckedImage, MAX_CHANNELS } from '../../image/image.js';
import { sampleTypeOf } from '../../image/pixel-array.js';
import { describe, unsupported } from '../../support/errors.js';
import { openArray } from '../arrange.js';
import { nameAxes, withScoresHint } from '../axes.js';
import type { ByteReader } from '../byte-reader.js';
import { damaged } from '../errors.js';
import type { Raster } from '../raster.js';
import { bytePieces, type StoredType, storedType } from '../samples.js';
import type { DecodeSettings } from '../settings.js';

interface Header {
  description: string;
  isFortran: boolean;
  sides: number[];
}

const MAX_AXES = 64;
const MAX_HEADER_BYTES = 1 << 16;
const HEADER_ALIGNMENT = 64;
const KINDS = { b: 'uint', u: 'uint', i: 'int', f: 'float' } as const;

async function readText(reader: ByteReader): Promise<string> {
  const version = (await reader.read(8))[6];
  if (version < 1 || version > 3) throw unsupported(`it is a .npy file of the unknown version ${version}`);
  const lengthBytes = version === 1 ? 2 : 4;
  const length = (await reader.read(lengthBytes)).readUIntLE(0, lengthBytes);
  if (length > MAX_HEADER_BYTES) throw damaged(`its .npy header claims to be ${length} bytes long`);
  return (await reader.read(length)).toString('latin1');
}

function parseType(description: string): StoredType {
  if (description.endsWith('O')) {
    throw unsupported(
      "it holds a Python pickle, not numbers. Load it in Python, and save the array by itself. For Cellpose: numpy.save('masks.npy', numpy.load(FILE, allow_pickle=True).item()['masks'])",
    );
  }
  const [, kind, size] = /^[<>|=]?([buif])(\d)$/.exec(description) ?? [];
  const type = kind && storedType(KINDS[kind as keyof typeof KINDS], Number(size) * 8);
  if (!type)
    throw unsupported(
      `its dtype is ${describe(description)}, not a boolean, an integer or a float of up to 64 bits`,
    );
  return type;
}

export async function readNpyHeader(reader: ByteReader): Promise<Header> {
  const text = await readText(reader);
  const description = /['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|(\[))/.exec(text);
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(text)?.[1];
  const tuple = /['"]shape['"]\s*:\s*\(([\d\sL,]*)\)/.exec(text)?.[1];
  const sides = tuple?.match(/\d+/g)?.map(Number) ?? [];
  if (!description || order === undefined || tuple === undefined || sides.length > MAX_AXES) {
    throw damaged('its .npy header lacks a valid descr, fortran_order or shape');
  }
  return { description: description[1] ?? description[2], isFortran: order === 'True', sides };
}

export async function openNpy(reader: ByteReader, settings: DecodeSettings): Promise<Raster> {
  const { description, isFortran, sides } = await readNpyHeader(reader);
  if (description === '[') throw unsupported('it holds records, not plain numbers');
  const type = parseType(description);
  if (sides.length === 0) throw unsupported('it holds a single number, not an image');
  const array = {
    axes: nameAxes(sides, settings),
    type,
    isBigEndian: description.startsWith('>'),
    isFortran,
  };
  const raster = withScoresHint(sides, type, settings, () => openArray(reader, array, settings));
  if (isFortran && raster.views)
    raster.whyNotStreamed = 'it is in Fortran order. Save numpy.ascontiguousarray(array) instead';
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
