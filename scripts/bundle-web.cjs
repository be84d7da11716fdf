// Bundles lib/ into the ES modules of islets/web, around the module that "npm run build:web" left in build-web/.
// Without that module they still exist, so that importing them says what is missing.
const { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const { deflateSync } = require('node:zlib');
const { build } = require('esbuild');

const root = join(__dirname, '..');
const wasm = join(root, 'build-web/islets.wasm');
const out = join(root, 'dist/web');
const isBuilt = existsSync(wasm);

const ADVICE =
  'This copy of islets was built without its WebAssembly module. Install a released tarball or, in a checkout with emscripten, run "npm run build:web"';
const NOT_BUILT = `throw Object.assign(new Error(${JSON.stringify(ADVICE)}), { code: 'ERR_ISLETS_LOAD_FAILED' });
export function builtInModule() {}`;
// workerd compiles no WebAssembly at run time: it must be imported.
const IMPORTED = `import module from './islets.wasm';
export const builtInModule = async () => module;`;

/**
 * @param {string} file
 * @param {string | undefined} moduleSource What stands in for lib/web/built-in-module.ts.
 */
function bundle(file, moduleSource) {
  /** @type {import('esbuild').Plugin} */
  const substitutes = {
    name: 'substitutes',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /\/node-host\.js$/ }, () => ({ path: join(root, 'lib/web/web-host.ts') }));
      onLoad({ filter: /built-in-module\.ts$/ }, () =>
        moduleSource ? { contents: moduleSource } : undefined,
      );
    },
  };
  const deflated = moduleSource ? '' : deflateSync(readFileSync(wasm), { level: 9 }).toString('base64');
  return build({
    absWorkingDir: root,
    entryPoints: ['lib/web/index.ts'],
    outfile: join(out, file),
    bundle: true,
    format: 'esm',
    target: 'es2022',
    minifySyntax: true,
    minifyWhitespace: true,
    external: [`./${basename(wasm)}`],
    define: { DEFLATED_MODULE: JSON.stringify(deflated) },
    plugins: [substitutes],
  });
}

mkdirSync(out, { recursive: true });
writeFileSync(join(out, 'index.d.mts'), "export * from './index.js';\n");
if (isBuilt) copyFileSync(wasm, join(out, basename(wasm)));
Promise.all([
  bundle('index.mjs', isBuilt ? undefined : NOT_BUILT),
  bundle('workerd.mjs', isBuilt ? IMPORTED : NOT_BUILT),
]).catch(() => {
  process.exitCode = 1;
});
