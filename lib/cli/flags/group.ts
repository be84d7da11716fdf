import type { Command } from 'commander';

/** Adds flags to a command. */
export type Group = (command: Command) => Command;

export function examples(command: Command, lines: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`);
}

/** Runs a check of how flags combine, before the command's action. */
export function checked<Flags>(command: Command, check: (flags: Flags) => void): Command {
  return command.hook('preAction', () => check(command.opts() as Flags));
}
