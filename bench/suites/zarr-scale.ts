import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { ComponentSummary } from '../../lib/index.js';
import { printTargets } from '../labelling/report.js';
import { printTable, type Settings, type Suite } from '../support/suite.js';
import {
  CHUNK_SIDE,
  realVolume,
  type Volumes,
  withVolumes,
  writeNoise,
  writeTiled,
} from '../zarr/volumes.js';

const { openZarrTable }: typeof import('../../lib/zarr/index.js') = require('../../dist/zarr');

// At each corner of a solid chunk, a hollow cube holds a smaller one. Eight of these meet at a corner of the grid.
const HOLLOW = 8;
const ISLAND = 4;

function runApart(
  input: string,
  options: object,
): Record<'seconds' | 'megabytes' | 'count' | 'area', number> {
  const args = [join(__dirname, '../zarr/child.cjs'), input, JSON.stringify({ threads: 2, ...options })];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

async function memoryBySize(volumes: Volumes, settings: Settings): Promise<void> {
  const sample = realVolume(settings);
  const times = settings.quick ? 2 : 10;
  const rows: (string | number)[][] = [];
  const measure = (
    name: string,
    { path, voxels }: { path: string; voxels: number },
    connectivity: number,
  ) => {
    const output = volumes.newPath();
    const { count, seconds, megabytes } = runApart(path, { output, connectivity });
    rmSync(output, { recursive: true });
    rows.push([`${name}, ${connectivity}-connected`, voxels / 1e6, count, seconds, megabytes]);
  };
  const across = settings.quick ? 1 : 2;
  for (const length of [1, times])
    measure(sample.name, await writeTiled(volumes, sample, [length, across, across]), 26);
  const noises = [];
  for (const length of [1, times])
    noises.push(await writeNoise(volumes, [across * length, across, 2 * across]));
  for (const connectivity of [26, 6]) for (const noise of noises) measure('20% noise', noise, connectivity);
  printTable(
    'Memory of the whole process, on two threads',
    ['Volume', 'Mvoxels', 'Components', 's', 'Peak MB'],
    rows,
  );
}

function solidWithIslands(): { data: Uint8Array; width: number; height: number; depth: number } {
  const side = CHUNK_SIDE;
  const fromEnd = (at: number) => Math.min(at % side, side - 1 - (at % side));
  const data = new Uint8Array(side ** 3).map((_, index) => {
    const reach = Math.max(
      fromEnd(index),
      fromEnd(Math.floor(index / side)),
      fromEnd(Math.floor(index / side ** 2)),
    );
    return Number(reach < ISLAND || reach >= HOLLOW);
  });
  return { data, width: side, height: side, depth: side };
}

async function knownAnswer({ python, newPath }: Volumes, { quick }: Settings): Promise<void> {
  const chunks = quick ? 3 : 13;
  const [input, output, side] = [newPath(), newPath(), chunks * CHUNK_SIDE];
  await python.call('write_repeated_chunk', input, solidWithIslands(), [chunks, chunks, chunks]);
  const { count, area, seconds, megabytes } = runApart(input, { output });

  const solidArea = chunks ** 3 * (CHUNK_SIDE ** 3 - (2 * HOLLOW) ** 3);
  assert.equal(count, 1 + (chunks + 1) ** 3);
  assert.equal(area, solidArea + chunks ** 3 * (2 * ISLAND) ** 3);
  assert.equal(await python.call('last_label', output), count);
  const components: ComponentSummary[] = [];
  for await (const component of await openZarrTable(output)) components.push(component);
  const middle = (side - 1) / 2;
  assert.deepEqual(components[1], {
    label: 2,
    area: solidArea,
    bounds: { left: 0, top: 0, front: 0, width: side, height: side, depth: side },
    centroid: { x: middle, y: middle, z: middle },
    touchesBorder: true,
  });
  printTable(
    'A known answer, Zarr to Zarr',
    ['Voxels', 'Components', 'Largest area', 's', 'Mvoxels/s'],
    [[side ** 3, count, solidArea, seconds, side ** 3 / seconds / 1e6]],
  );
  printTargets('Target', [{ what: 'Peak MB of the whole process', measured: megabytes, under: 1000 }]);
}

export const run: Suite = (settings) =>
  withVolumes(async (volumes) => {
    await memoryBySize(volumes, settings);
    await knownAnswer(volumes, settings);
  });
