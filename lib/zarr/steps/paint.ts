// Stage 4. Labels a block again, which is cheaper than storing its labels, and writes its chunks with their final ones.
import { setImmediate } from 'node:timers/promises';
import { product } from '../../io/axes.js';
import { bytesOf } from '../../io/source.js';
import { inParallel } from '../../io/zarr/in-parallel.js';
import { compressZstd } from '../../io/zstd.js';
import { withCode } from '../../support/errors.js';
import { Grid, mapAxes } from '../grid.js';
import { chunkKey, labelTypeFor, putUint64 } from '../output.js';
import { readRecord } from '../record.js';
import { borrow, cutOut, labelBlock } from './block.js';
import type { PartsFields } from './scan.js';
import { KEYS, REQUESTS_AT_ONCE, type Step } from './step.js';

/** Uses up `starts`. */
function finalLabels(entryOf: Uint32Array, starts: Float64Array, words: number): Uint32Array {
  const labels = borrow('newLabels', Uint32Array, words * entryOf.length).fill(0, 0, words);
  for (let label = 1; label < entryOf.length; label++) {
    const final = entryOf[label] === 0 ? 0 : starts[entryOf[label] - 1]++;
    if (words === 1) labels[label] = final;
    else putUint64(labels, label, final);
  }
  return labels;
}

export async function paint(step: Step): Promise<void> {
  const { run, index } = step;
  const [numbered, { fields: count }] = await Promise.all([
    readRecord<PartsFields>(run.work, KEYS.starts(index)),
    readRecord<number>(run.work, KEYS.count),
  ]);
  const starts = await numbered.doubles(0);
  if (!starts.some(Boolean)) return;

  const block = await labelBlock(run, index);
  if (block.provenance.digest !== numbered.fields.digest) {
    // The store's stamps may not have told.
    await run.work.remove(KEYS.receipt('scan', index));
    const message = `Cannot read ${run.plan.input}: it changed while it was being labelled. Run again`;
    throw withCode(new Error(message), 'ERR_ISLETS_INPUT_CHANGED');
  }
  const { chunk } = run.plan;
  const words = labelTypeFor(count) === 'uint32' ? 1 : 2;
  const labels = finalLabels(block.entryOf, starts, words);
  const chunks = new Grid(block.box.sides, chunk);
  const encoded = async (corner: typeof chunk) => {
    await setImmediate();
    const out = borrow('chunk', Uint32Array, words * product(chunk));
    return cutOut(block, labels, corner, chunk, out) ? compressZstd(bytesOf(out)) : undefined;
  };
  // One chunk is encoded at a time, since they share their memory, while those before it are written.
  let encoding: Promise<Uint8Array | undefined> = Promise.resolve(undefined);
  await inParallel(chunks.size, REQUESTS_AT_ONCE, async (place) => {
    const corner = chunks.box(place).origin;
    encoding = encoding.then(() => encoded(corner));
    const bytes = await encoding;
    const coordinates = mapAxes((axis) => (block.box.origin[axis] + corner[axis]) / chunk[axis]);
    if (bytes) await step.write(chunkKey(run.plan.volume, coordinates), bytes, run.output);
  });
}
