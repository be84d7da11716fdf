// Turns each declaration, native/jobs/TABLE.cjs, into native/jobs/generated/TABLE.h and lib/TOPIC/TABLE.jobs.ts.
// Both compilers then check their side against it. Every build runs this first.
const { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { basename, dirname, join } = require('node:path');
const { cppHeader, cppTableList } = require('./cpp.cjs');
const { typeScriptModule } = require('./typescript.cjs');

const root = join(__dirname, '../..');
const declarations = join(root, 'native/jobs');

/**
 * An unchanged file keeps its time, so that nothing is compiled again.
 * @param {string} path
 * @param {string} source
 * @param {string} code
 */
function write(path, source, code) {
  const text = `// Generated from native/jobs/${source}. Do not edit.\n${code}`;
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

const files = readdirSync(declarations).filter((file) => file.endsWith('.cjs'));
const names = files.map((file) => basename(file, '.cjs')).sort();
for (const name of names) {
  /** @type {import('./kinds.cjs').Table} */
  const table = require(join(declarations, `${name}.cjs`));
  write(join(declarations, 'generated', `${name}.h`), `${name}.cjs`, cppHeader(name, table));
  // An installed package has its TypeScript compiled already.
  const folder = join(root, 'lib', table.topic);
  if (existsSync(folder)) write(join(folder, `${name}.jobs.ts`), `${name}.cjs`, typeScriptModule(table));
}
write(join(declarations, 'generated/tables.h'), '*.cjs', cppTableList(names));
