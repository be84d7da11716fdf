import type { Command } from 'commander';
import { checked, examples, type Group } from '../../flags/group.js';
import { requireWith } from '../../flags/rules.js';
import * as values from '../../flags/values.js';
import { type ConnectivityFlags, connectivityFlag, fileCommand, type InputFlags } from '../../input/flags.js';
import { type FormatFlags, formatFlags, OUTPUTS_HEADING } from '../../output/flags.js';

export interface PersistenceFlags extends InputFlags, ConnectivityFlags, FormatFlags {
  direction?: 'bright' | 'dark';
  dimension?: 0 | 1;
  minLifetime?: number;
  longest?: number;
  diagram?: string;
  landscape?: string;
  fractions?: number[];
  depths?: number[];
  title?: string;
}

const MAX_CURVES = 24;

const pairFlags: Group = (command) =>
  connectivityFlag()(command)
    .option(
      '--direction <which>',
      'follow bright (default) or dark regions',
      values.oneOf(['bright', 'dark']),
    )
    .option('--dimension <n>', '0 for components (default), 1 for their holes in 2D', values.oneOf([0, 1]))
    .option('--min-lifetime <d>', 'drop the pairs whose birth and death are closer than d', values.number(0))
    .option('--longest <k>', 'keep the k longest-lived', values.integer(1));

const plotFlags: Group = (command) => {
  const figurePath = values.pathEndingIn('.svg', '.png');
  const fraction = values.numberWhere('a number above 0 and below 1', (value) => value > 0 && value < 1);
  command
    .optionsGroup(OUTPUTS_HEADING)
    .option('--diagram <file>', 'death against birth, with convex peels: .svg or .png', figurePath)
    .option(
      '--fractions <list>',
      'the shares of pairs left in its peels (default: 0.99,0.95,0.9)',
      values.list(fraction, MAX_CURVES),
    )
    .option('--landscape <file>', 'the persistence landscape: .svg or .png', figurePath)
    .option('--depths <list>', 'its curves (default: 0,1,2,3,4)', values.list(values.integer(), MAX_CURVES))
    .option('--title <text>', "the plots' title (default: the file's name)");
  return checked<PersistenceFlags>(command, (flags) => {
    requireWith(flags, ['fractions'], ['diagram']);
    requireWith(flags, ['depths'], ['landscape']);
    requireWith(flags, ['title'], ['diagram', 'landscape']);
  });
};

export function addPersistence(
  program: Command,
  act: (files: string[], flags: PersistenceFlags) => Promise<void>,
): void {
  const summary = 'list when components appear and merge, over all thresholds';
  const command = fileCommand(program, 'persistence', summary, [pairFlags, formatFlags, plotFlags]);
  examples(command, [
    'islets persistence stars.png --longest 20',
    'islets persistence cells.tif --direction dark --csv --diagram pairs.svg --landscape tents.png',
  ]).action(act);
}
