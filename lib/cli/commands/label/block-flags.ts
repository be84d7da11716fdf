// The flags of labelling in blocks, and when the command does so.
import type { Shape } from '../../../image/image.js';
import { isZarr, isZarrName } from '../../../io/zarr/location.js';
import { checked, type Group } from '../../flags/group.js';
import { refuseTogether, spell } from '../../flags/rules.js';
import * as values from '../../flags/values.js';
import { expandGlob } from '../../input/glob.js';
import { STDIN } from '../../input/paths.js';
import { UsageError } from '../../terminal/errors.js';

export interface BlockFlags {
  labels?: string;
  overwrite?: true;
  queue?: string;
  scratch?: string;
  block?: Shape;
  inMemory?: true;
}

/** A list of what works, so that a new flag is refused until it is made to. */
const WORKING_IN_BLOCKS = new Set([
  ...['labels', 'overwrite', 'queue', 'scratch', 'block', 'stream', 'json', 'csv', 'quiet'],
  ...['above', 'below', 'between', 'alpha', 'ignoreAlpha', 'invert', 'connectivity', 'join', 'minArea'],
  ...['level', 'channel', 'time', 'series', 'volume', 'paletteIndices', 'asDisplayed', 'ignoreNodata'],
  ...['raw', 'rawType', 'rawChannels', 'rawBigEndian'],
]);

export function writesZarr({ labels }: BlockFlags): boolean {
  return labels !== undefined && isZarrName(labels);
}

function asksForBlocks(flags: BlockFlags): boolean {
  return writesZarr(flags) || [flags.queue, flags.scratch, flags.block].some((value) => value !== undefined);
}

export const blockFlags: Group = (command) => {
  const labels = command.options.find(({ long }) => long === '--labels');
  if (labels) labels.description += ', or .zarr';
  labels?.argParser((text) => (isZarrName(text) ? text : values.imagePath(text)));
  command
    .optionsGroup('In blocks, for a Zarr of any size or with --labels out.zarr:')
    .option('--overwrite', 'replace a finished Zarr')
    .option('--queue <url>', 'leave the work to islets worker, through Redis at redis://HOST:PORT')
    .option('--scratch <dir>', 'where to work with no --labels, so that the run can resume', values.path)
    .option('--block <size>', 'what a thread labels at once: WxH, or WxHxD for a volume', values.size)
    .option('--in-memory', 'read a Zarr whole, so that every flag works');
  return checked<BlockFlags>(command, (flags) => {
    refuseTogether(flags, ['scratch'], ['labels'], 'the run works inside its output');
    if (flags.overwrite && !writesZarr(flags))
      throw new UsageError('--overwrite needs --labels with a .zarr');
    if (flags.inMemory && asksForBlocks(flags))
      throw new UsageError(
        '--in-memory cannot be used with --queue, --scratch, --block or a .zarr for --labels',
      );
  });
};

/** @throws a `UsageError` that names a flag, if the work goes in blocks and the flag cannot. */
export function worksInBlocks(given: string[], flags: BlockFlags & { join?: unknown }): boolean {
  if (flags.inMemory) return false;
  const isAsked = asksForBlocks(flags);
  const areZarrs = given.flatMap(expandGlob).map((file) => file !== STDIN && isZarr(file));
  if (!isAsked && !areZarrs.includes(true)) return false;
  const refuse = (what: string): never => {
    const advice = isAsked ? '' : '. For a Zarr that fits in memory, add --in-memory';
    throw new UsageError(`${what} cannot be used when labelling in blocks${advice}`);
  };
  if (!isAsked && areZarrs.includes(false)) refuse('A mix of Zarrs and other files');
  for (const name of Object.keys(flags)) if (!WORKING_IN_BLOCKS.has(name)) refuse(spell(name));
  if (typeof flags.join === 'object') refuse('--join with a tolerance');
  if (flags.labels !== undefined && !writesZarr(flags)) refuse('--labels with anything but a .zarr');
  return true;
}
