// The process that main.ts starts for one suite. Its arguments are the suite's name, and the settings as JSON.
import type { Suite } from './suite.js';

const [name, settings] = process.argv.slice(2);
const { run }: { run: Suite } = require(`../suites/${name}.ts`);

run(JSON.parse(settings)).catch((error) => {
  console.error(error);
  process.exit(1);
});
