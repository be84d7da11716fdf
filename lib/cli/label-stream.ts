import { pixelCount } from '../image/image.js';
import { ARRAY_CLASSES } from '../image/pixel-array.js';
import type { ImageStream } from '../io/open-stream.js';
import type { ComponentSummary } from '../label/component.js';
import { ComponentScanner } from '../label/scanner.js';
import { Batch } from './batch.js';
import { type ComponentRow, componentColumns, rowOf } from './component-rows.js';
import type { LabelFlags } from './flags/label.js';
import { fixedRule, nonZeroRule } from './foreground.js';
import { connectivityFor } from './images.js';
import { printEach } from './print.js';
import { inPieces } from './report.js';
import type { Task } from './task.js';
import type { Terminal } from './terminal.js';

type Pieces = AsyncIterable<ComponentSummary[]>;

// Bounds how many components one push can return.
const BYTES_AT_ONCE = 1 << 16;

function scannerFor(task: Task, source: ImageStream, flags: LabelFlags): ComponentScanner {
  const { width, height, depth, channels, type } = source;
  return new ComponentScanner({
    width,
    height: depth === undefined ? undefined : height,
    channels,
    type,
    connectivity: connectivityFor(source, flags),
    join: flags.join,
    criteria:
      fixedRule(flags) ??
      nonZeroRule(task, flags, '--stream cannot look ahead; see --invert, --above and --below'),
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

async function* numbered(pieces: Pieces): AsyncGenerator<ComponentRow[]> {
  let label = 0;
  for await (const piece of pieces) {
    yield* inPieces(piece.length, (index) => Object.assign(rowOf(piece[index]), { label: ++label }));
  }
}

function rowsOf(task: Task, source: ImageStream, flags: LabelFlags): AsyncIterable<ComponentRow[]> {
  const pieces = passing(scan(task, source, scannerFor(task, source, flags)), flags);
  return numbered(flags.largest ? keepLargest(pieces, flags.largest, flags.sortBySize === true) : pieces);
}

/** `islets label --stream`, which prints each component as soon as it has ended. */
export function labelStreams(files: string[], flags: LabelFlags, terminal: Terminal): Promise<void> {
  return printEach(new Batch(files, flags, terminal, {}), flags, terminal, async (task, print) => {
    const source = await task.openStream();
    try {
      await print({
        file: task.file,
        shape: source,
        noun: 'component',
        columns: componentColumns(source, flags.join === 'equal'),
        pieces: pixelCount(source) === 0 ? [] : rowsOf(task, source, flags),
      });
    } finally {
      source.stream.destroy();
    }
  });
}
