import { expect, test } from 'vitest';
import { runNode, scratchProject } from '../support/project.js';

// The hook sees `import()`, and the cache sees `require`.
const PROGRAM = `
const hook = \`export function resolve(name, context, next) {
  if (/observablehq|linkedom/.test(name)) throw new Error('Asked for ' + name);
  return next(name, context);
}\`;
require('node:module').register('data:text/javascript,' + encodeURIComponent(hook));
const { writeImage } = require('islets/io');
const { colorizeAsync, overlay, plotPersistence } = require('islets/plot');
const image = { data: Uint8Array.of(0, 2, 1, 3), width: 4, height: 1 };
(async () => {
  await writeImage('colours.png', await colorizeAsync(image));
  await writeImage('overlay.png', overlay(image, image));
  console.log(Object.keys(require.cache).filter((file) => /observablehq|linkedom/.test(file)).length);
  await plotPersistence(require('islets').persistence(image)).catch((error) => console.log(error.message));
})();`;

test('pictures of labels are saved without the libraries that plots need', async () => {
  const { stdout, stderr } = await runNode(['-e', PROGRAM], { cwd: scratchProject() });
  expect(stdout, stderr).toMatch(/^0\n.*Asked for (@observablehq|linkedom)/);
});
