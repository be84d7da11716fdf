// From the samples of an array of many axes, in the order of storage, to the image that was chosen from it.
import { MAX_CHANNELS } from '../image/image.js';
import type { PixelArray } from '../image/pixel-array.js';
import { type AxisName, chooseAxes, type NamedAxis, product, type Selection } from './axes.js';
import type { ByteReader } from './byte-reader.js';
import { checkPixelLimit, type Raster } from './raster.js';
import { type Axis, allocateLike, heldAs, readSamples, type StoredType, sizeOf } from './samples.js';
import type { DecodeSettings } from './settings.js';

type Samples = AsyncIterable<PixelArray>;

const SPATIAL: AxisName[] = ['z', 'y', 'x'];
// From here on, copying a run beats a loop.
const LONG_RUN = 32;

/** Keeps the samples that have `index` along an axis. */
async function* takeIndex(
  pieces: Samples,
  [length, stride]: Axis,
  index: number,
): AsyncGenerator<PixelArray> {
  const period = length * stride;
  let passed = 0;
  for await (const piece of pieces) {
    const taken = allocateLike(
      piece,
      Math.min(piece.length, (Math.ceil(piece.length / period) + 1) * stride),
    );
    let to = 0;
    for (let run = index * stride - (passed % period); run < piece.length; run += period) {
      const end = Math.min(run + stride, piece.length);
      let from = Math.max(run, 0);
      if (end - from < LONG_RUN) while (from < end) taken[to++] = piece[from++];
      else {
        taken.set(piece.subarray(from, end), to);
        to += end - from;
      }
    }
    passed += piece.length;
    yield taken.subarray(0, to);
  }
}

function stridesOf(axes: readonly NamedAxis[]): Axis[] {
  const lengths = axes.map(({ length }) => length);
  return lengths.map((length, axis) => [length, product(lengths.slice(axis + 1))]);
}

/**
 * `order` lists the axes of `selection` that `stored` runs through, slowest first. Any other has been applied
 * already.
 */
export function arrange(
  selection: Selection,
  order: readonly number[],
  stored: Samples,
  settings: DecodeSettings,
): Omit<Raster, 'type'> {
  const { axes, indices, ...shape } = selection;
  // A class counts as a slice would.
  checkPixelLimit(
    shape.channels > MAX_CHANNELS ? { ...shape, depth: (shape.depth ?? 1) * shape.channels } : shape,
    settings,
  );
  const moving = order.filter((axis) => axes[axis].length !== 1);
  let samples = stored;
  for (const [place, strided] of stridesOf(moving.map((axis) => axes[axis])).entries()) {
    const index = indices[moving[place]];
    if (index !== undefined) samples = takeIndex(samples, strided, index);
  }
  const kept = moving.filter((axis) => indices[axis] === undefined).map((axis) => axes[axis]);
  const isPlanar = settings.scores && kept[0]?.name === 'channel';
  const rank = ({ name }: NamedAxis) => (SPATIAL.includes(name) ? SPATIAL.indexOf(name) : isPlanar ? -1 : 3);
  const wanted = kept.toSorted((a, b) => rank(a) - rank(b));
  if (wanted.every((axis, place) => axis === kept[place])) return { ...shape, samples, isPlanar };
  const strides = stridesOf(kept);
  return {
    ...shape,
    samples,
    isPlanar,
    views: [{ first: 0, axes: wanted.map((axis) => strides[kept.indexOf(axis)]) }],
    whyNotStreamed: 'its samples are not stored row by row and slice by slice',
  };
}

/** Applies the options to a picture, whose only axis besides x and y is its colours. */
export function chooseFromPicture(raster: Raster, settings: DecodeSettings): Raster {
  const axes: NamedAxis[] = [
    ...(raster.depth === undefined ? [] : [{ name: 'z' as const, length: raster.depth }]),
    { name: 'y', length: raster.height },
    { name: 'x', length: raster.width },
    { name: 'sample', length: raster.channels },
  ];
  return { ...raster, ...arrange(chooseAxes(axes, settings), [...axes.keys()], raster.samples, settings) };
}

/** An array that fills the rest of a file. */
export interface BinaryArray {
  axes: NamedAxis[];
  type: StoredType;
  isBigEndian: boolean;
  /** The first of `axes` varies fastest, not the last. */
  isFortran?: boolean;
}

/** What lies before and after the chosen part is not decoded, and in a plain file not read. */
export function openArray(reader: ByteReader, array: BinaryArray, settings: DecodeSettings): Raster {
  const { axes, type, isBigEndian, isFortran } = array;
  const selection = chooseAxes(axes, settings);
  const order = isFortran ? [...axes.keys()].reverse() : [...axes.keys()];
  const total = product(axes.map(({ length }) => length));
  let [first, count] = [0, total];
  while (order.length > 0 && (selection.indices[order[0]] !== undefined || axes[order[0]].length === 1)) {
    const axis = order.shift() as number;
    count /= axes[axis].length;
    first += count * (selection.indices[axis] ?? 0);
  }

  async function* samples(): AsyncGenerator<PixelArray> {
    await reader.skip(first * sizeOf(type));
    yield* readSamples(reader, count, type, isBigEndian);
    await reader.skip((total - first - count) * sizeOf(type));
    await reader.finish();
  }
  const raster = { ...arrange(selection, order, samples(), settings), type: heldAs(type) };
  reader.expect(total * sizeOf(type));
  return raster;
}
