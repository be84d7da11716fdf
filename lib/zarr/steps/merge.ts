// Stage 3, a single step. Unites the parts, and walks the volume's rows in raster order, through the entries of one
// layer of blocks at a time. A component is met first at its first voxel, so it gets the number that `label` gives.
import { allocate } from '../../image/pixel-array.js';
import { inParallel } from '../../io/zarr/in-parallel.js';
import type { Box } from '../../io/zarr/read-box.js';
import { pageRowsOf, valueChannelsOf } from '../plan.js';
import { encodeRecord, readRecord } from '../record.js';
import { AREA, finishPart, VALUE } from '../rows.js';
import { A_PART } from './block.js';
import { PageWriter } from './pages.js';
import { ENTRIES, PARTS, type PartsFields } from './scan.js';
import { ALONE, joinSeams, type Seams } from './seams.js';
import { KEYS, REQUESTS_AT_ONCE, type Step } from './step.js';

/** How far the walk has come in a block. */
interface Cursor extends Box, PartsFields {
  block: number;
  entries: Uint32Array;
  parts: Float64Array;
  /** For each entry, the label of its first component, or 0 for a part that is dropped. */
  starts: Float64Array;
  entry: number;
  part: number;
  innerRow: number;
}

class Numbering {
  count = 0;
  readonly pages: PageWriter;
  readonly #seams: Seams;
  readonly #minArea: number;
  readonly #labels: Float64Array;
  readonly #row: Float64Array;

  constructor(step: Step, seams: Seams) {
    const { plan } = step.run;
    this.pages = new PageWriter(step, pageRowsOf(plan));
    this.#seams = seams;
    this.#minArea = plan.minArea;
    this.#labels = allocate(Float64Array, seams.totals.areas.length);
    this.#row = new Float64Array(VALUE + valueChannelsOf(plan));
  }

  /** Numbers the components that begin in one row of a block. */
  passRow(cursor: Cursor, row: number): void {
    const { entries, starts } = cursor;
    for (; cursor.entry < starts.length && entries[2 * cursor.entry] === row; cursor.entry++) {
      const inner = entries[2 * cursor.entry + 1];
      if (inner === A_PART) {
        starts[cursor.entry] = this.#labelOfPart(cursor, cursor.part++);
      } else {
        starts[cursor.entry] = this.count + 1;
        this.pages.addInner(cursor.block, cursor.innerRow, inner);
        this.count += inner;
        cursor.innerRow += inner;
      }
    }
  }

  #labelOfPart({ block, parts, origin }: Cursor, part: number): number {
    const { firstParts, componentOf, totals } = this.#seams;
    const component = componentOf[firstParts[block] + part];
    if (this.#labels[component] > 0) return this.#labels[component];
    const row = this.#row;
    const at = part * row.length;
    if ((component === ALONE ? parts[at + AREA] : totals.areas[component]) < this.#minArea) return 0;
    for (let field = 0; field < row.length; field++) row[field] = parts[at + field];
    this.count++;
    if (component === ALONE) {
      finishPart(row, 0, origin);
    } else {
      totals.write(component, row, 0);
      this.#labels[component] = this.count;
    }
    this.pages.addSeam(row);
    return this.count;
  }
}

async function openCursor({ run }: Step, block: number): Promise<Cursor> {
  const record = await readRecord<PartsFields>(run.work, KEYS.parts(block));
  const [entries, parts] = [await record.wholes(ENTRIES), await record.doubles(PARTS)];
  const starts = allocate(Float64Array, entries.length / 2);
  return {
    ...run.blocks.box(block),
    ...record.fields,
    block,
    entries,
    parts,
    starts,
    entry: 0,
    part: 0,
    innerRow: 0,
  };
}

async function passLayer(numbering: Numbering, layer: Cursor[], blocksAcross: number): Promise<void> {
  for (let z = 0; z < layer[0].sides[0]; z++) {
    for (let first = 0; first < layer.length; first += blocksAcross) {
      const height = layer[first].sides[1];
      const unfinished = layer
        .slice(first, first + blocksAcross)
        .filter(({ entry, starts }) => entry < starts.length);
      for (let row = z * height; row < (z + 1) * height && unfinished.length > 0; row++) {
        for (const cursor of unfinished) numbering.passRow(cursor, row);
        if (numbering.pages.hasFullPages) await numbering.pages.writeFullPages();
      }
    }
  }
}

/** Gives the number of components. */
export async function merge(step: Step): Promise<string> {
  const { plan, blocks } = step.run;
  const numbering = new Numbering(step, await joinSeams(step.run));
  const [, down, across] = blocks.counts;
  for (let first = 0; first < blocks.size; first += down * across) {
    const layer: Cursor[] = [];
    await inParallel(down * across, REQUESTS_AT_ONCE, async (place) => {
      layer[place] = await openCursor(step, first + place);
    });
    await passLayer(numbering, layer, across);
    await inParallel(plan.writesLabels ? layer.length : 0, REQUESTS_AT_ONCE, async (place) => {
      const { block, digest, starts } = layer[place];
      await step.write(KEYS.starts(block), await encodeRecord({ digest } satisfies PartsFields, [starts]));
    });
  }
  await numbering.pages.end();
  await step.write(KEYS.count, await encodeRecord(numbering.count, []));
  return String(numbering.count);
}
