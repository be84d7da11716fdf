// Stage 2. Finds which parts of a block touch which parts of the earlier blocks around it.
import { job, runSync } from '../../host/job.js';
import { unravel } from '../../io/axes.js';
import { inParallel } from '../../io/zarr/in-parallel.js';
import type { Triple } from '../../io/zarr/volume.js';
import * as jobs from '../../label/blocks.jobs.js';
import { mapAxes } from '../grid.js';
import { valueChannelsOf } from '../plan.js';
import { encodeRecord, readRecord, type WorkRecord } from '../record.js';
import { PART_VALUES, type SidesFields, sideIndex } from './scan.js';
import { KEYS, type Run, type Step } from './step.js';

/** The record holds an array for each of `neighbours`: pairs of an own part and one of the neighbour's. */
export interface LinksFields extends SidesFields {
  neighbours: number[];
}

/** Along how many axes at once a voxel may differ from its neighbour. */
const MOST_STEPS = { 4: 1, 8: 2, 6: 1, 18: 2, 26: 3 };
/** To the 13 of the 26 blocks around one that come before it. The first step that is not 0 is -1. */
const EARLIER = Array.from({ length: 13 }, (_, index) =>
  mapAxes((axis) => unravel(index, [3, 3, 3])[axis] - 1),
);

const countSteps = (steps: Triple): number => steps.filter((step) => step !== 0).length;

/** The face, edge or corner of a block that looks along `steps`, as rows of `width`. Empty if it holds no part. */
async function borderOf(record: WorkRecord<SidesFields>, sides: Triple, steps: Triple) {
  const axis = steps.findIndex((step) => step !== 0);
  const side = await record.wholes(sideIndex(axis, steps[axis] > 0));
  const [down, across] = [0, 1, 2].filter((other) => other !== axis);
  const [height, width] = [down, across].map((along) => (steps[along] === 0 ? sides[along] : 1));
  if (side.length === 0 || side.length === height * width) return { parts: side, width };
  const [top, left] = [down, across].map((along) => (steps[along] > 0 ? sides[along] - 1 : 0));
  const stride = steps[down] === 0 ? sides[across] : 1;
  const first = top * sides[across] + left;
  return { parts: new Uint32Array(height * width).map((_, index) => side[first + index * stride]), width };
}

function keepEqual(
  pairs: Uint32Array,
  own: Float64Array,
  other: Float64Array,
  channels: number,
): Uint32Array {
  let end = 0;
  for (let at = 0; at < pairs.length; at += 2) {
    const [a, b] = [(pairs[at] - 1) * channels, (pairs[at + 1] - 1) * channels];
    let channel = 0;
    while (channel < channels && own[a + channel] === other[b + channel]) channel++;
    if (channel < channels) continue;
    pairs[end++] = pairs[at];
    pairs[end++] = pairs[at + 1];
  }
  return pairs.subarray(0, end);
}

async function pairsAcross(
  { plan, blocks, work }: Run,
  own: WorkRecord<SidesFields>,
  [index, neighbour]: [number, number],
  steps: Triple,
): Promise<Uint32Array> {
  const near = await borderOf(own, blocks.box(index).sides, steps);
  if (!near.parts.some(Boolean)) return new Uint32Array();
  const other = await readRecord<SidesFields>(work, KEYS.sides(neighbour));
  const far = await borderOf(
    other,
    blocks.box(neighbour).sides,
    mapAxes((axis) => -steps[axis]),
  );
  if (far.parts.length === 0) return far.parts;
  const freeSteps = MOST_STEPS[plan.connectivity] - countSteps(steps);
  const call = jobs.linkSides({ own: near.parts, other: far.parts, width: near.width, freeSteps });
  const pairs = runSync(job(call, 1, (result) => result.pairs));
  const channels = valueChannelsOf(plan);
  if (channels === 0) return pairs;
  return keepEqual(pairs, await own.doubles(PART_VALUES), await other.doubles(PART_VALUES), channels);
}

export async function link(step: Step): Promise<void> {
  const { run, index } = step;
  const own = await readRecord<SidesFields>(run.work, KEYS.sides(index));
  const around = EARLIER.flatMap((steps) => {
    const neighbour = run.blocks.neighbour(index, steps);
    return neighbour === undefined || countSteps(steps) > MOST_STEPS[run.plan.connectivity]
      ? []
      : { steps, neighbour };
  });
  const pairs: Uint32Array[] = [];
  await inParallel(around.length, around.length, async (place) => {
    const { steps, neighbour } = around[place];
    pairs[place] = await pairsAcross(run, own, [index, neighbour], steps);
  });
  const fields: LinksFields = { ...own.fields, neighbours: around.map(({ neighbour }) => neighbour) };
  await step.write(KEYS.links(index), await encodeRecord(fields, pairs));
}
