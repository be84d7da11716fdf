// Starts the WebAssembly module, and stands in for the addon in the tests that reach past the wrappers.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { init, startedCore } from '../../lib/web/web-host.js';
import { ROOT } from '../support/project.js';

await init({ module: readFileSync(join(ROOT, 'dist/web/islets.wasm')) });

export const addon = {
  configure: (kernel) => startedCore().useKernel(kernel),
  jobs: new Proxy(
    {},
    { get: (_, name) => ({ run: (_threads, ...args) => startedCore().run({ name, args }) }) },
  ),
};
