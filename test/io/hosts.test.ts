// The built package, in processes that forbid something.
import { mkdirSync, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, runNode } from '../support/project.js';
import { png } from './fixtures.js';
import { scratchFolder } from './support.js';

const PICTURE = png({ width: 2, height: 1, rows: [[5, 6]] });
const LOAD = `const { readImage, writeImage } = require(${JSON.stringify(join(ROOT, 'dist/io'))});`;

test('files are read and written where import() is refused, as under Jest, and a PNG loads no decoder', async () => {
  const path = scratchFolder();
  writeFileSync(path('a.png'), PICTURE);
  const script = `
    const { prototype } = require('node:module');
    const compile = prototype._compile;
    prototype._compile = function (code, ...rest) {
      return compile.call(this, code.replace(/\\bimport\\(/g, 'refusedImport('), ...rest);
    };
    ${LOAD}
    (async () => {
      const image = await readImage('a.png');
      console.log(Object.keys(require.cache).filter((file) => /decoders|tiff|axes|encode|yauzl|sax/.test(file)));
      for (const name of ['b.png', 'b.tif', 'b.npy']) {
        await writeImage(name, image);
        console.log((await readImage(name)).data.join());
      }
    })();`;
  expect(await runNode(['-e', script], { cwd: path() })).toEqual({
    status: 0,
    stdout: '[]\n5,6\n5,6\n5,6\n',
    stderr: '',
  });
});

test("Node's permission model need allow only the input file and the output folder", async () => {
  const folder = realpathSync(scratchFolder()());
  const [input, output] = ['a.png', 'out'].map((name) => join(folder, name));
  writeFileSync(input, PICTURE);
  mkdirSync(output);
  const readable = [
    join(ROOT, '*'),
    join(realpathSync(join(ROOT, 'node_modules')), '*'),
    '/etc/*',
    input,
    output,
  ];
  const flags = [
    process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission',
    '--allow-addons',
    '--no-warnings',
    ...readable.map((path) => `--allow-fs-read=${path}`),
    `--allow-fs-write=${output}`,
  ];
  const script = `${LOAD}
    readImage(process.argv[1]).then(async (image) => {
      await writeImage(process.argv[2] + '/b.tif', image);
      await writeImage(process.argv[2] + '/../elsewhere.tif', image).catch(({ code }) => console.log(code));
    });`;
  const result = await runNode([...flags, '-e', script, input, output]);
  expect(result).toEqual({ status: 0, stdout: 'ERR_ISLETS_FILE_ACCESS\n', stderr: '' });
  expect(readdirSync(output)).toEqual(['b.tif']);
});
