// Single-file NIfTI-1 and NIfTI-2, which have the same fields at different places.
import { type CheckedImage, pixelCount } from '../image/image.js';
import { type PixelArray, sampleTypeOf } from '../image/pixel-array.js';
import { unsupported } from '../support/errors.js';
import type { ByteReader } from './byte-reader.js';
import { damaged } from './errors.js';
import { Fields, type FieldType } from './fields.js';
import { checkPixelLimit, type DecodeSettings, type Raster, usableSpacing } from './raster.js';
import { bytePieces, heldAs, readSamples, type StoredType, sizeOf } from './samples.js';

type Field = 'datatype' | 'dim' | 'pixdim' | 'offset' | 'scaling' | 'units' | 'formCodes' | 'forms';
type Header = Record<Field, number[]>;

interface Layout {
  size: number;
  magic: string;
  magicOffset: number;
  fields: Record<Field, [type: FieldType, offset: number, count: number]>;
}

/** Where a volume lies in the scanner's space. */
export type Placement = Pick<Header, 'pixdim' | 'units' | 'formCodes' | 'forms' | 'dim'>;

// `datatype` is followed by bitpix. `forms` is the quaternion and its offset, then three rows of an affine map.
const NIFTI_1: Layout = {
  size: 348,
  magic: 'n+1\0',
  magicOffset: 344,
  fields: {
    dim: ['int16', 40, 8],
    datatype: ['int16', 70, 2],
    pixdim: ['float32', 76, 8],
    offset: ['float32', 108, 1],
    scaling: ['float32', 112, 2],
    units: ['uint8', 123, 1],
    formCodes: ['int16', 252, 2],
    forms: ['float32', 256, 18],
  },
};
const NIFTI_2: Layout = {
  size: 540,
  magic: 'n+2\0\r\n\x1a\n',
  magicOffset: 4,
  fields: {
    datatype: ['int16', 12, 2],
    dim: ['uint64', 16, 8],
    pixdim: ['float64', 104, 8],
    offset: ['uint64', 168, 1],
    scaling: ['float64', 176, 2],
    formCodes: ['int32', 344, 2],
    forms: ['float64', 352, 18],
    units: ['int32', 500, 1],
  },
};
const DATATYPES: [code: number, type: StoredType, channels: number][] = [
  [2, 'uint8', 1],
  [4, 'int16', 1],
  [8, 'int32', 1],
  [16, 'float32', 1],
  [64, 'float64', 1],
  [128, 'uint8', 3],
  [256, 'int8', 1],
  [512, 'uint16', 1],
  [768, 'uint32', 1],
  [1024, 'int64', 1],
  [1280, 'uint64', 1],
  [2304, 'uint8', 4],
];
const EXTENSION_FLAG_BYTES = 4;
const MAX_EXTENSION_BYTES = 1 << 26;
const LONGEST_NIFTI_1_SIDE = 32767;

/** A header begins with its own size, which also shows the byte order. */
export function niftiLayoutOf(head: Buffer): Layout | undefined {
  if (head.length < 4) return undefined;
  return [NIFTI_1, NIFTI_2].find(({ size }) => head.readInt32LE() === size || head.readInt32BE() === size);
}

async function readHeader(reader: ByteReader): Promise<Header & { layout: Layout; isBigEndian: boolean }> {
  const layout = niftiLayoutOf(await reader.peek(4)) as Layout;
  const bytes = await reader.read(layout.size);
  if (bytes.toString('latin1', layout.magicOffset, layout.magicOffset + 3) !== layout.magic.slice(0, 3)) {
    throw unsupported('it looks like the header of a .hdr and .img pair. Convert the pair to one .nii file');
  }
  const isBigEndian = bytes.readInt32BE() === layout.size;
  const fields = new Fields(bytes, isBigEndian);
  const entries = Object.entries(layout.fields).map(([name, [type, offset, length]]) => [
    name,
    Array.from({ length }, (_, index) => fields.get(type, offset + index * sizeOf(type))),
  ]);
  return { ...(Object.fromEntries(entries) as Header), layout, isBigEndian };
}

export function readPlacement(reader: ByteReader): Promise<Placement> {
  return readHeader(reader);
}

// A 32-bit 1.2 widens to 1.2000000476837158, which is not what its writer meant.
function asWritten(value: number): number {
  const short = Number(value.toPrecision(7));
  return Math.fround(short) === value ? short : value;
}

export async function openNifti(reader: ByteReader, settings: DecodeSettings): Promise<Raster> {
  const { layout, isBigEndian, dim, datatype, pixdim, offset, scaling } = await readHeader(reader);
  const sides = dim.slice(1, 1 + dim[0]);
  if (dim[0] < 1 || dim[0] > 7 || sides.some((side) => side < 0))
    throw damaged('its NIfTI dimensions are invalid');
  if (sides.slice(3).some((side) => side > 1)) {
    throw unsupported(`it is a series of volumes (${sides.join(' × ')}). Save the one you need by itself`);
  }
  const known = DATATYPES.find(([code]) => code === datatype[0]);
  if (!known) throw unsupported(`its NIfTI datatype is ${datatype[0]}, not an integer, a float or RGB`);
  const [, type, channels] = known;
  const shape = { width: sides[0], height: sides[1] ?? 1, depth: sides.at(2) };
  checkPixelLimit(shape, settings);

  // Some writers leave the offset at 0.
  const gap = offset[0] === 0 ? EXTENSION_FLAG_BYTES : offset[0] - layout.size;
  if (!Number.isInteger(gap) || gap < 0 || gap > MAX_EXTENSION_BYTES) {
    throw damaged(`its NIfTI header puts the voxels at byte ${offset[0]}`);
  }
  const count = pixelCount(shape) * channels;
  reader.expect(gap + count * sizeOf(type));
  const slope = scaling[0];
  const intercept = Number.isFinite(scaling[1]) ? scaling[1] : 0;
  const isScaled =
    channels === 1 && Number.isFinite(slope) && slope !== 0 && (slope !== 1 || intercept !== 0);

  async function* samples(): AsyncGenerator<PixelArray> {
    await reader.skip(gap);
    for await (const stored of readSamples(reader, count, type, isBigEndian)) {
      yield isScaled ? new Float64Array(stored).map((value) => value * slope + intercept) : stored;
    }
    await reader.finish();
  }
  const spacing = pixdim.slice(1, shape.depth === undefined ? 3 : 4).map((side) => asWritten(Math.abs(side)));
  return {
    ...shape,
    channels,
    type: isScaled ? 'float64' : heldAs(type),
    spacing: usableSpacing(spacing),
    samples: samples(),
  };
}

export function niftiDatatypeOf({ data, channels }: CheckedImage): number | undefined {
  return DATATYPES.find((known) => known[1] === sampleTypeOf(data) && known[2] === channels)?.[0];
}

export function* encodeNifti(image: CheckedImage, placement?: Placement): Generator<Uint8Array> {
  const { data, width, height, depth, channels, spacing = [] } = image;
  const layout = Math.max(width, height, depth ?? 1) > LONGEST_NIFTI_1_SIDE ? NIFTI_2 : NIFTI_1;
  const bytes = Buffer.alloc(layout.size + EXTENSION_FLAG_BYTES);
  const header: Header = {
    pixdim: [1, ...spacing, ...Array(7 - spacing.length).fill(1)],
    units: [],
    formCodes: [],
    forms: [],
    ...placement,
    dim: [depth === undefined ? 2 : 3, width, height, depth ?? 1, 1, 1, 1, 1],
    datatype: [niftiDatatypeOf(image) as number, 8 * data.BYTES_PER_ELEMENT * channels],
    offset: [bytes.length],
    scaling: [1, 0],
  };
  bytes.writeInt32LE(layout.size);
  bytes.write(layout.magic, layout.magicOffset, 'latin1');
  const fields = new Fields(bytes);
  for (const [name, [type, offset]] of Object.entries(layout.fields)) {
    for (const [index, value] of header[name as Field].entries())
      fields.set(type, offset + index * sizeOf(type), value);
  }
  yield bytes;
  yield* bytePieces(data);
}
