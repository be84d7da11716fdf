// Stage 5. Gathers a page of the table from the blocks' inner rows and the seams', and writes it column by column.
import { bytesOf } from '../../io/source.js';
import { inParallel } from '../../io/zarr/in-parallel.js';
import { compressZstd } from '../../io/zstd.js';
import { type Column, columnKey, columnsOf, putUint64 } from '../output.js';
import { pageRowsOf, valueChannelsOf } from '../plan.js';
import { aligned, damagedWork, readRecord, vanished } from '../record.js';
import { AREA, VALUE } from '../rows.js';
import { borrow } from './block.js';
import { FROM_SEAMS, ORDER, SEAM_ROWS, SPANS } from './pages.js';
import { KEYS, REQUESTS_AT_ONCE, type Run, type Step } from './step.js';

async function readRows(
  { work }: Run,
  [block, first, count]: Float64Array,
  fields: number,
): Promise<Float64Array> {
  const key = KEYS.rows(block);
  const rowBytes = fields * Float64Array.BYTES_PER_ELEMENT;
  const stored = await work.get(key, { offset: first * rowBytes, length: count * rowBytes });
  if (!stored) throw vanished(work, key);
  if (stored.bytes.length !== count * rowBytes) throw damagedWork(work, key);
  const { buffer, byteOffset } = aligned(stored.bytes);
  const rows = new Float64Array(buffer, byteOffset, count * fields);
  // After a loss of power, a file can have its length and yet hold zeros.
  for (let at = 0; at < rows.length; at += fields) if (!(rows[at + AREA] > 0)) throw damagedWork(work, key);
  return rows;
}

/** Zeros follow the last row. */
async function gatherRows({ run, index }: Step, length: number, fields: number): Promise<Float64Array> {
  const recipe = await readRecord(run.work, KEYS.page(index));
  const [spans, order] = [await recipe.doubles(SPANS), await recipe.wholes(ORDER)];
  const sources: Float64Array[] = [];
  sources[FROM_SEAMS] = await recipe.doubles(SEAM_ROWS);
  await inParallel(spans.length / 3, REQUESTS_AT_ONCE, async (span) => {
    sources[span + 1] = await readRows(run, spans.subarray(3 * span, 3 * span + 3), fields);
  });
  const rows = borrow('rows', Float64Array, length * fields);
  const taken = new Uint32Array(sources.length);
  let to = 0;
  for (let at = 0; at < order.length; at += 2) {
    const source = sources[order[at]];
    let from = taken[order[at]];
    for (const end = to + order[at + 1] * fields; to < end; ) rows[to++] = source[from++];
    taken[order[at]] = from;
  }
  return rows.fill(0, to);
}

function encodeColumn(rows: Float64Array, fields: number, { field, type, width }: Column): Uint8Array {
  const length = rows.length / fields;
  if (type === 'float64') {
    const cells = borrow('cells', Float64Array, length * width);
    for (let row = 0; row < length; row++)
      for (let cell = 0; cell < width; cell++) cells[row * width + cell] = rows[row * fields + field + cell];
    return bytesOf(cells);
  }
  const words = borrow('cells', Uint32Array, type === 'uint64' ? 2 * length : length);
  for (let row = 0; row < length; row++) {
    if (type === 'uint64') putUint64(words, row, rows[row * fields + field]);
    else words[row] = rows[row * fields + field];
  }
  return bytesOf(words);
}

export async function tabulate(step: Step): Promise<void> {
  const { plan, work, output } = step.run;
  const { fields: count } = await readRecord<number>(work, KEYS.count);
  const channels = valueChannelsOf(plan);
  const rows = await gatherRows(step, Math.min(count, pageRowsOf(plan)), VALUE + channels);
  const columns = columnsOf(plan.volume, channels);
  const chunks: Uint8Array[] = [];
  for (const column of columns) chunks.push(await compressZstd(encodeColumn(rows, VALUE + channels, column)));
  await inParallel(columns.length, REQUESTS_AT_ONCE, (place) =>
    step.write(columnKey(columns[place], step.index), chunks[place], plan.writesLabels ? output : work),
  );
}
