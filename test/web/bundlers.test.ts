// Loads islets/web from the packed tarball in each way that a user might, with no configuration for it.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import webpack from 'webpack';
import { ROOT, runNode } from '../support/project.js';
import { launchBrowser, serveFolder } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'islets-web-'));
const installed = join(folder, 'node_modules/islets');
const ANSWER = 'simd128: 1,2';
const program = (from, report) => `
  import { init, label, runtime } from '${from}';
  const find = () => init().then(() => {
    const found = label({ data: Uint8Array.of(1, 0, 1, 1), width: 4, height: 1 });
    return runtime().kernel + ': ' + [...found].map(({ area }) => area);
  });
  ${report}`;
const SHOW =
  'find().catch(String).then((text) => (document.body.innerHTML = "<output>" + text + "</output>"));';
const write = (file, text) => writeFileSync(join(folder, file), text);
const writePage = (file, script) =>
  write(file, `<!doctype html><body><script type="module" src="${script}"></script>`);
const runTool = (name, args) =>
  spawnSync(join(ROOT, 'node_modules/.bin', name), args.split(' '), { cwd: folder, encoding: 'utf8' });

let browser;
let site;

function pack() {
  const args = ['pack', '--silent', '--ignore-scripts', '--pack-destination', folder];
  return join(folder, execFileSync('npm', args, { cwd: ROOT, encoding: 'utf8' }).trim());
}

async function answerAt(url) {
  const page = await browser.newPage();
  await page.goto(url);
  const text = await page.locator('output').textContent({ timeout: 120_000 });
  await page.close();
  return text;
}

beforeAll(async () => {
  mkdirSync(installed, { recursive: true });
  execFileSync('tar', [
    '-xzf',
    process.env.ISLETS_TARBALL ?? pack(),
    '--strip-components=1',
    '-C',
    installed,
  ]);
  write('package.json', '{ "type": "module" }');
  write('main.js', program('islets/web', SHOW));
  writePage('index.html', './main.js');
  [browser, site] = await Promise.all([launchBrowser(), serveFolder(folder)]);
});

afterAll(async () => {
  site?.close();
  await browser?.close();
  rmSync(folder, { recursive: true });
});

test('weighs under 400 KB, gzipped', () => {
  expect(gzipSync(readFileSync(join(installed, 'dist/web/index.mjs'))).length).toBeLessThan(400_000);
});

test('Node', async () => {
  write('node.js', program('islets/web', 'console.log(await find());'));
  expect(await runNode(['node.js'], { cwd: folder })).toMatchObject({ stdout: `${ANSWER}\n` });
});

test("strict TypeScript, without Node's types", () => {
  write(
    'typed.mts',
    `
    import { above, init, type Labeling, label, overlay } from 'islets/web';
    await init();
    const image = new ImageData(2, 2);
    const found: Labeling = label(image, { criteria: above(128) });
    export const picture: Uint8Array = overlay(image, found).data;
    // @ts-expect-error: there is no such connectivity.
    label(image, { connectivity: 5 });`,
  );
  const flags = '--noEmit --strict --target es2022 --module esnext --moduleResolution bundler typed.mts';
  expect(runTool('tsc', flags)).toMatchObject({ status: 0, stdout: '' });
});

test('a plain module script', async () => {
  write('plain.js', program('/node_modules/islets/dist/web/index.mjs', SHOW));
  writePage('plain.html', 'plain.js');
  expect(await answerAt(`${site.url}/plain.html`)).toBe(ANSWER);
});

test('a Web Worker', async () => {
  write('worker.js', program('/node_modules/islets/dist/web/index.mjs', 'find().then(postMessage);'));
  write(
    'owner.js',
    `const worker = new Worker('worker.js', { type: 'module' });
    const find = () => new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
    ${SHOW}`,
  );
  writePage('owner.html', 'owner.js');
  expect(await answerAt(`${site.url}/owner.html`)).toBe(ANSWER);
});

test('esbuild', async () => {
  const { warnings } = await esbuild.build({
    absWorkingDir: folder,
    entryPoints: ['main.js'],
    outfile: 'esbuild.js',
    bundle: true,
  });
  writePage('esbuild.html', 'esbuild.js');
  expect([warnings, await answerAt(`${site.url}/esbuild.html`)]).toEqual([[], ANSWER]);
});

test('webpack', async () => {
  const stats = await promisify(webpack)({
    mode: 'production',
    context: folder,
    entry: './main.js',
    output: { path: folder, filename: 'webpack.js' },
  });
  writePage('webpack.html', 'webpack.js');
  expect([stats.compilation.errors, await answerAt(`${site.url}/webpack.html`)]).toEqual([[], ANSWER]);
});

test('vite build', async () => {
  await vite.build({ root: folder, base: './', logLevel: 'error' });
  expect(await answerAt(`${site.url}/dist/index.html`)).toBe(ANSWER);
});

test('vite dev', async () => {
  const server = await vite.createServer({
    root: folder,
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0 },
  });
  try {
    expect(await answerAt((await server.listen()).resolvedUrls.local[0])).toBe(ANSWER);
  } finally {
    await server.close();
  }
});

test('workerd', async () => {
  write(
    'edge.js',
    program('islets/web', "export default { async test() { console.log('answer', await find()); } };"),
  );
  // As wrangler bundles: under the workerd condition, with a .wasm file left as a module of its own.
  await esbuild.build({
    absWorkingDir: folder,
    entryPoints: ['edge.js'],
    outdir: 'edge',
    bundle: true,
    format: 'esm',
    conditions: ['workerd'],
    loader: { '.wasm': 'copy' },
    assetNames: '[name]',
  });
  write(
    'edge/config.capnp',
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = (
      modules = [(name = "edge.js", esModule = embed "edge.js"), (name = "islets.wasm", wasm = embed "islets.wasm")],
      compatibilityDate = "2025-01-01"))]);`,
  );
  const { status, stdout, stderr } = runTool('workerd', 'test edge/config.capnp');
  expect(stdout + stderr).toContain(`answer ${ANSWER}`);
  expect(status).toBe(0);
});
