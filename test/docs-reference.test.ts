// The API reference names every export, the links lead somewhere, and the README lists every page.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from './support/project.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const proseOf = (page) => read(page).replace(/^```.*?^```/gms, '');
const docsPages = readdirSync(join(ROOT, 'docs'))
  .filter((file) => file.endsWith('.md'))
  .map((file) => `docs/${file}`);

/** Types leave no trace at run time, so this reads the index files, which hold only re-exports. */
function exportsOf(file) {
  return [...read(file).matchAll(/^export\b[^;]*;/gm)].flatMap(([statement]) => {
    const all = statement.match(/^export (?:type )?\* from '(.*)\.js'/);
    if (all) return exportsOf(join(dirname(file), `${all[1]}.ts`));
    const listed = statement.match(/^export (?:type )?\{(.*)\}/s);
    if (!listed) throw new Error(`${file} has an export that this test cannot read: ${statement}`);
    return listed[1].match(/\w+(?=\s*(,|$))/g);
  });
}

/** The names in code spans under an entry point's heading, leaving out the column that explains them. */
function namesListedFor(entry) {
  const sections = proseOf('docs/api.md').split(/^## /m);
  const rows = sections.find((text) => text.startsWith(`${entry}\n`)).match(/^\|.*/gm);
  const cells = rows.flatMap((row) => row.split('|').toSpliced(2, 1));
  return cells.flatMap((cell) => [...cell.matchAll(/`(?:new )?(\w+)[^`]*`/g)].map(([, name]) => name));
}

function linksOf(page) {
  const targets = [...proseOf(page).matchAll(/\]\(([^)]+)\)/g)].map(([, target]) => target);
  return targets.filter((target) => !/^\w+:/.test(target));
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function resolves(page, link) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(ROOT, target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

describe('the API reference', () => {
  const entries = Object.keys(JSON.parse(read('package.json')).exports).filter(
    (key) => !key.endsWith('.json') && !key.startsWith('./web'),
  );

  test.each(entries)('lists exactly the exports of %s', (subpath) => {
    const entry = subpath.replace('.', 'islets');
    const exported = exportsOf(join('lib', subpath, 'index.ts'));
    const values = Object.keys(createRequire(join(ROOT, 'package.json'))(entry));
    expect(exported).toEqual(expect.arrayContaining(values));
    expect(namesListedFor(entry).sort()).toEqual(exported.sort());
  });
});

test('islets/web exports what the reference says', async () => {
  const [web, islets] = await Promise.all([import('../lib/web/index.js'), import('../lib/index.js')]);
  const synchronous = Object.keys(islets).filter((name) => !/Async$|^createComponentStream$/.test(name));
  expect(Object.keys(web).sort()).toEqual([...synchronous, 'toGrey', 'colorize', 'overlay', 'init'].sort());
});

describe('links', () => {
  test.each(['README.md', ...docsPages])('resolve in %s', (page) => {
    expect(linksOf(page).filter((link) => !resolves(page, link))).toEqual([]);
  });

  test('lead from the README to every page', () => {
    const links = linksOf('README.md');
    expect(docsPages.filter((page) => !links.includes(page))).toEqual([]);
  });
});
