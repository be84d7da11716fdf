import { cpSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { ROOT, runNode, scratchProject } from '../support/project.js';

const PROGRAM = `
  import { label } from 'islets';
  console.log(label({ data: Uint8Array.of(1, 0, 1), width: 3, height: 1 }).count);
`;

async function runBundled(format, external) {
  const folder = scratchProject();
  const outfile = join(folder, 'out', 'app', format === 'esm' ? 'main.mjs' : 'main.cjs');
  const stdin = { contents: PROGRAM, resolveDir: folder };
  await build({ stdin, outfile, format, external, bundle: true, platform: 'node', logLevel: 'silent' });
  return runNode([outfile]);
}

const runWith = (env, code) => runNode(['-p', code], { env: { ...process.env, ...env } });

describe("require('islets')", () => {
  test('loads nothing but its own core, the addon and its loader', async () => {
    const { stdout } = await runWith({}, "require('islets'), JSON.stringify(Object.keys(require.cache))");
    const files = JSON.parse(stdout).map((file) => relative(ROOT, file).replaceAll('\\', '/'));
    const expected =
      /^dist\/(?!io\/|plot\/|cli\/)|node_modules\/node-gyp-build\/|^package\.json$|islets[\w.]*\.node$/;
    expect(files.filter((file) => !expected.test(file))).toEqual([]);
    expect(files.filter((file) => file.endsWith('.node'))).toHaveLength(1);
  });

  test('works again after the module cache is cleared', async () => {
    const code = `
      const count = () => require('islets').labelAsync({ data: Uint8Array.of(1), width: 1, height: 1 });
      const first = count();
      for (const file in require.cache) delete require.cache[file];
      Promise.all([first, count()]).then((results) => console.log(results.map(({ count }) => count).join()));
    `;
    expect(await runNode(['-e', code])).toMatchObject({ status: 0, stdout: '1,1\n' });
  });

  test('names the platform and the fix when there is no binary', async () => {
    const cwd = scratchProject();
    const copy = join(cwd, 'node_modules', 'islets');
    rmSync(copy);
    mkdirSync(join(copy, 'node_modules'), { recursive: true });
    for (const path of ['package.json', 'dist'])
      cpSync(join(ROOT, path), join(copy, path), { recursive: true });
    const loader = join('node_modules', 'node-gyp-build');
    symlinkSync(join(ROOT, loader), join(copy, loader), 'junction');
    writeFileSync(join(cwd, 'main.mjs'), PROGRAM);
    const { stderr } = await runNode(['main.mjs'], { cwd });
    for (const part of [
      'ERR_ISLETS_LOAD_FAILED',
      `${process.platform}-${process.arch}`,
      'npm rebuild islets',
    ]) {
      expect(stderr).toContain(part);
    }
  });

  test('obeys ISLETS_THREADS and ISLETS_KERNEL', async () => {
    const env = { ISLETS_THREADS: '7', ISLETS_KERNEL: 'portable' };
    const { stdout } = await runWith(env, "JSON.stringify(require('islets').runtime())");
    expect(JSON.parse(stdout)).toMatchObject({ threads: 7, kernel: 'portable' });
  });

  test.each([
    ['ISLETS_THREADS', '0'],
    ['ISLETS_THREADS', 'many'],
    ['ISLETS_KERNEL', 'mmx'],
  ])('refuses %s=%s', async (name, value) => {
    const { stderr } = await runWith({ [name]: value }, "require('islets')");
    expect(stderr).toContain(`Expected ${name} to be`);
  });
});

describe.each(['cjs', 'esm'])('an esbuild bundle in %s format', (format) => {
  test('works with islets marked external', async () => {
    expect(await runBundled(format, ['islets'])).toMatchObject({ status: 0, stdout: '2\n' });
  });

  test('otherwise says to mark it so', async () => {
    const { stderr } = await runBundled(format, []);
    expect(stderr).toMatch(
      /^Error: islets could not load.*^- If you use a bundler, mark islets as external/ms,
    );
  });
});
