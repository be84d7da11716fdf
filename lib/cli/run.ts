import { Command, CommanderError } from 'commander';
import { UsageError } from './errors.js';
import { addLabel } from './flags/label.js';
import { addSegment } from './flags/segment.js';
import { examples } from './flags/shared.js';
import { addAnimate, addPersistence } from './flags/topology.js';
import type { Terminal } from './terminal.js';
import { printableLines } from './text.js';

const FAILURE = 1;
const MISUSE = 2;

// flags/ only describes the subcommands. Each loads its own code, and with it the addon, when it runs.
function createProgram(terminal: Terminal): Command {
  const { stdout, stderr } = terminal.streams;
  const program = new Command('islets')
    .description('Finds, measures and draws the connected components of pictures and volumes.')
    .version(require('../../package.json').version, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .exitOverride()
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
      outputError: (text, write) => write(printableLines(text.replace(/^error:/, 'islets:'))),
    })
    .hook('preAction', (_, command) => {
      terminal.isQuiet = command.opts().quiet === true;
    });
  for (const add of [addLabel, addSegment, addPersistence, addAnimate]) add(program, terminal);
  // Set last, so that subcommands do not inherit it.
  program.showHelpAfterError('Try islets label FILE, or islets --help');
  return examples(program, [
    'islets label coins.png --overlay found.png',
    'islets label scans/ --min-area 20 --csv > sizes.csv',
    'islets segment sauvola page.jpg -o ink.png',
    'islets persistence stars.png --longest 20 --diagram pairs.svg',
    'islets label --help',
  ]);
}

/** Runs a command line, and gives its exit status. */
export async function run(args: string[], terminal: Terminal): Promise<number> {
  try {
    await createProgram(terminal).parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : MISUSE;
    terminal.fail(error);
    if (error instanceof UsageError) return MISUSE;
  }
  return terminal.hasFailed ? FAILURE : 0;
}
