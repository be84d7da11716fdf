import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { kill } from '../../bench/support/redis.js';
import { scratchFolder } from '../io/support.js';
import { noise } from '../support/images.js';
import { expectExact, labelZarr, openZarrTable, rejection, writeZarr } from '../zarr/support.js';
import { atRequest, islets, redis, s3, worker } from './support.js';

const image = noise({ width: 24, height: 24, depth: 16 }, 0.1, 1);
const output = 's3://data/out.zarr';
const A_LABEL_CHUNK = /out\.zarr\/0\/1\/0\/0$/;

async function setUp() {
  const [server, store] = await Promise.all([redis(), s3()]);
  const input = await store.upload(writeZarr(scratchFolder()(), image, [8, 12, 12]), 'in.zarr');
  return {
    server,
    store,
    input,
    addWorker: () => worker(server.url, 's3://data'),
    run: (more = {}) => labelZarr(input, { output, queue: server.url, block: [12, 12, 8], ...more }),
    check: async (table, options?) => expectExact(table, await store.download('out.zarr'), image, options),
  };
}

test.each([
  ['scanning', /scanned\/parts\/3$/],
  ['merging', /joined\/starts\/5$/],
  ['painting', A_LABEL_CHUNK],
])('a worker is killed while %s', async (_, key) => {
  const { store, addWorker, run, check } = await setUp();
  const victim = await addWorker();
  const killed = atRequest(store, 'PUT', key, (response) => kill(victim).then(() => response.destroy()));
  const [table] = await Promise.all([run(), killed.then(addWorker)]);
  expect(await victim.ended).toBe('SIGKILL');
  await check(table);
});

test('a worker stalls, and wakes only when another run has replaced the output', async () => {
  const { store, addWorker, run, check } = await setUp();
  const sleeper = await addWorker();
  // It will try this write again.
  const stalled = atRequest(store, 'PUT', A_LABEL_CHUNK, (response) => {
    sleeper.kill('SIGSTOP');
    return response.writeHead(503).end();
  });
  const [first] = await Promise.all([run(), stalled.then(addWorker)]);
  await check(first);
  const second = await run({ overwrite: true, connectivity: 6 });

  const writes = [];
  store.intercept = ({ method, url }) => void (method === 'PUT' && writes.push(url));
  sleeper.kill('SIGCONT');
  sleeper.kill('SIGTERM');
  expect(await sleeper.ended).toBe(0);
  expect(writes).toEqual([]);
  await check(second, { connectivity: 6 });
});

test('Redis restarts, and has lost everything', async () => {
  const { server, store, addWorker, run, check } = await setUp();
  await Promise.all([addWorker(), addWorker()]);
  const stopped = atRequest(store, 'PUT', /scanned\/parts\/2$/, server.stop);
  const restarted = stopped.then(() => setTimeout(1500)).then(server.start);
  const [table] = await Promise.all([run(), restarted]);
  await check(table);
});

test.each(['workers', 'one process'])('the store fails for a while, under %s', async (engine) => {
  const { store, addWorker, run, check } = await setUp();
  if (engine === 'workers') await addWorker();
  let [failures, until] = [0, 0];
  const outages = [/in\.zarr\/1\.0\.0$/, A_LABEL_CHUNK, /out\.zarr\/\.zgroup$/];
  store.intercept = ({ method, url }, response) => {
    if (outages[0]?.test(url) && (method === 'PUT' || url.includes('/in.zarr/'))) {
      outages.shift();
      until = Date.now() + 1000;
    }
    return Date.now() < until && (failures++ % 2 ? response.destroy() : response.writeHead(503).end());
  };
  const table = await run(engine === 'workers' ? {} : { queue: undefined });
  expect(outages).toEqual([]);
  await check(table);
});

test('a task that the store refuses once goes back to the queue', async () => {
  const { store, addWorker, run, check } = await setUp();
  const { printed } = await addWorker();
  void atRequest(store, 'PUT', A_LABEL_CHUNK, (response) => response.writeHead(403).end());
  await check(await run());
  expect(printed.stderr).toMatch(/0\/1\/0\/0: the server answered 403/);
});

test('the command is killed, and the same command resumes', async () => {
  const { server, store, input, addWorker, check } = await setUp();
  await addWorker();
  const args = ['label', input, '--labels', output, '--queue', server.url, '--block', '12x12x8', '--json'];
  const first = islets(...args);
  await atRequest(store, 'PUT', A_LABEL_CHUNK, () => kill(first));
  await rejection(openZarrTable(output), 'DAMAGED_FILE', /has not finished/);

  const scans = [];
  store.intercept = ({ method, url }) =>
    void (method === 'PUT' && url.includes('/scanned/') && scans.push(url));
  const second = islets(...args);
  expect(await second.ended, second.printed.stderr).toBe(0);
  expect(second.printed.stderr).toContain('resuming');
  expect(scans).toEqual([]);
  const table = await openZarrTable(output);
  expect(JSON.parse(second.printed.stdout).components).toHaveLength(table.count);
  await check(table);
});
