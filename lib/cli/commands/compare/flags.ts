import type { Command } from 'commander';
import { checked, examples } from '../../flags/group.js';
import { refuseTogether, requireWith } from '../../flags/rules.js';
import * as values from '../../flags/values.js';
import { type ConnectivityFlags, connectivityFlag, type InputFlags, inputFlags } from '../../input/flags.js';
import { type FormatFlags, formatFlags, OUTPUTS_HEADING, type OverlayFlags } from '../../output/flags.js';

export interface CompareFlags extends InputFlags, ConnectivityFlags, FormatFlags, OverlayFlags {
  minIou?: number;
  join?: 'id' | 'equal' | 'foreground';
  minArea?: number;
  image?: string;
}

export function addCompare(
  program: Command,
  act: (truth: string, found: string, flags: CompareFlags) => Promise<void>,
): void {
  const command = program
    .command('compare')
    .description('score found objects against the true ones')
    .argument('<truth>', 'a label image or a mask, or a folder of them')
    .argument('<found>', 'the same; files in folders are paired by name')
    .optionsGroup('Objects:')
    .option(
      '--join <how>',
      'an object is an id (default), a connected patch of equal values, or of foreground (default for a mask)',
      values.oneOf(['id', 'equal', 'foreground']),
    );
  connectivityFlag()(command)
    .option('--min-area <n>', 'leave out objects of fewer than n pixels, on both sides', values.integer())
    .option(
      '--min-iou <share>',
      'the overlap over the union that makes a match (default: 0.5)',
      values.number(0, 1),
    );
  formatFlags(command)
    .optionsGroup(OUTPUTS_HEADING.replace("input's", "truth's"))
    .option(
      '--overlay <file>',
      'the errors: matched in green, missed in blue, spurious in red',
      values.imagePath,
    )
    .option('--image <file>', 'the picture to draw them over (default: black)', values.path)
    .option(
      '--slice <z>',
      "the overlay's slice of a volume (default: all, or in a PNG the middle)",
      values.integer(),
    );
  checked<CompareFlags>(inputFlags(command), (flags) => {
    requireWith(flags, ['image', 'slice'], ['overlay']);
    if (flags.join === 'id') refuseTogether(flags, ['connectivity'], ['join'], 'an id need not be connected');
  }).action(act);
  examples(command, [
    'islets compare truth.png found.png --overlay errors.png --image cells.png',
    'islets compare masks/ predictions/ --min-iou 0.75 --csv',
  ]);
}
