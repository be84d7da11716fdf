// The flags that say how to read an image, and which of its channels and neighbours count.
import type { Command } from 'commander';
import type { Channel } from '../../image/criteria.js';
import type { Shape } from '../../image/image.js';
import { SAMPLE_TYPES, type SampleType } from '../../image/pixel-array.js';
import type { GridConnectivity } from '../../label/grid-connectivity.js';
import { checked, type Group } from '../flags/group.js';
import { refuseTogether, requireWith } from '../flags/rules.js';
import * as values from '../flags/values.js';

export interface InputFlags {
  channel?: Channel;
  time?: number;
  level?: number;
  series?: number | string;
  asDisplayed?: true;
  ignoreNodata?: true;
  raw?: Shape;
  rawType?: SampleType;
  rawChannels?: number;
  rawBigEndian?: true;
  paletteIndices?: true;
  volume?: true;
  maxPixels?: number;
}

const COLOURS = ['red', 'green', 'blue'];

export function parseChannel(text: string): Channel {
  if (COLOURS.includes(text)) return COLOURS.indexOf(text);
  if (text === 'alpha' || text === 'mean' || text === 'luma') return text;
  return /^\d+$/.test(text)
    ? values.integer()(text)
    : values.refuse('red, green, blue, alpha, mean, luma or an index');
}

function parseSeries(text: string): number | string {
  if (/^[-+.\d\s]*$/.test(text)) return values.integer()(text);
  return text;
}

export const inputFlags: Group = (command) => {
  command
    .optionsGroup('Input:')
    .option(
      '--channel <name>',
      'look at red, green, blue, alpha, mean, luma (default), or a channel or band, from 0',
      parseChannel,
    )
    .option('--time <n>', 'the moment of a time series, from 0', values.integer())
    .option('--series <n>', 'the image of a file or batch of several, from 0 or by name', parseSeries)
    .option('--level <n>', 'the level of an OME-Zarr, from 0 for the largest (default)', values.integer())
    .option('--raw <size>', 'read samples with no header: WxH, or WxHxD for a volume', values.size)
    .option('--raw-type <type>', `${SAMPLE_TYPES.join(', ')} (default: uint8)`, values.oneOf(SAMPLE_TYPES))
    .option('--raw-channels <n>', 'samples in a pixel (default: 1)', values.integer(1, 4))
    .option('--raw-big-endian', 'samples have their highest byte first')
    .option('--palette-indices', "read a palette's indices in place of its colours")
    .option('--as-displayed', 'read a TIFF through its look-up table, in place of its stored values')
    .option('--ignore-nodata', "read a file's nodata value as any other")
    .option('--volume', 'read a 3-axis .npy, or the channel pages of a TIFF, as a volume')
    .option('--max-pixels <n>', 'refuse larger images (default: 2^30)', values.integer(1, 2 ** 31 - 1))
    .optionsGroup('Options:')
    .option('-q, --quiet', 'print no notes and no progress');
  return checked<InputFlags>(command, (flags) => {
    requireWith(flags, ['rawType', 'rawChannels', 'rawBigEndian'], ['raw']);
    refuseTogether(
      flags,
      ['raw'],
      ['paletteIndices', 'asDisplayed', 'volume', 'time', 'series', 'level'],
      'raw samples are described by the --raw flags alone',
    );
  });
};

/** A subcommand that takes files, with the flags of its groups and those for reading. */
export function fileCommand(parent: Command, name: string, description: string, groups: Group[]): Command {
  const command = parent
    .command(name)
    .description(description)
    .argument('<files...>', 'pictures, volumes, folders of them, or - for stdin');
  for (const group of groups) group(command);
  return inputFlags(command);
}

export interface ConnectivityFlags {
  connectivity?: GridConnectivity;
}

export function connectivityFlag(byDefault = '8, or 26'): Group {
  const description = `neighbours: 4 or 8; in a volume 6, 18 or 26 (default: ${byDefault})`;
  return (command) => command.option('-c, --connectivity <n>', description, values.oneOf([4, 8, 6, 18, 26]));
}
