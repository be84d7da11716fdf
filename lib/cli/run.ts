import { Command, CommanderError } from 'commander';
import { SUBCOMMANDS } from './commands/index.js';
import { examples } from './flags/group.js';
import { UsageError } from './terminal/errors.js';
import type { Terminal } from './terminal/terminal.js';
import { printableLines } from './terminal/text.js';

const FAILURE = 1;
const MISUSE = 2;

function createProgram(terminal: Terminal, name: string, writeOut: (text: string) => void): Command {
  const { stderr } = terminal.streams;
  const program = new Command('islets')
    .description('Finds, measures and draws the connected components of pictures and volumes.')
    .version(require('../../package.json').version, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .exitOverride()
    .configureOutput({
      writeOut,
      writeErr: (text) => stderr.write(text),
      outputError: (text, write) => write(printableLines(text.replace(/^error:/, 'islets:'))),
    })
    .hook('preAction', (_, command) => {
      terminal.isQuiet = command.opts().quiet === true;
    });
  // Building the flags of the others would take as long as labelling a picture.
  const needed = Object.hasOwn(SUBCOMMANDS, name) ? [SUBCOMMANDS[name]] : Object.values(SUBCOMMANDS);
  for (const add of needed) add(program, terminal);
  // Set last, so that subcommands do not inherit it.
  program.showHelpAfterError('Try islets label FILE, islets count FILE, or islets --help');
  return examples(program, [
    'islets count coins.png --overlay found.png',
    'islets label masks/ --min-area 20 --csv > sizes.csv',
    'islets compare truth/ found/',
    'islets segment sauvola page.jpg -o ink.png',
    'islets persistence stars.png --longest 20 --diagram pairs.svg',
    'islets label --help',
  ]);
}

async function parseAndAct(args: string[], terminal: Terminal): Promise<void> {
  let help = '';
  const program = createProgram(terminal, args[0], (text) => {
    help += text;
  });
  await program.parseAsync(args, { from: 'user' }).catch((error) => {
    if (!(error instanceof CommanderError) || error.exitCode !== 0) throw error;
    return terminal.print(help);
  });
}

/** Runs a command line, and gives its exit status. */
export async function run(args: string[], terminal: Terminal): Promise<number> {
  try {
    await parseAndAct(args, terminal);
  } catch (error) {
    if (error instanceof CommanderError) return MISUSE;
    terminal.fail(error);
    if (error instanceof UsageError) return MISUSE;
  }
  return terminal.hasFailed ? FAILURE : 0;
}
