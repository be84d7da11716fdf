import { existsSync } from 'node:fs';
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { recorder } from '../cli/support.js';
import { scratchFolder } from '../io/support.js';
import { generate, random } from '../support/images.js';
import { unusedServer } from './servers.js';
import { built, expectExact, openZarrTable, writeZarr } from './support.js';

const { above } = built('islets');
const { writeImage } = built('islets/io');
const next = random(9);
const image = generate({ width: 13, height: 10, depth: 6 }, () => Math.floor(next() ** 6 * 4));

async function islets(args, stdin = []) {
  const { Terminal } = built('./dist/cli/terminal/terminal.js');
  const streams = { stdin, stdout: recorder(), stderr: recorder() };
  const status = await built('./dist/cli/run.js').run(args.map(String), new Terminal(streams));
  return { status, stdout: streams.stdout.text, stderr: streams.stderr.text };
}

async function setUp() {
  const at = scratchFolder();
  await writeImage(at('in.npy'), image);
  writeZarr(at('in.zarr'), image, [3, 5, 5]);
  return at;
}

describe('islets label in blocks', () => {
  test.each([
    [['--above', 1, '--min-area', 2]],
    [['--above', 0, '--invert', '-c', 6, '--json']],
    [['--join', 'equal', '--csv']],
  ])('prints what it prints for the whole array, with %j', async (flags) => {
    const at = await setUp();
    const whole = await islets(['label', at('in.npy'), ...flags]);
    const { status, stdout } = await islets(['label', at('in.zarr'), '--block', '7x5x3', ...flags]);
    expect([status, stdout.replaceAll('in.zarr', 'in.npy')]).toEqual([0, whole.stdout]);
  });

  test('writes labels from a Zarr, a file and a pipe, and replaces them only when asked', async () => {
    const at = await setUp();
    const flags = ['--above', 1, '--labels', at('{name}-labels.zarr')];
    const check = async (name) =>
      expectExact(await openZarrTable(at(name)), at(name), image, { criteria: above(1) });
    expect((await islets(['label', at('in.zarr'), ...flags])).status).toBe(0);
    await check('in-labels.zarr');
    const again = await islets(['label', at('in.npy'), ...flags]);
    expect(again).toMatchObject({ status: 1, stderr: expect.stringContaining('--overwrite') });
    expect((await islets(['label', at('in.npy'), ...flags, '--overwrite', '--stream'])).status).toBe(0);
    await check('in-labels.zarr');
    expect(
      (await islets(['label', '-', '--raw', '13x10x6', ...flags], Readable.from([image.data]))).status,
    ).toBe(0);
    await check('stdin-labels.zarr');
  });

  test.each([
    ['--otsu'],
    ['--fill-holes'],
    ['--largest', 1],
    ['--clear-border'],
    ['--geojson'],
    ['--join', 3],
    ['--blur', 1],
  ])('refuses %s by name', async (...flag) => {
    const at = await setUp();
    const { status, stderr } = await islets(['label', at('in.zarr'), '--labels', at('out.zarr'), ...flag]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(flag[0])]);
    expect(existsSync(at('out.zarr'))).toBe(false);
  });

  test('refuses two inputs for one output', async () => {
    const at = await setUp();
    const { status, stderr } = await islets([
      'label',
      at('in.zarr'),
      at('in.npy'),
      '--labels',
      at('out.zarr'),
    ]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('would both be written')]);
  });

  test('--in-memory lets every flag work', async () => {
    const at = await setUp();
    const flags = ['--above', 1, '--largest', 2, '--json'];
    expect((await islets(['label', at('in.zarr'), ...flags])).stderr).toContain('--in-memory');
    const whole = await islets(['label', at('in.npy'), ...flags]);
    expect(await islets(['label', at('in.zarr'), '--in-memory', ...flags])).toEqual(whole);
  });

  test('never prints the password in a URL', async () => {
    const at = await setUp();
    const host = await unusedServer();
    for (const args of [
      [`http://me:secret@${host}/in.zarr`],
      [at('in.zarr'), '--labels', 's3://me:secret@bucket/out'],
    ]) {
      const { status, stderr } = await islets(['label', ...args]);
      expect([status, stderr]).toEqual([1, expect.stringMatching(/^(?!.*secret).*Credentials come from/)]);
    }
  });
});
