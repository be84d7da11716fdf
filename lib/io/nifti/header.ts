// Single-file NIfTI-1 and NIfTI-2, which have the same fields at different places.
import { unsupported } from '../../support/errors.js';
import type { ByteReader } from '../byte-reader.js';
import { Fields, type FieldType } from '../fields.js';
import { type StoredType, sizeOf } from '../samples.js';

type Field = 'datatype' | 'dim' | 'pixdim' | 'offset' | 'scaling' | 'units' | 'formCodes' | 'forms';
export type Header = Record<Field, number[]>;

interface Layout {
  size: number;
  magic: string;
  magicOffset: number;
  fields: Record<Field, [type: FieldType, offset: number, count: number]>;
}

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
export const DATATYPES: [code: number, type: StoredType, channels: number][] = [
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
export const EXTENSION_FLAG_BYTES = 4;
const LONGEST_NIFTI_1_SIDE = 32767;

/** A header begins with its own size, which also shows the byte order. */
function layoutOf(head: Buffer): Layout {
  return head.readInt32LE() === NIFTI_1.size || head.readInt32BE() === NIFTI_1.size ? NIFTI_1 : NIFTI_2;
}

export async function readHeader(
  reader: ByteReader,
): Promise<Header & { layout: Layout; isBigEndian: boolean }> {
  const layout = layoutOf(await reader.peek(4));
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

/** NIfTI-2 is used only where a side is too long for NIfTI-1. The voxels follow at once. */
export function encodeHeader(given: Omit<Header, 'offset'>): Buffer {
  const layout = Math.max(...given.dim) > LONGEST_NIFTI_1_SIDE ? NIFTI_2 : NIFTI_1;
  const bytes = Buffer.alloc(layout.size + EXTENSION_FLAG_BYTES);
  const header: Header = { ...given, offset: [bytes.length] };
  bytes.writeInt32LE(layout.size);
  bytes.write(layout.magic, layout.magicOffset, 'latin1');
  const fields = new Fields(bytes);
  for (const [name, [type, offset]] of Object.entries(layout.fields)) {
    for (const [index, value] of header[name as Field].entries())
      fields.set(type, offset + index * sizeOf(type), value);
  }
  return bytes;
}
