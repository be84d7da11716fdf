import { isFlat, pixelCount } from '../../../image/image.js';
import { ARRAY_CLASSES } from '../../../image/pixel-array.js';
import type { ImageStream } from '../../../io/open-stream.js';
import type { ComponentSummary } from '../../../label/component.js';
import { IN_A_PLANE } from '../../../label/grid-connectivity.js';
import { ComponentScanner } from '../../../label/scanner.js';
import { Batch } from '../../input/batch.js';
import { connectivityFor } from '../../input/images.js';
import { criteriaUnseen } from '../../input/rules.js';
import type { Task } from '../../input/task.js';
import { type ComponentRow, componentColumns, DEPTH_COLUMNS, rowOf } from '../../output/component-rows.js';
import { printEach } from '../../output/print.js';
import { inPieces } from '../../output/report.js';
import type { Terminal } from '../../terminal/terminal.js';
import type { LabelFlags } from './flags.js';

type Pieces = AsyncIterable<ComponentSummary[]>;

// Bounds how many components one push can return.
const BYTES_AT_ONCE = 1 << 16;

function scannerFor(task: Task, source: ImageStream, flags: LabelFlags): ComponentScanner {
  const { width, height, channels, type, nodata } = source;
  const connectivity = connectivityFor(source, flags);
  return new ComponentScanner({
    width,
    height: isFlat(source) ? undefined : height,
    channels,
    type,
    nodata,
    // A volume of one slice is scanned as an image, so that its two faces are no border.
    connectivity: connectivity && isFlat(source) ? IN_A_PLANE[connectivity] : connectivity,
    join: flags.join,
    criteria: criteriaUnseen(task, source, flags, '--stream'),
  });
}

async function* scan(task: Task, source: ImageStream, scanner: ComponentScanner): Pieces {
  const total = pixelCount(source) * source.channels * ARRAY_CLASSES[source.type].BYTES_PER_ELEMENT;
  let done = 0;
  for await (const chunk of source.stream as AsyncIterable<Buffer>) {
    for (let first = 0; first < chunk.length; first += BYTES_AT_ONCE) {
      yield scanner.push(chunk.subarray(first, first + BYTES_AT_ONCE));
    }
    done += chunk.length;
    task.step('labelling', done / total);
  }
  yield scanner.end();
}

async function* passing(pieces: Pieces, { clearBorder, minArea = 0 }: LabelFlags): Pieces {
  for await (const piece of pieces) {
    yield piece.filter(({ area, touchesBorder }) => area >= minArea && !(clearBorder && touchesBorder));
  }
}

async function* keepLargest(pieces: Pieces, count: number, sortBySize: boolean): Pieces {
  let kept: ComponentSummary[] = [];
  const trim = () => kept.sort((a, b) => b.area - a.area || a.label - b.label).slice(0, count);
  for await (const piece of pieces) {
    for (const component of piece) kept.push(component);
    if (kept.length > 2 * count) kept = trim();
  }
  kept = trim();
  yield sortBySize ? kept : kept.sort((a, b) => a.label - b.label);
}

function inFirstSlice(row: ComponentRow): ComponentRow {
  return { ...row, bounds: { ...row.bounds, front: 0, depth: 1 }, centroid: { ...row.centroid, z: 0 } };
}

async function* numbered(pieces: Pieces, { depth }: ImageStream): AsyncGenerator<ComponentRow[]> {
  const toRow = depth === 1 ? inFirstSlice : (row: ComponentRow) => row;
  let label = 0;
  for await (const piece of pieces) {
    yield* inPieces(piece.length, (index) => Object.assign(toRow(rowOf(piece[index])), { label: ++label }));
  }
}

function rowsOf(task: Task, source: ImageStream, flags: LabelFlags): AsyncIterable<ComponentRow[]> {
  const pieces = passing(scan(task, source, scannerFor(task, source, flags)), flags);
  const isBySize = flags.sortBySize ?? flags.sort === 'size';
  return numbered(flags.largest ? keepLargest(pieces, flags.largest, isBySize) : pieces, source);
}

/** `islets label --stream`, which prints each component as soon as it has ended. */
export function labelStreams(files: string[], flags: LabelFlags, terminal: Terminal): Promise<void> {
  return printEach(
    new Batch(files, flags, terminal, { readsOtherwise: true }),
    flags,
    terminal,
    async (task, print) => {
      const source = await task.openStream();
      try {
        await print({
          file: task.file,
          shape: source,
          noun: 'component',
          columns: componentColumns(source, flags.join === 'equal'),
          spareColumns: source.depth === 1 ? DEPTH_COLUMNS : [],
          pieces: pixelCount(source) === 0 ? [] : rowsOf(task, source, flags),
        });
      } finally {
        source.stream.destroy();
      }
    },
  );
}
