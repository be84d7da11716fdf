import { basename } from 'node:path';
import type { Shape } from '../../../image/image.js';
import type { Point } from '../../../label/bounds.js';
import { plotLandscape, plotPersistence } from '../../../plot/persistence-plots.js';
import type { BirthsAndDeaths } from '../../../topology/pairs.js';
import { type PersistenceDiagram, persistenceAsync } from '../../../topology/persistence.js';
import { Batch } from '../../input/batch.js';
import { connectivityFor, greyOf } from '../../input/images.js';
import { displayName } from '../../input/paths.js';
import type { Task } from '../../input/task.js';
import { printEach } from '../../output/print.js';
import { type Column, inPieces } from '../../output/report.js';
import type { Terminal } from '../../terminal/terminal.js';
import type { PersistenceFlags } from './flags.js';

interface PairRow {
  birth: number;
  death: number;
  lifetime: number;
  birthPixel: Point;
  deathPixel: Point | null;
}

function pixelAt(index: number, { width, height, depth }: Shape): Point {
  const [x, row] = [index % width, Math.floor(index / width)];
  return depth === undefined ? { x, y: row } : { x, y: row % height, z: Math.floor(row / height) };
}

function pairAt(
  { birth, death, birthIndex, deathIndex }: PersistenceDiagram,
  row: number,
  shape: Shape,
): PairRow {
  return {
    birth: birth[row],
    death: death[row],
    lifetime: Math.abs(death[row] - birth[row]),
    birthPixel: pixelAt(birthIndex[row], shape),
    deathPixel: deathIndex[row] < 0 ? null : pixelAt(deathIndex[row], shape),
  };
}

function pairColumns({ depth }: Shape): Column<PairRow>[] {
  const axes = depth === undefined ? (['x', 'y'] as const) : (['x', 'y', 'z'] as const);
  return [
    ...(['birth', 'death', 'lifetime'] as const).map((name): Column<PairRow> => [name, (row) => row[name]]),
    ...(['birth', 'death'] as const).flatMap((end) =>
      axes.map((axis): Column<PairRow> => [end + axis.toUpperCase(), (row) => row[`${end}Pixel`]?.[axis]]),
    ),
  ];
}

async function writePlots(task: Task, pairs: BirthsAndDeaths, flags: PersistenceFlags): Promise<void> {
  const { diagram, landscape, fractions, depths, title = basename(displayName(task.file)) } = flags;
  task.step('plotting');
  if (diagram)
    await task.write(diagram, async (path) =>
      (await plotPersistence(pairs, { title, fractions })).save(path),
    );
  if (landscape)
    await task.write(landscape, async (path) => (await plotLandscape(pairs, { title, depths })).save(path));
}

export function action(terminal: Terminal, files: string[], flags: PersistenceFlags): Promise<void> {
  const { direction, dimension, minLifetime, longest = Infinity } = flags;
  const batch = new Batch(files, flags, terminal, {
    outputs: [
      ['--diagram', flags.diagram],
      ['--landscape', flags.landscape],
    ],
  });
  return printEach(batch, flags, terminal, async (task, print) => {
    const grey = greyOf(await task.read(), task.channel);
    task.step('pairing');
    const connectivity = connectivityFor(grey, flags);
    const all = await persistenceAsync(grey, { direction, dimension, minLifetime, connectivity });
    const count = Math.min(all.birth.length, longest);
    const [birth, death] = [all.birth.subarray(0, count), all.death.subarray(0, count)];
    await writePlots(task, { birth, death, extreme: all.extreme }, flags);
    await print({
      file: task.file,
      shape: grey,
      noun: 'pair',
      count,
      columns: pairColumns(grey),
      pieces: inPieces(count, (row) => pairAt(all, row, grey)),
    });
  });
}
