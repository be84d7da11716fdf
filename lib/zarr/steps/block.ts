// Labels one block on its own. A component that reaches a seam is a *part*, and any other is *inner*.
import { job, runSync } from '../../host/job.js';
import type { CheckedImage } from '../../image/image.js';
import { ARRAY_CLASSES, allocate, type PixelArray, type PixelArrayClass } from '../../image/pixel-array.js';
import { product } from '../../io/axes.js';
import { heldAs } from '../../io/samples.js';
import { type Box, type Provenance, readBox } from '../../io/zarr/read-box.js';
import type { Triple } from '../../io/zarr/volume.js';
import * as jobs from '../../label/blocks.jobs.js';
import { toNativeJoin, toNeighbourhood } from '../../label/native-arguments.js';
import { mapAxes } from '../grid.js';
import { AREA, MAX, MIN } from '../rows.js';
import type { Run } from './step.js';

/** The fields of a label in `extents`: those of a row up to its centroid, and then its first voxel. */
export const EXTENT_FIELDS = 8;
export const FIRST_VOXEL = 7;
/** In place of an entry's count. */
export const A_PART = 0;

export interface LabelledBlock {
  box: Box;
  provenance: Provenance;
  samples: PixelArray;
  labels: CheckedImage;
  /** From label 1. */
  extents: Uint32Array;
  sums: Float64Array;
  /**
   * The components in raster order, as pairs: the block's row in which they begin, and how many inner ones follow
   * each other there, or `A_PART`. Inner components that are too small are left out.
   */
  entries: Uint32Array;
  /** For each label, its entry counted from 1, or 0. */
  entryOf: Uint32Array;
}

const buffers = new Map<string, ArrayBufferLike>();

/** Memory that is the caller's until its step ends. A thread runs one step at a time, and fresh pages are slow. */
export function borrow<Samples extends PixelArray>(
  use: string,
  Class: PixelArrayClass<Samples>,
  length: number,
): Samples {
  let buffer = buffers.get(use);
  if (!buffer || buffer.byteLength < length * Class.BYTES_PER_ELEMENT) {
    // With room for a block that has a few more components.
    buffer = allocate(Class, length + (buffer ? Math.ceil(length / 8) : 0)).buffer;
    buffers.set(use, buffer);
  }
  return new Class(buffer, 0, length);
}

function listEntries(
  { plan, blocks }: Run,
  { origin, sides }: Box,
  extents: Uint32Array,
): Pick<LabelledBlock, 'entries' | 'entryOf'> {
  // No bound equals -1.
  const [front, top, left] = mapAxes((axis) => (origin[axis] > 0 ? 0 : -1));
  const [back, bottom, right] = mapAxes((axis) =>
    origin[axis] + sides[axis] < blocks.whole[axis] ? sides[axis] - 1 : -1,
  );
  const entryOf = borrow('entryOf', Uint32Array, 1 + extents.length / EXTENT_FIELDS).fill(0);
  const entries = borrow('entries', Uint32Array, 2 * entryOf.length);
  let end = 0;
  for (let label = 1, at = 0; at < extents.length; label++, at += EXTENT_FIELDS) {
    const isPart =
      extents[at + MIN] === left ||
      extents[at + MIN + 1] === top ||
      extents[at + MIN + 2] === front ||
      extents[at + MAX] === right ||
      extents[at + MAX + 1] === bottom ||
      extents[at + MAX + 2] === back;
    if (!isPart && extents[at + AREA] < plan.minArea) continue;
    const row = Math.floor(extents[at + FIRST_VOXEL] / sides[2]);
    if (!isPart && end > 0 && entries[end - 2] === row && entries[end - 1] !== A_PART) {
      entries[end - 1]++;
    } else {
      entries[end++] = row;
      entries[end++] = isPart ? A_PART : 1;
    }
    entryOf[label] = end / 2;
  }
  return { entries: entries.subarray(0, end), entryOf };
}

let room = 2 ** 16;

/** A block with more components than any before it is labelled twice, which beats fresh memory for each block. */
function findComponents(problem: Omit<Parameters<typeof jobs.labelBlock>[0], 'extents' | 'sums'>) {
  for (;;) {
    const extents = borrow('extents', Uint32Array, EXTENT_FIELDS * room);
    const sums = borrow('sums', Float64Array, 3 * room);
    const { count } = runSync(job(jobs.labelBlock({ ...problem, extents, sums }), 1, (result) => result));
    if (count <= room)
      return { extents: extents.subarray(0, EXTENT_FIELDS * count), sums: sums.subarray(0, 3 * count) };
    room = Math.ceil(1.1 * count);
  }
}

export async function labelBlock(run: Run, index: number): Promise<LabelledBlock> {
  const { volume, nodata, criteria, connectivity, join } = run.plan;
  const box = run.blocks.box(index);
  const [depth, height, width] = box.sides;
  const shape = { width, height, depth: volume.depth === undefined ? undefined : depth };
  const { channels } = volume;
  const samples = borrow('samples', ARRAY_CLASSES[heldAs(volume.array.type)], product(box.sides) * channels);
  const provenance = await readBox(run.input, volume, box, samples);
  const image = { data: samples, ...shape, channels, nodata };
  const out = borrow('labels', Uint32Array, product(box.sides));
  const { extents, sums } = findComponents({
    foreground: { image, rule: criteria },
    neighbourhood: toNeighbourhood(connectivity),
    join: toNativeJoin(join),
    values: join === 'equal' ? image : undefined,
    out,
  });
  const labels = { data: out, ...shape, channels: 1 };
  return { box, provenance, samples, labels, extents, sums, ...listEntries(run, box, extents) };
}

/**
 * Fills `out` with the new labels of a box of the block, and with 0 beyond the block. A new label takes one word or
 * two. Returns whether any is not 0.
 */
export function cutOut(
  { labels }: LabelledBlock,
  newLabels: Uint32Array,
  [front, top, left]: Triple,
  [depth, height, width]: Triple,
  out: Uint32Array,
): boolean {
  const chunk = { width, height, depth };
  const wordsPerLabel = out.length / (depth * height * width);
  const call = jobs.paintChunk({ labels, newLabels, wordsPerLabel, left, top, front, chunk, out });
  return runSync(job(call, 1, ({ isPainted }) => isPainted === 1));
}
