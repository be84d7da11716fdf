import type { Command } from 'commander';
import { loadModule } from '../../io/lazy.js';
import type { Terminal } from '../terminal/terminal.js';
import { addAnimate } from './animate/flags.js';
import { addCompare } from './compare/flags.js';
import { addCount } from './count/flags.js';
import { addLabel } from './label/flags.js';
import { addPersistence } from './persistence/flags.js';
import { addSegment } from './segment/flags.js';
import { addWorker } from './worker/flags.js';

type Adder = (program: Command, terminal: Terminal) => void;

/**
 * Joins the two halves of a subcommand. Its action is loaded only when it runs, so that help and mistakes in the
 * flags need no addon, and no subcommand waits for another's code.
 */
function subcommand<Arguments extends unknown[]>(
  add: (program: Command, act: (...args: Arguments) => Promise<void>) => void,
  load: () => Promise<{ action: (terminal: Terminal, ...args: NoInfer<Arguments>) => Promise<void> }>,
): Adder {
  return (program, terminal) => add(program, async (...args) => (await load()).action(terminal, ...args));
}

/** In the order of the help. */
export const SUBCOMMANDS: Record<string, Adder> = {
  count: subcommand(addCount, () => import('./count/action.js')),
  // `import()` would first start Node's other loader, which takes longer than labelling a picture.
  label: subcommand(addLabel, () =>
    loadModule(
      () => require('./label/action.js'),
      () => import('./label/action.js'),
    ),
  ),
  compare: subcommand(addCompare, () => import('./compare/action.js')),
  segment: subcommand(addSegment, () => import('./segment/action.js')),
  persistence: subcommand(addPersistence, () => import('./persistence/action.js')),
  animate: subcommand(addAnimate, () => import('./animate/action.js')),
  worker: subcommand(addWorker, () => import('./worker/action.js')),
};
