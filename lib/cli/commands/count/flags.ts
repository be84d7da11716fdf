import type { Command } from 'commander';
import { checked, examples, type Group } from '../../flags/group.js';
import { refuseTogether } from '../../flags/rules.js';
import * as values from '../../flags/values.js';
import { fileCommand, type InputFlags } from '../../input/flags.js';
import { directionFlag } from '../../input/foreground-flags.js';
import { type ComponentFlags, componentFlags } from '../../output/component-flags.js';
import { PRINTING_HEADING } from '../../output/flags.js';

export interface CountFlags extends InputFlags, ComponentFlags {
  color?: true;
  direction?: 'bright' | 'dark';
  diameter?: number;
  minContrast?: number;
  split: boolean;
  each?: true;
}

const detectionFlags: Group = (command) =>
  directionFlag('whether the objects are bright or dark')(
    command.optionsGroup('Objects (default: worked out from the image, and told on stderr):'),
  )
    .option('--color', "look at each pixel's distance from the colour of the ground")
    .option(
      '--diameter <d>',
      'their usual width, in pixels or the units of a calibrated file',
      values.positive,
    )
    .option('--min-contrast <c>', 'how far they must stand out from their ground', values.number(0))
    .option('--no-split', 'leave clumps whole');

const eachFlag: Group = (command) =>
  checked<CountFlags>(
    command
      .optionsGroup(PRINTING_HEADING)
      .option('--each', 'a row for each object, as in islets label, and not for each file'),
    (flags) => {
      refuseTogether(flags, ['each'], ['json', 'geojson', 'svg', 'coco'], 'that lists the objects anyway');
      refuseTogether(flags, ['color'], ['channel'], 'each says what to look at');
    },
  );

export function addCount(program: Command, act: (files: string[], flags: CountFlags) => Promise<void>): void {
  const summary = 'count cells, grains, coins and other compact objects, with no tuning';
  const command = fileCommand(program, 'count', summary, [detectionFlags, componentFlags(), eachFlag]);
  examples(command, [
    'islets count coins.png --overlay found.png --numbers',
    'islets count plates/ --clear-border --csv > counts.csv',
    "islets count nuclei.tif --channel 0 -p equivalentDiameter,mean --labels 'out/{name}.tif'",
  ]).action(act);
}
