import type { Command } from 'commander';
import { examples, type Group } from '../../flags/group.js';
import * as values from '../../flags/values.js';
import { fileCommand, type InputFlags } from '../../input/flags.js';
import { OUTPUTS_HEADING } from '../../output/flags.js';

export interface AnimateFlags extends InputFlags {
  output: string;
  steps?: number;
  delay?: number;
  slice?: number;
}

const frameFlags: Group = (command) =>
  command
    .option('--steps <n>', 'how many frames (default: 100)', values.integer(2, 65_536))
    .option('--delay <ms>', 'how long each frame shows (default: 50)', values.integer(1, 65_535))
    .option('--slice <z>', 'the slice of a volume (default: the middle)', values.integer())
    .optionsGroup(OUTPUTS_HEADING)
    .requiredOption(
      '-o, --output <file>',
      'the animation: .png or .apng',
      values.pathEndingIn('.png', '.apng'),
    );

export function addAnimate(
  program: Command,
  act: (files: string[], flags: AnimateFlags) => Promise<void>,
): void {
  const command = fileCommand(program, 'animate', 'make an animated PNG of a rising threshold', [frameFlags]);
  examples(command, ['islets animate coins.png --steps 50 -o rising.png']).action(act);
}
