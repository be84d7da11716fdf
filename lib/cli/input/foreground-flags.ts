import { checked, type Group } from '../flags/group.js';
import { atMostOne, refuseTogether, requireWith } from '../flags/rules.js';
import * as values from '../flags/values.js';
import type { InputFlags } from './flags.js';

export interface ForegroundFlags extends Pick<InputFlags, 'channel'> {
  blur?: number;
  subtractBackground?: number;
  direction?: 'bright' | 'dark';
  open?: number;
  close?: number;
  ignoreAlpha?: true;
  above?: number;
  below?: number;
  between?: [number, number];
  otsu?: true;
  sauvola?: true;
  alpha?: true;
  invert?: true;
  sauvolaWindow?: number;
  sauvolaK?: number;
  sauvolaRange?: number;
}

export const sauvolaFlags: Group = (command) =>
  command
    .option(
      '--sauvola-window <n>',
      'an odd width, above that of the thickest stroke (default: 15)',
      values.numberWhere('an odd number of pixels', (side) => side % 2 === 1 && side < 2 ** 31),
    )
    .option('--sauvola-k <k>', 'raise it to lose faint marks (default: 0.2)', values.number())
    .option(
      '--sauvola-range <r>',
      "the deviation of full contrast (default: half the type's range, or 1 for floats)",
      values.positive,
    );

export const invertFlag: Group = (command) => command.option('--invert', 'swap foreground and background');

export const directionFlag =
  (description: string): Group =>
  (command) =>
    command.option('--direction <which>', description, values.oneOf(['bright', 'dark']));

const filterFlags: Group = (command) => {
  command
    .optionsGroup('Before the threshold (sizes in pixels, or in the units of a calibrated file):')
    .option('--blur <sigma>', 'smooth away noise', values.positive)
    .option(
      '--subtract-background <r>',
      'level uneven light; objects narrower than 2r stay',
      values.positive,
    );
  return directionFlag('whether those objects are bright or dark (default: worked out)')(command);
};

const morphologyFlags: Group = (command) =>
  command
    .optionsGroup('After the threshold, in this order:')
    .option('--open <r>', 'remove specks and threads thinner than a disc of radius r', values.positive)
    .option('--close <r>', 'bridge cracks and gaps thinner than that', values.positive);

export const foregroundFlags: Group = (command) => {
  filterFlags(command)
    .optionsGroup('Foreground (default: chosen from the image, and told on stderr):')
    .option('--above <n>', 'values greater than n', values.number())
    .option('--below <n>', 'values less than n', values.number())
    .option('--between <a,b>', 'values from a to b', values.interval())
    .option('--otsu', "the bright class of Otsu's threshold")
    .option('--sauvola', 'dark marks on an unevenly lit page')
    .option('--alpha', 'pixels that are not fully transparent')
    .option('--ignore-alpha', 'let transparent pixels count by their hidden colour');
  for (const group of [invertFlag, sauvolaFlags, morphologyFlags]) group(command);
  return checked<ForegroundFlags>(command, (flags) => {
    atMostOne(
      flags,
      ['above', 'below', 'between', 'otsu', 'sauvola', 'alpha'],
      'each chooses the foreground',
    );
    refuseTogether(flags, ['alpha'], ['channel'], 'each chooses the channel');
    refuseTogether(
      flags,
      ['alpha'],
      ['ignoreAlpha', 'blur', 'subtractBackground'],
      'that works on the colours',
    );
    refuseTogether(flags, ['sauvola'], ['subtractBackground'], 'each levels the light');
    requireWith(flags, ['direction'], ['subtractBackground']);
    requireWith(flags, ['sauvolaWindow', 'sauvolaK', 'sauvolaRange'], ['sauvola']);
  });
};
