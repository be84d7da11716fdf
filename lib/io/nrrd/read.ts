import { describe, unsupported } from '../../support/errors.js';
import { arrange, openArray } from '../arrange.js';
import { chooseAxes, type NamedAxis, product } from '../axes.js';
import type { ByteReader } from '../byte-reader.js';
import { cutShort, damaged } from '../errors.js';
import type { Raster } from '../raster.js';
import { heldAs, sizeOf } from '../samples.js';
import type { DecodeSettings } from '../settings.js';
import { withoutByteOrderMark } from '../text.js';
import { type Header, readHeader, required, typeOf } from './header.js';
import { axesOf, placeOf } from './space.js';
import { fromHex, readNumbers } from './text.js';

const CONVERSION = 'Convert it with Teem: unu save -f nrrd -e gzip -i FILE -o out.nrrd';

function skipOf(header: Header, field: string): number {
  const skip = Number(header.get(field) ?? 0);
  if (skip === -1) throw unsupported(`its data is counted from the end of the file. ${CONVERSION}`);
  if (!Number.isSafeInteger(skip) || skip < 0) throw damaged(`its NRRD ${field} is invalid`);
  return skip;
}

async function skipLines(reader: ByteReader, count: number): Promise<void> {
  for (let left = count; left > 0; ) {
    const ahead = await reader.peek(1 << 12);
    if (ahead.length === 0) throw cutShort();
    const end = ahead.indexOf('\n');
    if (end >= 0) left--;
    await reader.skip(end >= 0 ? end + 1 : ahead.length);
  }
}

function decoded(reader: ByteReader, encoding: string): ByteReader {
  if (encoding === 'raw') return reader;
  if (encoding === 'gzip' || encoding === 'gz') return reader.gunzipped();
  if (encoding === 'hex') return fromHex(reader);
  throw unsupported(`its NRRD encoding, ${describe(encoding)}, is not read. ${CONVERSION}`);
}

/** `axes` are in the order of storage, slowest first. */
async function openData(
  file: ByteReader,
  header: Header,
  axes: NamedAxis[],
  settings: DecodeSettings,
): Promise<Raster> {
  const type = typeOf(header);
  const encoding = required(header, 'encoding');
  await skipLines(file, skipOf(header, 'lineskip'));
  if (['ascii', 'text', 'txt'].includes(encoding)) {
    await file.skip(skipOf(header, 'byteskip'));
    const count = product(axes.map(({ length }) => length));
    const raster = arrange(
      chooseAxes(axes, settings),
      [...axes.keys()],
      readNumbers(file, count, type),
      settings,
    );
    file.expect(count);
    return { ...raster, type: heldAs(type) };
  }
  const endian = sizeOf(type) > 1 ? required(header, 'endian') : 'little';
  if (endian !== 'little' && endian !== 'big') throw damaged(`its NRRD endian is ${describe(endian)}`);
  // Bytes are skipped after decompression, but before the decoding of text.
  const skip = skipOf(header, 'byteskip');
  if (encoding === 'hex') await file.skip(skip);
  const reader = decoded(file, encoding);
  if (encoding !== 'hex') await reader.skip(skip);
  return openArray(reader, { axes, type, isBigEndian: endian === 'big' }, settings);
}

export async function openNrrd(file: ByteReader, settings: DecodeSettings): Promise<Raster> {
  const reader = await withoutByteOrderMark(file);
  const header = await readHeader(reader);
  if (header.has('datafile'))
    throw unsupported(`it is a NRRD header whose data is in another file. ${CONVERSION}`);
  if (reader !== file && !/^(ascii|te?xt|hex)$/.test(required(header, 'encoding')))
    throw damaged('its binary data has been saved as text');
  const axes = axesOf(header, settings);
  const raster = await openData(reader, header, axes.toReversed(), settings);
  return { ...raster, ...placeOf(header, axes, raster.depth !== undefined) };
}
