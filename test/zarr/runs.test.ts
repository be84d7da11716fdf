import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../io/support.js';
import { generate, noise } from '../support/images.js';
import { runNode, scratchProject } from '../support/project.js';
import { unusedServer } from './servers.js';
import {
  built,
  expectExact,
  filesIn,
  interrupt,
  labelZarr,
  openZarrTable,
  put,
  readImage,
  readJson,
  rejection,
  rowsOf,
  runCounting,
  startWorker,
  writeZarr,
} from './support.js';

const { Adjacency, above } = built('islets');
const { writeImage } = built('islets/io');
const SHAPE = { width: 16, height: 16, depth: 12 };
const CHUNKS = [4, 8, 8];
const BLOCKS = 12;

function setUp(image = noise(SHAPE, 0.1, 1)) {
  const at = scratchFolder();
  const input = writeZarr(at('in.zarr'), image, CHUNKS);
  const output = at('out.zarr');
  return { at, image, input, output, options: { output, block: [8, 8, 4] } };
}

describe('an interrupted run', () => {
  test.each(['scan', 'link', 'paint', 'tabulate'])(
    'opens as nothing, and resumes, from %s',
    async (stage) => {
      const { image, input, output, options } = setUp();
      await interrupt(input, options, stage, 1);
      expect(filesIn(output).filter((file) => /\.z(array|group|attrs)$/.test(file))).toEqual([]);
      await rejection(readImage(output), 'DAMAGED_FILE', /has not finished/);
      await rejection(openZarrTable(output), 'DAMAGED_FILE', /has not finished/);
      const { table, reused } = await runCounting(input, options);
      expect(reused[stage]).toBeGreaterThan(0);
      await expectExact(table, output, image);
      expect(existsSync(join(output, '.islets'))).toBe(false);
    },
  );

  test('is not reused with other options', async () => {
    const { image, input, output, options } = setUp();
    await interrupt(input, options, 'paint', BLOCKS);
    const { table, reused } = await runCounting(input, { ...options, minArea: 40 });
    expect(Object.values(reused).filter(Boolean)).toEqual([]);
    await expectExact(table, output, image, { minArea: 40 });
  });

  test('reads changed, removed and added chunks again, and redoes what follows', async () => {
    const image = noise(SHAPE, 0.1, 1);
    const { at, input, output, options } = setUp(image);
    rmSync(join(input, '2.1.1'));
    await interrupt(input, options, 'paint', BLOCKS);
    const isIn = (place, x, y, z) => [z >> 2, y >> 3, x >> 3].join('.') === place;
    const changed = generate(SHAPE, (x, y, z) =>
      isIn('0.0.0', x, y, z) ? 0 : image.data[(z * 16 + y) * 16 + x] ^ Number(isIn('1.0.1', x, y, z)),
    );
    writeZarr(at('changed'), changed, CHUNKS);
    rmSync(join(input, '0.0.0'));
    for (const key of ['1.0.1', '2.1.1']) put(join(input, key), readFileSync(at(`changed/${key}`)));
    const { table, reused } = await runCounting(input, options);
    expect(reused).toMatchObject({ scan: BLOCKS - 3, link: 0, paint: 0 });
    await expectExact(table, output, changed);
  });

  test('replaces files of its own that have been cut or removed', async () => {
    const { image, input, output, options } = setUp();
    await interrupt(input, options, 'paint', BLOCKS);
    truncateSync(join(output, '0/1/1/0'), 20);
    truncateSync(join(output, '.islets/scanned/parts/3'), 9);
    rmSync(join(output, '0/2'), { recursive: true });
    await expectExact(await labelZarr(input, options), output, image);
  });

  test('with no output resumes in its scratch folder, and leaves that as it was', async () => {
    const { at, image, input } = setUp();
    put(at('work/notes.txt'), 'mine');
    const options = { scratch: at('work'), block: [8, 8, 4] };
    await interrupt(input, options, 'link');
    const { table, reused } = await runCounting(input, options);
    expect(reused.scan).toBe(BLOCKS);
    await expectExact(table, undefined, image);
    await table.close();
    expect(readdirSync(at('work'))).toEqual(['notes.txt']);
    await rejection(rowsOf(table), 'UNSUPPORTED', /closed/);
  });
});

describe('during a run', () => {
  const at = (stage, act) => {
    let isDone = false;
    return (progress) => {
      if (progress.stage === stage && !isDone) act();
      isDone ||= progress.stage === stage;
    };
  };

  test('a change of the input is an error, and the next run is right', async () => {
    const { input, output, options } = setUp();
    const changed = noise(SHAPE, 0.1, 2);
    const onProgress = at('paint', () => writeZarr(input, changed, CHUNKS));
    await rejection(labelZarr(input, { ...options, onProgress }), 'INPUT_CHANGED');
    await expectExact(await labelZarr(input, options), output, changed);
  });

  test('a task and a writer of an earlier session are stopped', async () => {
    const { runTask } = built('./dist/zarr/steps/run-task.js');
    const { openForSession } = built('./dist/zarr/session.js');
    const { image, input, output, options } = setUp();
    let session;
    const note = at('paint', () => {
      session = readJson(output, '.islets/session').id;
    });
    await labelZarr(input, { ...options, onProgress: note });
    const refusals = [];
    const wake = at('tabulate', () => {
      const task = { home: output, session, stage: 'paint', first: 0, count: BLOCKS };
      refusals.push(rejection(runTask(task, {}), 'SUPERSEDED'));
      refusals.push(
        rejection(openForSession(output, session, {}).put('0/0/0/0', Uint8Array.of(1)), 'FILE_ACCESS'),
      );
    });
    const table = await labelZarr(input, { ...options, overwrite: true, connectivity: 6, onProgress: wake });
    expect(await Promise.all(refusals)).toHaveLength(2);
    await expectExact(table, output, image, { connectivity: 6 });
  });

  test.each(['input', 'output'])("the %s's folder may go away for a while", async (name) => {
    const run = setUp();
    const away = run.at('away');
    const onProgress = at('paint', () => {
      renameSync(run[name], away);
      setTimeout(() => renameSync(away, run[name]), 300);
    });
    await expectExact(await labelZarr(run.input, { ...run.options, onProgress }), run.output, run.image);
  });

  test('progress only rises, and ends with no time left', async () => {
    const { input, options } = setUp();
    const seen = [];
    await labelZarr(input, { ...options, onProgress: (progress) => seen.push(progress) });
    expect([...new Set(seen.map(({ stage }) => stage))]).toEqual([
      'scan',
      'link',
      'merge',
      'paint',
      'tabulate',
    ]);
    const fractions = seen.map(({ fraction }) => fraction.toFixed(9));
    expect(fractions).toEqual(fractions.toSorted());
    expect(seen.find(({ done }) => done === 3).secondsLeft).toBeGreaterThan(0);
    expect(seen.at(-1)).toMatchObject({ fraction: 1, secondsLeft: 0 });
  });

  test("an error of onProgress is the run's", async () => {
    const { input, options } = setUp();
    const onProgress = at('link', () => JSON.parse('{'));
    await expect(labelZarr(input, { ...options, onProgress })).rejects.toThrow(SyntaxError);
  });
});

describe('the output', () => {
  test('leaves empty chunks out, and holds a table that opens later', async () => {
    const image = generate(SHAPE, (x, y, z) => Number(x === 9 && y < 3 && z > 6 && z < 9));
    const { input, output } = setUp(image);
    await labelZarr(input, { output });
    expect(filesIn(join(output, '0'))).toEqual(['.zarray', '1/0/1', '2/0/1']);
    const table = await openZarrTable(output);
    await expectExact(table, output, image);
    expect((await table.pages().next()).value).toMatchObject({ firstLabel: 1, area: Float64Array.of(6) });

    truncateSync(join(output, 'table/area/0'), 5);
    await rejection(rowsOf(table), 'DAMAGED_FILE', /table.area.0/);
    truncateSync(join(output, '0/2/0/1'), 15);
    await rejection(readImage(output), 'DAMAGED_FILE', /0.2.0.1/);
    put(join(output, 'table/.zattrs'), { islets: { version: 2 } });
    await rejection(openZarrTable(output), 'UNSUPPORTED', /version 2/);
  });

  test('is replaced only when asked, and only once the input has been read', async () => {
    const { image, input, output } = setUp();
    const first = await labelZarr(input, { output });
    await rejection(labelZarr(input, { output }), 'OUTPUT_EXISTS', /overwrite/);
    const chunk = readFileSync(join(input, '1.1.0'));
    truncateSync(join(input, '1.1.0'), 20);
    await rejection(labelZarr(input, { output, overwrite: true }), 'DAMAGED_FILE', /in\.zarr.1\.1\.0/);
    await expectExact(first, output, image);
    await rejection(labelZarr(input, { output }), 'OUTPUT_EXISTS');
    put(join(input, '1.1.0'), chunk);
    await expectExact(await labelZarr(input, { output, overwrite: true, minArea: 99 }), output, image, {
      minArea: 99,
    });
  });

  test("replaces another program's Zarr, but never other files or the input", async () => {
    const { at, image, input, output } = setUp();
    put(at('photos/0/cat.jpg'), 'cat');
    const before = filesIn(at());
    const over = (output) => labelZarr(input, { output, overwrite: true });
    await rejection(over(at('photos')), 'OUTPUT_EXISTS', /no Zarr/);
    await rejection(over(at('photos/0/cat.jpg')), 'FILE_ACCESS');
    for (const place of [input, at(), join(input, 'labels')])
      await rejection(over(place), 'UNSUPPORTED', /overlaps/);
    expect(filesIn(at())).toEqual(before);
    writeZarr(output, image, CHUNKS);
    await expectExact(await over(output), output, image);
  });
});

test.each([
  ['volume.tif', { width: 150, height: 9, depth: 70 }],
  ['image.png', { width: 1030, height: 1030 }],
])('%s is labelled through a copy', async (name, shape) => {
  const at = scratchFolder();
  const image = generate(shape, (x, y, z) => ((x >> 3) * 7 + (y >> 4) * 3 + z) % 11, Uint16Array);
  await writeImage(at(name), image);
  const options = { criteria: above(6) };
  const table = await labelZarr(at(name), { output: at('out'), ...options });
  await expectExact(table, at('out'), image, options);
});

describe('bad arguments', () => {
  test.each([
    [{ criteria: () => true }, 'UNSUPPORTED', /predicate/],
    [{ join: { tolerance: 1 } }, 'UNSUPPORTED', /tolerance/],
    [{ connectivity: Adjacency.spheric(2) }, 'UNSUPPORTED', /Adjacency/],
    [{ wrap: true }, 'UNKNOWN_OPTION', /wrap/],
    [{ connectivity: 8 }, 'INVALID_VALUE', /connectivity/],
    [{ block: [8, 8] }, 'INVALID_VALUE', /block/],
    [{ level: 1 }, 'INVALID_VALUE', /only one level/],
    [{ scratch: 'work' }, 'UNSUPPORTED', /scratch/],
    [{ signal: AbortSignal.abort() }, 'ABORT_ERR', /aborted/],
  ])('%o are refused before anything is written', async (options, code, message) => {
    const { input, output } = setUp();
    await rejection(labelZarr(input, { output, ...options }), code, message);
    expect(existsSync(output)).toBe(false);
  });

  test('a wrong URL is refused, and its password is not repeated', async () => {
    const [{ input }, host] = [setUp(), await unusedServer()];
    await rejection(labelZarr(input, { output: `http://${host}/out` }), 'UNSUPPORTED', /only for reading/);
    await rejection(
      labelZarr(input, { output: 's3://key:secret@bucket/out' }),
      'INVALID_VALUE',
      /^(?!.*secret)/,
    );
    await rejection(
      labelZarr(input, { queue: `amqp://me:secret@${host}` }),
      'INVALID_VALUE',
      /^(?!.*secret)/,
    );
  });

  test('a worker needs roots that exist', async () => {
    const queue = `redis://${await unusedServer()}`;
    await rejection(startWorker({ queue }), 'INVALID_TYPE', /roots/);
    await rejection(startWorker({ queue, roots: [] }), 'INVALID_VALUE', /roots/);
    await rejection(startWorker({ queue, roots: [scratchFolder()('absent')] }), 'FILE_ACCESS', /absent/);
  });

  test('without BullMQ, a queue says what to install, and a local run leaves no temporary files', async () => {
    const { at, input } = setUp();
    mkdirSync(at('tmp'));
    const program = `
      const Module = require('node:module');
      const load = Module._load;
      Module._load = (name, ...rest) => load(name === 'bullmq' ? 'not-installed' : name, ...rest);
      const { labelZarr } = require('islets/zarr');
      labelZarr(process.argv[1], { block: [8, 8, 4] })
        .then(() => labelZarr(process.argv[1], { queue: 'redis://${await unusedServer()}' }))
        .catch(({ code, message }) => console.log(code, message));`;
    const env = { ...process.env, TMPDIR: at('tmp'), TEMP: at('tmp') };
    const { stdout } = await runNode(['-e', program, input], { cwd: scratchProject(), env });
    expect(stdout).toMatch(/^ERR_ISLETS_QUEUE_MISSING .*npm install bullmq ioredis/);
    expect(readdirSync(at('tmp'))).toEqual([]);
  });
});
