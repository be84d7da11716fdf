import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/project.js';
import { islets, succeed } from './support.js';

const MANUAL = readFileSync(join(ROOT, 'docs', 'cli.md'), 'utf8');

async function allHelp(words = []) {
  const { stdout } = await succeed([...words, '--help']);
  const listed = stdout.match(/^(?:Commands|Methods):\n((?:.+\n)+)/m)?.[1] ?? '';
  const names = [...listed.matchAll(/^ {2}([a-z-]+)/gm)]
    .map(([, name]) => name)
    .filter((name) => name !== 'help');
  return [stdout, ...(await Promise.all(names.map((name) => allHelp([...words, name])))).flat()];
}

test('--version is the version of the package', async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect((await succeed(['--version'])).stdout).toBe(`${version}\n`);
});

test('the manual names every subcommand and flag', async () => {
  const help = (await allHelp()).join('');
  const names = [...help.matchAll(/^Usage: islets (?:segment )?([a-z][a-z-]+)|^ {2}(?:-\w, )?(--[a-z-]+)/gm)];
  const distinct = [...new Set(names.map(([, command, flag]) => command ?? flag))];
  expect(distinct).toEqual(expect.arrayContaining(['watershed', '--raw-type']));
  expect(distinct.filter((name) => !new RegExp(`[\` ]${name}[\` ]`).test(MANUAL))).toEqual([]);
});

test('every example in the help and the manual gets as far as reading its file', async () => {
  const pages = await allHelp();
  for (const page of pages) expect(page).toContain('Examples:');
  const blocks = [...MANUAL.matchAll(/^```sh\n(.*?)^```/gms)].map(([, lines]) => lines);
  const examples = [...pages.map((page) => page.split('Examples:')[1]), ...blocks]
    .join('')
    .match(/islets [^>|#\n]*/g);
  // A worker would reach for the queue that its example names.
  for (const example of examples.filter((line) => !/--help|^islets worker/.test(line))) {
    const words = example
      .replace(/part-\[1-4]/, '1.png 2.png 3.png 4')
      .replaceAll("'", '')
      .trim()
      .split(' ');
    const { status, stderr } = await islets(words.slice(1));
    expect([status, stderr], example).toEqual([1, expect.stringMatching(/Cannot (read|stream)/)]);
  }
});

// The file does not exist, so status 2 shows that the flags were refused before it was opened.
test.each([
  ['', /Usage/],
  ['lable a', /Did you mean label/],
  ['label', /missing required argument/],
  ['label - -', /only once/],
  ['label a --min-aera 3', /Did you mean --min-area/],
  ...['', '12px', '0x10', '1e999', 'NaN', 'Infinity', '1,5', '1_000', '٣'].map((text) => [
    `label a --above=${text}`,
    /Expected a number/,
  ]),
  ['label a --min-area 1.5', /whole number/],
  ['label a --largest 0', /at least 1/],
  ['label a --between 5,1', /LOW,HIGH/],
  ['label a --between 5', /LOW,HIGH/],
  ['label a --between 1,', /Expected a number/],
  ['label a -c 5', /4, 8, 6, 18 or 26/],
  ['label a --join same', /equal, or a tolerance/],
  ['label a -p mean,size', /Expected area, perimeter/],
  ['label a --raw 5', /WIDTHxHEIGHT/],
  ['label a --raw 0x5', /at least 1/],
  ['label a --labels l.jpg', /ends in .png/],
  ['label a --sauvola --sauvola-window 4', /odd/],
  ['label a --above 1 --otsu', /--above cannot be used with --otsu: each chooses/],
  ['label a --json --csv', /one format/],
  ['label a --join equal --open 2', /no values to compare/],
  ['label a --sieve 5 --blur 1', /--sieve cannot be used with --blur/],
  ['label a --values v.png --join 3', /needs --join equal/],
  ['label a --argmax --otsu', /not for scores/],
  ['label a --per-value', /needs --largest/],
  ['label a --direction dark', /needs --subtract-background/],
  ['label a --map-coordinates', /needs --geojson/],
  ['label a --gap 1,2,3,4', /at most 3/],
  ['label a --series -1', /whole number/],
  ['label a --coco -p mean', /no columns/],
  ...[
    ...[
      '--blur 1',
      '--subtract-background 9',
      '--open 1',
      '--close 1',
      '--argmax',
      '--gap 1',
      '--sieve 2',
      '--expand 1',
    ],
    ...['--per-value --largest 1', '--sort reading', '--values v.png', '--coco', '--svg', '--intensity b'],
  ].map((flag) => [
    `label a --stream ${flag}`,
    new RegExp(`--stream cannot be used with ${flag.split(' ')[0]}:`),
  ]),
  ['count a --each --json', /lists the objects anyway/],
  ['compare a', /missing required argument/],
  ['compare a b --image c', /needs --overlay/],
  ['label a --stream --otsu', /fixed threshold/],
  ['label a --stream --labels l.png', /no label image/],
  ['label a --stream --sort-by-size', /--largest/],
  ['label a --numbers', /--numbers needs --overlay/],
  ['label a --raw-type uint16', /--raw-type needs --raw/],
  ['segment magic a', /unknown command/],
  ['segment otsu a', /Give --output or --overlay/],
  ['segment distance a -o d.png', /ends in .tif/],
  ['segment watershed a --radius 3 --marker 1,1', /each chooses the seeds/],
  ['segment watershed a --marker 1', /X,Y/],
  ['segment geodesic-star a --object 1,1 -o m.png', /needs --background/],
  ['segment quadrants a -o q.png', /\{part\}/],
  ['segment merge-parts a b -o m.png', /4 or 8 parts/],
  ['persistence a --diagram d.pdf', /.svg or .png/],
  ['persistence a --diagram d.svg --fractions 1', /below 1/],
  ['animate a', /--output/],
])('islets %s is refused', async (line, message) => {
  const { status, stdout, stderr } = await islets(line.split(' ').filter(Boolean));
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at .*:\d+/m);
});

test('a file in place of a subcommand is pointed to label', async () => {
  const { status, stderr } = await islets(['photo.png']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/Try islets label FILE/)]);
});
