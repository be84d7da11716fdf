// The groups of flags that several subcommands have.
import type { Command } from 'commander';
import type { Channel } from '../../image/criteria.js';
import type { Shape } from '../../image/image.js';
import { SAMPLE_TYPES, type SampleType } from '../../image/pixel-array.js';
import type { GridConnectivity } from '../../label/grid-connectivity.js';
import { PROPERTY_NAMES, type PropertyName } from '../../measure/property-names.js';
import { atMostOne, refuseTogether, requireWith } from './rules.js';
import * as values from './values.js';

/** Adds flags to a command. */
export type Group = (command: Command) => Command;

export function examples(command: Command, lines: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`);
}

/** Runs a check of how flags combine, before the command's action. */
export function checked<Flags>(command: Command, check: (flags: Flags) => void): Command {
  return command.hook('preAction', () => check(command.opts() as Flags));
}

export interface InputFlags {
  raw?: Shape;
  rawType?: SampleType;
  rawChannels?: number;
  rawBigEndian?: true;
  paletteIndices?: true;
  volume?: true;
  maxPixels?: number;
}

/** A subcommand that takes files, with the flags of its groups and those for reading. */
export function fileCommand(parent: Command, name: string, description: string, groups: Group[]): Command {
  const command = parent
    .command(name)
    .description(description)
    .argument('<files...>', 'pictures, volumes, folders of them, or - for stdin');
  for (const group of groups) group(command);
  command
    .optionsGroup('Input:')
    .option('--raw <size>', 'read samples with no header: WxH, or WxHxD for a volume', values.size)
    .option('--raw-type <type>', `${SAMPLE_TYPES.join(', ')} (default: uint8)`, values.oneOf(SAMPLE_TYPES))
    .option('--raw-channels <n>', 'samples in a pixel (default: 1)', values.integer(1, 4))
    .option('--raw-big-endian', 'samples have their highest byte first')
    .option('--palette-indices', "read a palette's indices in place of its colours")
    .option('--volume', 'read a 3-axis .npy, or the channel pages of a TIFF, as a volume')
    .option('--max-pixels <n>', 'refuse larger images (default: 2^30)', values.integer(1, 2 ** 31 - 1))
    .optionsGroup('Options:')
    .option('-q, --quiet', 'print no notes and no progress');
  return checked<InputFlags>(command, (flags) => {
    requireWith(flags, ['rawType', 'rawChannels', 'rawBigEndian'], ['raw']);
    refuseTogether(
      flags,
      ['raw'],
      ['paletteIndices', 'volume'],
      'raw samples are described by the --raw flags alone',
    );
  });
}

export interface ChannelFlags {
  channel?: Channel;
}

const COLOURS = ['red', 'green', 'blue'];

function parseChannel(text: string): Channel {
  if (COLOURS.includes(text)) return COLOURS.indexOf(text);
  return values.oneOf([...COLOURS, 'alpha', 'mean', 'luma', 0, 1, 2, 3])(text) as Channel;
}

export const channelFlag: Group = (command) =>
  command.option(
    '--channel <name>',
    'look at red, green, blue, alpha, mean, luma (default) or 0 to 3',
    parseChannel,
  );

export interface ConnectivityFlags {
  connectivity?: GridConnectivity;
}

export function connectivityFlag(byDefault = '8, or 26'): Group {
  const description = `neighbours: 4 or 8; in a volume 6, 18 or 26 (default: ${byDefault})`;
  return (command) => command.option('-c, --connectivity <n>', description, values.oneOf([4, 8, 6, 18, 26]));
}

export const prominenceFlag: Group = (command) =>
  command.option(
    '--min-prominence <r>',
    "split only where a part's radius exceeds its neck's by r (default: a pixel)",
    values.number(0),
  );

export interface ForegroundFlags extends ChannelFlags {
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
      values.numberWhere('a number above 0', (range) => range > 0),
    );

export const invertFlag: Group = (command) => command.option('--invert', 'swap foreground and background');

export const foregroundFlags: Group = (command) => {
  command
    .optionsGroup('Foreground (default: chosen from the image, and told on stderr):')
    .option('--above <n>', 'values greater than n', values.number())
    .option('--below <n>', 'values less than n', values.number())
    .option('--between <a,b>', 'values from a to b', values.interval())
    .option('--otsu', "the bright class of Otsu's threshold")
    .option('--sauvola', 'dark marks on an unevenly lit page')
    .option('--alpha', 'pixels that are not fully transparent');
  for (const group of [invertFlag, channelFlag, sauvolaFlags]) group(command);
  return checked<ForegroundFlags>(command, (flags) => {
    atMostOne(
      flags,
      ['above', 'below', 'between', 'otsu', 'sauvola', 'alpha'],
      'each chooses the foreground',
    );
    refuseTogether(flags, ['alpha'], ['channel'], 'each chooses the channel');
    requireWith(flags, ['sauvolaWindow', 'sauvolaK', 'sauvolaRange'], ['sauvola']);
  });
};

export interface FormatFlags {
  json?: true;
  csv?: true;
  geojson?: true;
}

export const formatFlags: Group = (command) => {
  command
    .optionsGroup('Printing (default: a table):')
    .option('--json', 'a line of JSON for each file')
    .option('--csv', 'one CSV table for all files');
  return checked<FormatFlags>(command, (flags) =>
    atMostOne(flags, ['json', 'csv', 'geojson'], 'stdout takes one format'),
  );
};

export const OUTPUTS_HEADING = "Files to write ({name} and {dir} stand for the input's):";

export interface OverlayFlags {
  overlay?: string;
  slice?: number;
}

export const overlayFlags: Group = (command) => {
  command
    .option('--overlay <file>', 'the result in colour, over the image', values.imagePath)
    .option(
      '--slice <z>',
      "the overlay's slice of a volume (default: all, or in a PNG the middle)",
      values.integer(),
    );
  return checked<OverlayFlags>(command, (flags) => requireWith(flags, ['slice'], ['overlay']));
};

export interface ComponentFlags extends FormatFlags, OverlayFlags, ChannelFlags {
  clearBorder?: true;
  minArea?: number;
  largest?: number;
  sortBySize?: true;
  properties?: (PropertyName | 'all')[];
  simplify?: number;
  labels?: string;
  numbers?: true;
  crops?: string;
}

/** What to do with components, however they were found. */
export const componentFlags: Group = (command) => {
  const property = values.oneOf([...PROPERTY_NAMES, 'all']);
  command
    .optionsGroup('Selection, in this order:')
    .option('--clear-border', 'drop the components that touch the border')
    .option('--min-area <n>', 'drop those of fewer than n pixels', values.integer())
    .option('--largest <k>', 'keep the k largest', values.integer(1))
    .option('--sort-by-size', 'number them from the largest');
  formatFlags(command)
    .option('--geojson', 'one GeoJSON collection of outlines, in pixels')
    .option('--simplify <d>', 'let outlines stray by d pixels, for fewer vertices', values.number(0))
    .option(
      '-p, --properties <names>',
      `add columns: all, or some of ${PROPERTY_NAMES.join(', ')}`,
      (text, earlier: string[] = []) => [...earlier, ...values.list(property)(text)],
    )
    .optionsGroup(OUTPUTS_HEADING)
    .option('--labels <file>', 'the label image: .png, .tif, .npy, .nii or .nii.gz', values.imagePath);
  overlayFlags(command)
    .option('--numbers', 'write the labels on the overlay')
    .option('--crops <dir>', "each component's box, as {name}-{label}.png or .tif", values.path);
  return checked<ComponentFlags>(command, (flags) => {
    requireWith(flags, ['simplify'], ['geojson']);
    requireWith(flags, ['numbers'], ['overlay']);
  });
};
