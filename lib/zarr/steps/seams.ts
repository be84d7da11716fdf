import { allocate } from '../../image/pixel-array.js';
import { inParallel } from '../../io/zarr/in-parallel.js';
import { rangeError } from '../../support/errors.js';
import { flatten, makeSet, unite } from '../../support/union-find.js';
import { valueChannelsOf } from '../plan.js';
import { readRecord } from '../record.js';
import { VALUE } from '../rows.js';
import { SeamTotals } from '../seam-totals.js';
import type { LinksFields } from './link.js';
import { PARTS } from './scan.js';
import { KEYS, REQUESTS_AT_ONCE, type Run } from './step.js';

/** A part that touches no other is a whole component, and takes no room in the totals. */
export const ALONE = 0;
const MOST_PARTS = 2 ** 32 - 2;

/** The parts of all blocks, united. */
export interface Seams {
  /** For each block, the place of its first part in `componentOf`. */
  firstParts: Float64Array;
  /** From 1, or `ALONE`. */
  componentOf: Uint32Array;
  totals: SeamTotals;
}

async function uniteParts({ blocks, work }: Run): Promise<Omit<Seams, 'totals'> & { count: number }> {
  const firstParts = allocate(Float64Array, blocks.size);
  let parent = new Uint32Array(1);
  let end = 1;
  for (let first = 0; first < blocks.size; first += REQUESTS_AT_ONCE) {
    const length = Math.min(REQUESTS_AT_ONCE, blocks.size - first);
    const reads = Array.from({ length }, (_, offset) =>
      readRecord<LinksFields>(work, KEYS.links(first + offset)),
    );
    for (const [offset, links] of (await Promise.all(reads)).entries()) {
      const { parts, neighbours } = links.fields;
      const start = end;
      firstParts[first + offset] = start;
      end += parts;
      if (end > MOST_PARTS)
        throw rangeError('ERR_ISLETS_TOO_LARGE', 'Over 2³² components lie on seams. Choose a larger block');
      if (end > parent.length) {
        const known = parent;
        parent = allocate(Uint32Array, Math.min(2 * end, MOST_PARTS));
        parent.set(known);
      }
      for (let part = start; part < end; part++) makeSet(parent, part);
      for (const [place, neighbour] of neighbours.entries()) {
        const pairs = await links.wholes(place);
        for (let at = 0; at < pairs.length; at += 2)
          unite(parent, start + pairs[at] - 1, firstParts[neighbour] + pairs[at + 1] - 1);
      }
    }
  }
  const componentOf = parent.subarray(0, end);
  return { firstParts, componentOf, count: dropLoneParts(componentOf, flatten(parent, end - 1)) };
}

/** Renumbers the sets of several parts from 1, and returns how many there are. */
function dropLoneParts(setOf: Uint32Array, sets: number): number {
  const numbers = allocate(Uint32Array, sets + 1);
  let [seen, count] = [0, 0];
  // Sets are numbered in order of their first members, so any number up to the greatest so far is a repeat.
  for (let part = 1; part < setOf.length; part++) {
    if (setOf[part] > seen) seen++;
    else numbers[setOf[part]] ||= ++count;
  }
  for (let part = 1; part < setOf.length; part++) setOf[part] = numbers[setOf[part]];
  return count;
}

export async function joinSeams(run: Run): Promise<Seams> {
  const { firstParts, componentOf, count } = await uniteParts(run);
  const totals = new SeamTotals(count + 1);
  const fields = VALUE + valueChannelsOf(run.plan);
  await inParallel(count > 0 ? run.blocks.size : 0, REQUESTS_AT_ONCE, async (block) => {
    const parts = await (await readRecord(run.work, KEYS.parts(block))).doubles(PARTS);
    const { origin } = run.blocks.box(block);
    for (let at = 0, part = firstParts[block]; at < parts.length; at += fields, part++)
      if (componentOf[part] !== ALONE) totals.add(componentOf[part], parts, at, origin);
  });
  return { firstParts, componentOf, totals };
}
