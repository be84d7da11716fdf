// Stage 1. Labels a block, and stores the finished rows of its inner components, its parts, and its sides.
import { allocate } from '../../image/pixel-array.js';
import { product } from '../../io/axes.js';
import { bytesOf } from '../../io/source.js';
import { inParallel } from '../../io/zarr/in-parallel.js';
import { mapAxes } from '../grid.js';
import { valueChannelsOf } from '../plan.js';
import { encodeRecord } from '../record.js';
import { finishPart, SUM, VALUE } from '../rows.js';
import {
  A_PART,
  borrow,
  cutOut,
  EXTENT_FIELDS,
  FIRST_VOXEL,
  type LabelledBlock,
  labelBlock,
} from './block.js';
import { KEYS, type Run, type Step } from './step.js';

/** The record of a block's sides holds six, with the parts numbered from 1, and then the parts' values. */
export const sideIndex = (axis: number, isFar: boolean): number => 2 * axis + Number(isFar);
export const PART_VALUES = 6;

export interface SidesFields {
  parts: number;
}

export const ENTRIES = 0;
export const PARTS = 1;

export interface PartsFields {
  digest: string;
}

function tabulate({ entries, entryOf, extents, sums, samples, box }: LabelledBlock, channels: number) {
  const fields = VALUE + channels;
  let [partCount, innerCount] = [0, 0];
  for (let at = 1; at < entries.length; at += 2) {
    if (entries[at] === A_PART) partCount++;
    else innerCount += entries[at];
  }
  const parts = allocate(Float64Array, partCount * fields);
  const rows = borrow('rows', Float64Array, innerCount * fields);
  const values = allocate(Float64Array, partCount * channels);
  const partOf = borrow('newLabels', Uint32Array, entryOf.length).fill(0);
  for (let label = 1, part = 0, inner = 0; label < entryOf.length; label++) {
    if (entryOf[label] === 0) continue;
    const isPart = entries[2 * entryOf[label] - 1] === A_PART;
    const target = isPart ? parts : rows;
    const at = fields * (isPart ? part : inner++);
    const from = EXTENT_FIELDS * (label - 1);
    for (let field = 0; field < SUM; field++) target[at + field] = extents[from + field];
    for (let axis = 0; axis < 3; axis++) target[at + SUM + axis] = sums[3 * (label - 1) + axis];
    for (let channel = 0; channel < channels; channel++) {
      // Adding 0 turns -0 into 0.
      target[at + VALUE + channel] = samples[extents[from + FIRST_VOXEL] * channels + channel] + 0;
      if (isPart) values[part * channels + channel] = target[at + VALUE + channel];
    }
    if (isPart) partOf[label] = ++part;
    else finishPart(rows, at, box.origin);
  }
  return { parts, rows, values, partOf, partCount };
}

/** A side with no block beyond it is left empty. */
function sideOf(
  { blocks }: Run,
  block: LabelledBlock,
  partOf: Uint32Array,
  axis: number,
  isFar: boolean,
): Uint32Array {
  const { origin, sides } = block.box;
  if (isFar ? origin[axis] + sides[axis] === blocks.whole[axis] : origin[axis] === 0)
    return new Uint32Array();
  const corner = mapAxes((along) => (along === axis && isFar ? sides[axis] - 1 : 0));
  const thin = mapAxes((along) => (along === axis ? 1 : sides[along]));
  const side = allocate(Uint32Array, product(thin));
  return cutOut(block, partOf, corner, thin, side) ? side : new Uint32Array();
}

export async function scan(step: Step): Promise<string> {
  const { run, index } = step;
  const block = await labelBlock(run, index);
  const { digest, stamps } = block.provenance;
  step.noteInput(stamps);
  const { parts, rows, values, partOf, partCount } = tabulate(block, valueChannelsOf(run.plan));
  const sides = [0, 1, 2].flatMap((axis) =>
    [false, true].map((isFar) => sideOf(run, block, partOf, axis, isFar)),
  );
  const files: [string, Uint8Array][] = [
    [KEYS.sides(index), await encodeRecord({ parts: partCount } satisfies SidesFields, [...sides, values])],
    [KEYS.parts(index), await encodeRecord({ digest } satisfies PartsFields, [block.entries, parts])],
  ];
  // Not compressed, since each page of the table reads only its own stretch.
  if (rows.length > 0) files.push([KEYS.rows(index), bytesOf(rows)]);
  await inParallel(files.length, files.length, (file) => step.write(...files[file]));
  return digest;
}
