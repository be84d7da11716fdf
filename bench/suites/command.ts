// Whole processes, from start to exit: the command against a script that only decodes the same files.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp, { type Sharp } from 'sharp';
import { printTargets } from '../labelling/report.js';
import { samples, sideFor } from '../labelling/samples.js';
import { readCorpus } from '../support/corpus.js';
import { printTable, type Settings, type Suite } from '../support/suite.js';
import { geometricMean, race, timed } from '../support/timing.js';

const ROOT = join(__dirname, '..', '..');
const MAIN = join(ROOT, 'dist', 'cli', 'main.js');
const DECODE = join(__dirname, '..', 'support', 'decode-only.cjs');
// Certificates named here are parsed at every start, which would pad both sides.
const { NODE_EXTRA_CA_CERTS: _, ...ENVIRONMENT } = process.env;

function picturesFor(settings: Settings): Record<string, Sharp> {
  const side = sideFor(settings);
  const open = ({ data, width, height }: { data: Uint8Array; width: number; height: number }) =>
    sharp(data, { raw: { width, height, channels: 1 } });
  const masks = samples(settings, 'real').map(({ image }) => ({
    ...image,
    data: image.data.map((bit) => bit && 255),
  }));
  const photograph = () =>
    (settings.corpus
      ? open(readCorpus(settings.corpus, 'tissue-grey')[0].image)
      : open(masks[0]).blur(2)
    ).resize(side, side);
  return {
    mask: open(masks[0]).toColourspace('b-w'),
    'grey photograph': photograph().toColourspace('b-w'),
    'colour photograph': photograph().tint('#a06040'),
  };
}

function node(...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    env: ENVIRONMENT,
    encoding: 'latin1',
    maxBuffer: 2 ** 30,
  });
  assert.equal(status, 0, stderr);
  return stdout;
}

async function compete(files: string[], rounds: number) {
  let csv = '';
  const { decode, command } = await race(
    {
      decode: timed(() => node(DECODE, ...files)),
      command: timed(() => {
        csv = node(MAIN, 'label', '--csv', ...files);
      }),
    },
    rounds,
  );
  const rows = csv.trimEnd().split('\n').length - 1;
  assert.ok(
    rows > 0 && rows % files.length === 0,
    'Copies of a picture must have as many components as it has',
  );
  return { files: files.length, components: rows / files.length, decode, command, ratio: command / decode };
}

export const run: Suite = async (settings) => {
  const batch = settings.quick ? 3 : 40;
  const folder = mkdtempSync(join(tmpdir(), 'islets-command-'));
  const results: (Awaited<ReturnType<typeof compete>> & { name: string })[] = [];
  try {
    for (const [name, picture] of Object.entries(picturesFor(settings))) {
      const files = Array.from({ length: batch }, (_, index) => join(folder, `${index}.png`));
      await picture.png().toFile(files[0]);
      for (const file of files.slice(1)) copyFileSync(files[0], file);
      results.push({ name, ...(await compete(files.slice(0, 1), settings.quick ? 1 : 9)) });
      results.push({ name, ...(await compete(files, settings.quick ? 1 : 3)) });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  printTable(
    `\`islets label --csv\` on PNGs of ${sideFor(settings)}², against decoding them with sharp, all at once`,
    ['Picture', 'Files', 'Components in each', 'Decoding (ms)', 'Command (ms)', 'Ratio'],
    results.map(({ name, files, components, decode, command, ratio }) => [
      name,
      files,
      components,
      decode,
      command,
      ratio,
    ]),
  );
  const meanFor = (count: number) =>
    geometricMean(results.filter(({ files }) => files === count).map(({ ratio }) => ratio));
  printTargets('Targets: the command over decoding alone (geometric mean)', [
    { what: 'One file', measured: meanFor(1), under: 1.4 },
    { what: `${batch} files`, measured: meanFor(batch), under: 1.5 },
  ]);
};
