// npm start [-- pictures]: labels the sample picture, or the given ones, and draws what it found under output/.
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import sharp from 'sharp';
import { Batch } from '../lib/cli/batch.js';
import { componentColumns } from '../lib/cli/component-rows.js';
import { UsageError } from '../lib/cli/errors.js';
import { tableLayout } from '../lib/cli/formats/table.js';
import { findComponents } from '../lib/cli/label.js';
import { writeOverlay } from '../lib/cli/pictures.js';
import type { Task } from '../lib/cli/task.js';
import { Terminal } from '../lib/cli/terminal.js';
import { counted, printable } from '../lib/cli/text.js';
import { describeShape, type Image } from '../lib/image/image.js';
import { labelsBySize } from '../lib/label/selection.js';
import { drawSamplePicture } from './sample-picture.js';

const OUTPUT = join(__dirname, '..', 'output');
const OVERLAY = join(OUTPUT, '{name}-overlay.png');
const TABLE_ROWS = 10;
const MOST_NUMBERED = 200;

const terminal = new Terminal(process);

async function writeSample(): Promise<string> {
  const path = join(OUTPUT, 'sample.png');
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, await drawSamplePicture());
  return path;
}

/** sharp also reads SVG, AVIF and more, as 8-bit colour. */
async function readWithSharp(file: string): Promise<Image> {
  const picture = sharp(await readFile(file), { autoOrient: true });
  const { data, info } = await picture.raw().toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height, channels: info.channels };
}

function read(task: Task): Promise<Image> {
  return task.read().catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ERR_ISLETS_UNKNOWN_FORMAT' && error.code !== 'ERR_ISLETS_UNSUPPORTED') throw error;
    return readWithSharp(task.file).catch(() => Promise.reject(error));
  });
}

async function show(task: Task): Promise<void> {
  const image = await read(task);
  const labeling = await findComponents(task, image, {});
  const { count } = labeling;
  const path = await writeOverlay(task, image, labeling, {
    overlay: OVERLAY,
    numbers: count <= MOST_NUMBERED,
  });
  const largest = Array.from(labelsBySize(labeling.stats.area).subarray(0, TABLE_ROWS), (label) =>
    labeling.get(label),
  );
  const lines = [
    `${printable(task.file)} (${describeShape(image)}): ${counted(count, 'component')}\n\n`,
    tableLayout(componentColumns(image, false))(largest),
    count > TABLE_ROWS ? `and ${count - TABLE_ROWS} more, none of them larger\n` : '',
    `\nOverlay: ${printable(String(path))}\n`,
  ];
  await terminal.print(lines.join(''));
}

async function main(given: string[]): Promise<void> {
  // npm runs scripts in the package's folder, wherever it was called.
  process.chdir(process.env.INIT_CWD ?? '.');
  const flag = given.find((argument) => /^-./.test(argument));
  if (flag)
    throw new UsageError(
      `npm start takes only files. For ${flag} and the like: node dist/cli/main.js label --help`,
    );
  const files = given.length > 0 ? given : [await writeSample()];
  await new Batch(files, {}, terminal, { outputs: [['the overlay', OVERLAY]] }).run(show);
  if (given.length === 0) await terminal.print('Try your own: npm start -- photo.jpg\n');
}

main(process.argv.slice(2))
  .catch((error) => terminal.fail(error))
  .then(() => {
    process.exitCode = terminal.hasFailed ? 1 : 0;
  });
