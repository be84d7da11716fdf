// Installs the dependencies if need be, then builds the addon and the TypeScript.
// Plain JavaScript, because it must run in a bare clone.
//   --tests  also builds the C++ tests
//   --web    builds the WebAssembly module in place of the addon
//   --quiet  prints the tools' output only if one fails
const { spawnSync } = require('node:child_process');
const { existsSync, statSync } = require('node:fs');
const { availableParallelism } = require('node:os');
const { join } = require('node:path');

const root = join(__dirname, '..');
const quiet = process.argv.includes('--quiet');
const forWeb = process.argv.includes('--web');
const withTests = process.argv.includes('--tests');

/** @param {string} command */
function run(command) {
  const stdio = quiet ? 'pipe' : 'inherit';
  const { status, stdout, stderr } = spawnSync(command, { cwd: root, shell: true, stdio, encoding: 'utf8' });
  if (status === 0) return;
  console.error(`${stdout ?? ''}${stderr ?? ''}\nFailed: ${command}`);
  console.error(
    `Building islets needs CMake 3.20 or later and ${forWeb ? 'emscripten' : 'a C++20 compiler'}.`,
  );
  process.exit(status ?? 1);
}

/** @param {string} path */
const modified = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

// The package's own install script would compile the addon a second time, through gyp.
if (modified('node_modules/.package-lock.json') < modified('package-lock.json'))
  run('npm ci --ignore-scripts');

run('node native/generate/index.cjs');
const folder = forWeb ? 'build-web' : 'build';
if (!existsSync(join(root, folder, 'CMakeCache.txt'))) {
  if (quiet) console.error('Compiling islets. This happens once, and takes a few minutes.');
  run(forWeb ? `emcmake cmake -B ${folder} -DCMAKE_BUILD_TYPE=Release` : 'npx cmake-js configure');
}
const targets = withTests ? 'islets core_test' : 'islets';
const jobs = process.env.CMAKE_BUILD_PARALLEL_LEVEL ?? availableParallelism();
run(`cmake --build ${folder} --config Release --parallel ${jobs} --target ${targets}`);
run('npx tsc');
run('node scripts/bundle-web.cjs');
