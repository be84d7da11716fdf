import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Settings } from './support/suite.js';

const LABELLING_SUITES: Record<string, string> = {
  targets: 'each speed target, and whether it is met',
  peers: 'every contender on every image, and a chart',
  inputs: 'wide samples, colours, label maps, gaps and tiny images, against byte masks',
  ladder: 'from hash maps to the threaded engine, in C++: time and peak memory',
  sweep: 'noise of every density at three grains, and a chart',
  sizes: 'time a pixel from 32² to 8192²',
  patterns: 'spiral, comb and staircase at three sizes',
  scratch: 'working memory a pixel',
  resources: 'memory held after bursts, peak memory of many components, and the time to abort',
  stream: 'more than 2³² pixels through ComponentScanner',
};
const DEFAULT_SUITES = Object.keys(LABELLING_SUITES);
const OTHER_SUITES = readdirSync(join(__dirname, 'suites'))
  .map((file) => basename(file, '.ts'))
  .filter((name) => !DEFAULT_SUITES.includes(name));
const ALL_SUITES = [...DEFAULT_SUITES, ...OTHER_SUITES];

const HELP = `Usage: npm run bench -- [options] [suite... | all]

Options:
  --corpus DIR  Use the images that scripts/make_corpus.py wrote there, in place of generated ones
  --nuclei DIR  Score detectObjects on the micrographs there
  --quick       Small cases, once each: shows that a suite runs, and is no use for figures
  --charts DIR  Write the charts there, in place of output/
  --help        Show this

Labelling suites, which run when none is named:
${DEFAULT_SUITES.map((name) => `  ${name.padEnd(14)}${LABELLING_SUITES[name]}`).join('\n')}

Other suites:
  ${OTHER_SUITES.join(', ')}`;

function readCommandLine(): { help: boolean; suites: string[]; settings: Settings } {
  const { values, positionals } = parseArgs({
    options: {
      corpus: { type: 'string' },
      nuclei: { type: 'string' },
      quick: { type: 'boolean', default: false },
      charts: { type: 'string' },
      help: { type: 'boolean', short: 'h', default: false },
    },
    allowPositionals: true,
  });
  const { help, ...settings } = values;
  const named = positionals.flatMap((name) => (name === 'all' ? ALL_SUITES : name));
  const unknown = named.find((name) => !ALL_SUITES.includes(name));
  if (unknown !== undefined) throw new Error(`No suite is called "${unknown}"`);
  if (settings.corpus !== undefined && !existsSync(join(settings.corpus, 'manifest.json'))) {
    throw new Error(`${settings.corpus} has no manifest.json. scripts/make_corpus.py makes a corpus`);
  }
  return { help, suites: named.length > 0 ? [...new Set(named)] : DEFAULT_SUITES, settings };
}

function describeRun({ corpus, quick }: Settings): void {
  const islets: typeof import('../lib/index.js') = require('../dist');
  const { kernel, threads } = islets.runtime();
  const system = `${process.platform}-${process.arch}, Node ${process.version}`;
  console.log(`${cpus()[0]?.model ?? 'Unknown CPU'}; ${system}; ${kernel} kernel, ${threads} threads.`);
  if (!corpus) console.log('Generated images stand in for the corpus, on which the targets are set.');
  if (quick) console.log('This is a quick run: its figures mean nothing.');
}

/** A process for each suite, so that none inherits the heap or the compiled code of another. */
function runSuite(name: string, settings: Settings): boolean {
  console.log(`\n## ${name}`);
  const start = performance.now();
  const args = [...process.execArgv, join(__dirname, 'support/run-suite.ts'), name, JSON.stringify(settings)];
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' });
  console.log(`\n${name} took ${Math.round((performance.now() - start) / 1000)} s.`);
  return status === 0;
}

try {
  const { help, suites, settings } = readCommandLine();
  if (help) {
    console.log(HELP);
  } else {
    describeRun(settings);
    const failed = suites.filter((name) => !runSuite(name, settings));
    if (failed.length > 0) {
      console.error(`\nFailed: ${failed.join(', ')}`);
      process.exitCode = 1;
    }
  }
} catch (error) {
  console.error(`${(error as Error).message}\nSee: npm run bench -- --help`);
  process.exitCode = 2;
}
