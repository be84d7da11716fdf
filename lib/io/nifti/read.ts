import type { PixelArray } from '../../image/pixel-array.js';
import { unsupported } from '../../support/errors.js';
import { openArray } from '../arrange.js';
import { type AxisName, type NamedAxis, nameOfFourthAxis } from '../axes.js';
import type { ByteReader } from '../byte-reader.js';
import { damaged } from '../errors.js';
import type { Raster } from '../raster.js';
import type { DecodeSettings } from '../settings.js';
import { DATATYPES, EXTENSION_FLAG_BYTES, readHeader } from './header.js';
import { placeOf } from './placement.js';

const MAX_EXTENSION_BYTES = 1 << 26;

function axesOf(sides: number[], colours: number, settings: DecodeSettings): NamedAxis[] {
  const fourth = sides[4] > 1 ? 'time' : nameOfFourthAxis(settings);
  const names: AxisName[] = ['x', 'y', 'z', fourth, 'channel', 'series', 'series'];
  // Some writers leave the unused sides at 0.
  const axes = sides.map((side, axis) => ({ name: names[axis], length: axis < 3 ? side : side || 1 }));
  return [...axes.reverse(), { name: 'sample', length: colours }];
}

async function* scaled(
  pieces: Raster['samples'],
  slope: number,
  intercept: number,
): AsyncGenerator<PixelArray> {
  for await (const stored of pieces) {
    const values = new Float64Array(stored);
    for (let at = 0; at < values.length; at++) values[at] = values[at] * slope + intercept;
    yield values;
  }
}

export async function openNifti(reader: ByteReader, settings: DecodeSettings): Promise<Raster> {
  const header = await readHeader(reader);
  const { layout, isBigEndian, dim, datatype, offset, scaling } = header;
  const sides = dim.slice(1, 1 + dim[0]);
  if (dim[0] < 1 || dim[0] > 7 || sides.some((side) => side < 0))
    throw damaged('its NIfTI dimensions are invalid');
  const known = DATATYPES.find(([code]) => code === datatype[0]);
  if (!known) throw unsupported(`its NIfTI datatype is ${datatype[0]}, not an integer, a float or RGB`);
  const [, type, colours] = known;

  // Some writers leave the offset at 0.
  const gap = offset[0] === 0 ? EXTENSION_FLAG_BYTES : offset[0] - layout.size;
  if (!Number.isInteger(gap) || gap < 0 || gap > MAX_EXTENSION_BYTES) {
    throw damaged(`its NIfTI header puts the voxels at byte ${offset[0]}`);
  }
  await reader.skip(gap);
  const stored = openArray(reader, { axes: axesOf(sides, colours, settings), type, isBigEndian }, settings);
  const raster = { ...stored, ...placeOf(header, stored.depth === undefined ? 2 : 3) };
  const slope = scaling[0];
  const intercept = Number.isFinite(scaling[1]) ? scaling[1] : 0;
  const isScaled = colours === 1 && Number.isFinite(slope) && slope !== 0 && (slope !== 1 || intercept !== 0);
  return isScaled
    ? { ...raster, type: 'float64', samples: scaled(raster.samples, slope, intercept) }
    : raster;
}
