import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { untilPrinted } from '../../bench/support/redis.js';
import { scratchFolder } from '../io/support.js';
import { noise } from '../support/images.js';
import { serve } from '../zarr/servers.js';
import {
  built,
  expectExact,
  filesIn,
  labelZarr,
  rejection,
  startWorker,
  writeZarr,
} from '../zarr/support.js';
import { islets, PASSWORD, redis, s3, TOKEN, worker } from './support.js';

const image = noise({ width: 24, height: 24, depth: 16 }, 0.1, 2);
const block = [12, 12, 8];

async function setUp() {
  const at = scratchFolder();
  const server = await redis();
  return { at, server, queue: server.url, input: writeZarr(at('root/in.zarr'), image, [8, 12, 12]) };
}

function connectTo({ port }) {
  const queue = new (built('bullmq').Queue)('islets', {
    connection: { host: '127.0.0.1', port, password: PASSWORD },
  });
  onTestFinished(() => queue.close());
  return queue;
}

test('workers serve several runs at once, in a shared folder', async () => {
  const { at, queue, input } = await setUp();
  const inProcess = await startWorker({ queue, roots: [at('root')] });
  await worker(queue, at('root'));
  const runs = [
    [at('root/a'), { connectivity: 6 }],
    [at('root/b'), { minArea: 3, join: 'equal' }],
    [undefined, { connectivity: 18 }],
  ];
  await Promise.all(
    runs.map(async ([output, options]) => {
      const table = await labelZarr(input, { output, queue, block, ...options });
      await expectExact(table, output, image, options);
      await table.close();
    }),
  );
  await inProcess.close();
  expect(readdirSync(at('root')).sort()).toEqual(['a', 'b', 'in.zarr']);
});

test('a run says that no worker is connected, and no credential is anywhere to be seen', async () => {
  const [{ server, queue, input }, store] = await Promise.all([setUp(), s3()]);
  const run = islets(
    'label',
    await store.upload(input, 'in'),
    '--labels',
    's3://data/out',
    '--queue',
    queue,
    '--block',
    '12x12x8',
  );
  await untilPrinted(run, /no worker is connected/);
  const jobs = (await connectTo(server).getWaiting()).map(({ data }) => JSON.stringify(data));
  expect(jobs).toHaveLength(8);
  expect(jobs[0].length).toBeLessThan(200);
  const folder = await store.download('out');
  const stored = filesIn(folder).map((file) => readFileSync(join(folder, file), 'utf8'));
  expect(stored.join()).toContain('s3://data/in');

  const late = await worker(queue, 's3://data/in', 's3://data/out');
  expect(await run.ended, run.printed.stderr).toBe(0);
  expect(JSON.stringify([jobs, stored, run.printed, late.printed])).not.toMatch(
    new RegExp(`${PASSWORD}|${TOKEN}|S3RVER`),
  );
});

test('a worker touches nothing outside its roots', async () => {
  const { at, queue, input } = await setUp();
  let followed = 0;
  const elsewhere = await serve((_, response) => response.writeHead(404).end(String(followed++)));
  const web = await serve(({ url }, response) => {
    if (/\d$/.test(url)) return response.writeHead(302, { location: elsewhere }).end();
    return url.endsWith('.zarray')
      ? response.end(readFileSync(join(input, '.zarray')))
      : response.writeHead(404).end();
  });
  await worker(queue, at('root'), web);
  const refused = (from, output) => rejection(labelZarr(from, { output, queue }), 'OUTSIDE_ROOTS');
  const outside = writeZarr(at('root-2/in.zarr'), image, [8, 12, 12]);
  await refused(outside, at('root/a'));
  await refused(input, at('root-2/b'));
  expect(filesIn(at('root-2/b'))).toEqual(['.islets/session']);
  symlinkSync(at('root-2'), at('root/link'));
  await refused(input, at('root/link/c'));
  rmSync(join(input, '0.0.0'));
  symlinkSync(join(outside, '0.0.0'), join(input, '0.0.0'));
  await refused(input, at('root/d'));
  await refused(web, at('root/e'));
  expect(followed).toBe(0);
});

test('a worker outlives jobs that are no tasks, and a damaged chunk is named', async () => {
  const { at, server, queue, input } = await setUp();
  const { printed } = await worker(queue, at('root'));
  const task = { version: 1, home: at('root/x'), session: '../..', stage: 'scan', first: 0, count: 1 };
  await connectTo(server).addBulk([{}, { version: 99 }, task].map((data) => ({ name: 'scan', data })));
  truncateSync(join(input, '1.0.1'), 30);
  await rejection(
    labelZarr(input, { output: at('root/out'), queue, block }),
    'DAMAGED_FILE',
    /in\.zarr.1\.0\.1/,
  );
  expect(printed.stderr).toMatch(/another version.*UUID/s);
  expect(existsSync(at('root/x'))).toBe(false);
});

test('a shared folder goes away for a while', async () => {
  const { at, queue, input } = await setUp();
  const child = await worker(queue, at('root'));
  const output = at('root/out');
  let back;
  const onProgress = ({ stage, done }) => {
    if (stage !== 'scan' || done < 2 || back) return;
    renameSync(input, at('away'));
    mkdirSync(input);
    back = untilPrinted(child, /no longer there/).then(() => renameSync(at('away'), input));
  };
  const table = await labelZarr(input, { output, queue, block: [6, 6, 8], onProgress });
  await back;
  await expectExact(table, output, image);
});

test('an aborted run takes its jobs back, and resumes on one machine', async () => {
  const { at, server, queue, input } = await setUp();
  const stopper = new AbortController();
  let calls = 0;
  const onProgress = ({ workers }) => ++calls > 1 && workers === 0 && stopper.abort();
  const options = { output: at('root/out'), block };
  await rejection(labelZarr(input, { ...options, queue, onProgress, signal: stopper.signal }), 'ABORT_ERR');
  expect(await connectTo(server).count()).toBe(0);
  await expectExact(await labelZarr(input, options), options.output, image);
});

test('a wrong password and a Redis that is down are errors, which do not repeat the URL', async () => {
  const { at, server, queue, input } = await setUp();
  const wrong = queue.replace(PASSWORD, 'guess');
  await rejection(
    startWorker({ queue: wrong, roots: [at()] }),
    'QUEUE_FAILED',
    /^(?!.*guess).*password is wrong/,
  );
  await server.stop();
  await rejection(
    labelZarr(input, { queue, output: at('out') }),
    'QUEUE_FAILED',
    /redis:\/\/127.*ECONNREFUSED/,
  );
  expect(existsSync(at('out'))).toBe(false);
});
