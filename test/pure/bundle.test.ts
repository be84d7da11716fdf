import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { ROOT } from '../support/project';

test('islets/pure bundles for a browser, and runs without Node', async () => {
  const { outputFiles, metafile } = await build({
    entryPoints: [join(ROOT, 'lib/pure/index.ts')],
    bundle: true,
    platform: 'browser',
    globalName: 'islets',
    metafile: true,
    write: false,
  });
  expect(Object.keys(metafile.inputs).filter((file) => /host\/|native|node_modules/.test(file))).toEqual([]);

  const program = `${outputFiles[0].text}
    const image = { data: Uint16Array.of(9, 1, 9, 9, 1, 1), width: 3, height: 2 };
    const result = islets.label(image, { criteria: islets.above(5) }).keepLargest();
    JSON.stringify([...result.get(1).pixels()]);`;
  expect(runInNewContext(program)).toBe('[0,3]');
});
