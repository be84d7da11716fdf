import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { dirname, join } from 'node:path';
import type { LabelZarrOptions, ZarrProgress } from '../../lib/zarr/index.js';
import { reportMissing } from '../labelling/missing.js';
import { printTargets } from '../labelling/report.js';
import { kill, startRedis, untilPrinted } from '../support/redis.js';
import { printTable, type Suite } from '../support/suite.js';
import { race, type Timed } from '../support/timing.js';
import { realVolume, type Volumes, withVolumes, writeNoise, writeTiled } from '../zarr/volumes.js';

const { labelZarr }: typeof import('../../lib/zarr/index.js') = require('../../dist/zarr');

const THREADS = 2;
const IMAGINED = { voxels: 1e12, workers: 100 };

function timedRun(input: string, options: () => LabelZarrOptions): Timed {
  return async () => {
    const start = performance.now();
    const table = await labelZarr(input, options());
    for await (const page of table.pages()) assert(page.area.length > 0);
    await table.close();
    return performance.now() - start;
  };
}

async function checkAgreement({ python, newPath }: Volumes, input: string): Promise<void> {
  const [ours, theirs] = [newPath(), newPath()];
  const areas: number[] = [];
  for await (const { area } of await labelZarr(input, { output: ours })) areas.push(area);
  assert.equal(await python.call('dask_labels', input, theirs, THREADS), areas.length);
  assert(await python.call('same_components', ours, theirs));
  assert.deepEqual(await python.call('dask_areas', input, THREADS), Float64Array.from(areas).sort());
}

async function againstDask(volumes: Volumes, input: string, rounds: number) {
  const { python, newPath } = volumes;
  await checkAgreement(volumes, input);
  const contenders = {
    dask: await python.timed('timed_labels', input, newPath(), THREADS),
    islets: timedRun(input, () => ({ output: newPath(), threads: THREADS })),
    daskTable: await python.timed('timed_table', input, THREADS),
    isletsTable: timedRun(input, () => ({ threads: THREADS })),
  };
  return race(contenders, rounds);
}

/** Left free, a lone worker of one thread has its files read and written on a second core. */
function onCore(core: number): string[] {
  const prefix = ['taskset', '--cpu-list', String(core)];
  return spawnSync(prefix[0], [...prefix.slice(1), 'true']).status === 0 ? prefix : [];
}

/** One worker serves the first of Redis's databases, and two the second. */
async function twoWorkersOverOne({ newPath }: Volumes, input: string, rounds: number) {
  const redis = await startRedis(randomUUID()).catch(() =>
    reportMissing('redis-server', 'apt install redis-server'),
  );
  if (!redis) return undefined;
  const command = [
    join(__dirname, '../../dist/cli/main.js'),
    'worker',
    '--threads',
    '1',
    '--root',
    dirname(input),
  ];
  const start = (db: number, core: number) => {
    const [program, ...args] = [
      ...onCore(core),
      process.execPath,
      ...command,
      '--queue',
      `${redis.url}/${db}`,
    ];
    return spawn(program, args);
  };
  const workers = [start(0, 0), start(1, 0), start(1, 1)];
  try {
    await Promise.all(workers.map((worker) => untilPrinted(worker, /taking tasks/)));
    const [one, two] = [0, 1].map((db) =>
      timedRun(input, () => ({ output: newPath(), queue: `${redis.url}/${db}` })),
    );
    const times = await race({ one, two }, 2 * rounds + 1);
    printTable('Workers of one thread, on BullMQ', ['Workers', 'ms'], Object.entries(times));
    return times.one / times.two;
  } finally {
    await Promise.all([...workers.map(kill), redis.stop()]);
  }
}

/** Scales the time that one thread takes for each stage. Only `merge` and clearing up are not shared. */
async function printEstimate({ newPath }: Volumes, input: string, voxels: number): Promise<void> {
  await labelZarr(input, { threads: 1 });
  const seconds = new Map<string, number>();
  let [stage, since] = ['', performance.now()];
  const enter = (next: string): void => {
    if (next === stage) return;
    if (stage !== '') seconds.set(stage, (performance.now() - since) / 1000);
    [stage, since] = [next, performance.now()];
  };
  const onProgress = ({ stage, fraction }: ZarrProgress) => enter(fraction === 1 ? 'clear up' : stage);
  await labelZarr(input, { output: newPath(), threads: 1, onProgress });
  enter('');
  const rows = [...seconds].map(([name, own]): [string, number, number, number] => {
    const sharers = ['merge', 'clear up'].includes(name) ? 1 : IMAGINED.workers;
    return [name, (1e9 * own) / voxels, sharers, (own * IMAGINED.voxels) / voxels / sharers / 60];
  });
  const title = 'An estimate, not a measurement: 10¹² such voxels on 100 workers of one thread';
  const total = rows.reduce((sum, row) => sum + row[3], 0);
  printTable(
    title,
    ['Stage', 'Measured ns a voxel', 'Shared by', 'Estimated minutes'],
    [...rows, ['all', '', '', total]],
  );
  const [limit] = rows.reduce((a, b) => (b[3] > a[3] ? b : a));
  console.log(
    `\nThe longest stage is ${limit}. This assumes a store that keeps up, and answers as fast as a local disk.`,
  );
}

export const run: Suite = (settings) =>
  withVolumes(async (volumes) => {
    const rounds = settings.quick ? 1 : 3;
    const sample = realVolume(settings);
    const repeats = settings.quick ? [2, 1, 1] : settings.corpus ? [2, 2, 2] : [4, 4, 4];
    const large = await writeTiled(volumes, sample, repeats);
    const cases = [
      { name: `${sample.name}, tiled`, ...large },
      { name: sample.name, ...(await writeTiled(volumes, sample, [1, 1, 1])) },
      { name: '20% noise', ...(await writeNoise(volumes, settings.quick ? [1, 1, 2] : [2, 2, 4])) },
    ];
    const rows: [string, ...number[]][] = [];
    for (const { name, path, voxels } of cases) {
      const { dask, islets, daskTable, isletsTable } = await againstDask(volumes, path, rounds);
      rows.push([
        name,
        voxels / 1e6,
        dask,
        islets,
        dask / islets,
        daskTable,
        isletsTable,
        daskTable / isletsTable,
      ]);
    }
    const header = ['Volume', 'Mvoxels', 'Dask', 'islets', 'Ratio', 'Dask, table', 'islets, table', 'Ratio'];
    printTable('Zarr to Zarr, and the table alone: ms on two threads, 26-connected', header, rows);
    const speedUp = await twoWorkersOverOne(volumes, large.path, rounds);
    await printEstimate(volumes, large.path, large.voxels);
    printTargets('Targets, on the tiled volume', [
      { what: "Zarr to Zarr, times Dask's speed", measured: rows[0][4], atLeast: 2 },
      { what: "The table alone, times Dask's speed", measured: rows[0][7], atLeast: 4 },
      { what: 'Two workers, times the speed of one', measured: speedUp, atLeast: 1.6 },
    ]);
  });
