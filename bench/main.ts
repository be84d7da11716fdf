import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Suite } from './support/suite.js';

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { corpus: { type: 'string' }, quick: { type: 'boolean', default: false } },
    allowPositionals: true,
  });
  const all = readdirSync(join(__dirname, 'suites')).map((file) => basename(file, '.ts'));
  for (const name of positionals.length > 0 ? positionals : all) {
    const { run }: { run: Suite } = require(`./suites/${name}.ts`);
    await run(values);
  }
}

main();
