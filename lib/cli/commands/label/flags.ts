import type { Command } from 'commander';
import type { Join } from '../../../label/options.js';
import { checked, examples, type Group } from '../../flags/group.js';
import { refuseTogether, requireWith } from '../../flags/rules.js';
import * as values from '../../flags/values.js';
import { type ConnectivityFlags, connectivityFlag, fileCommand, type InputFlags } from '../../input/flags.js';
import { type ForegroundFlags, foregroundFlags } from '../../input/foreground-flags.js';
import { type ComponentFlags, componentFlags } from '../../output/component-flags.js';
import { type BlockFlags, blockFlags, writesZarr } from './block-flags.js';

export interface LabelFlags
  extends BlockFlags,
    InputFlags,
    ForegroundFlags,
    ConnectivityFlags,
    ComponentFlags {
  argmax?: true;
  join?: Join;
  gap?: number[];
  sieve?: number;
  fillHoles?: true;
  splitTouching?: true;
  minProminence?: number;
  stream?: true;
}

const tolerance = values.numberWhere(
  'foreground, equal, or a tolerance of at least 0',
  (value) => value >= 0,
);

function parseJoin(text: string): Join {
  return text === 'foreground' || text === 'equal' ? text : { tolerance: tolerance(text) };
}

export const prominenceFlag: Group = (command) =>
  command.option(
    '--min-prominence <r>',
    "split only where a part's radius exceeds its neck's by r (default: a pixel)",
    values.number(0),
  );

const linkingFlags: Group = (command) => {
  connectivityFlag()(command.optionsGroup('Components:'))
    .option(
      '--join <how>',
      'which neighbours connect: foreground (default), equal, or a number, the most they may differ',
      parseJoin,
    )
    .option('--argmax', "read a model's scores, and label each pixel's best class")
    .option(
      '--gap <x[,y[,z]]>',
      'join across up to this many background pixels',
      values.list(values.integer(), 3),
    )
    .option(
      '--sieve <n>',
      'merge those of fewer than n pixels into their largest neighbour',
      values.integer(),
    )
    .option('--fill-holes', 'count enclosed background as foreground')
    .option('--split-touching', 'cut round objects apart at their necks');
  return prominenceFlag(command).option(
    '--stream',
    'read a row or slice at a time, for images larger than memory',
  );
};

const NEEDING_CLASSES = ['sieve', 'perValue', 'values'] as const;
const MAKING_A_MASK = ['sauvola', 'open', 'close', 'splitTouching'] as const;
const FILTERING = ['blur', 'subtractBackground'] as const;

/** `--join`, or what other flags imply. Undefined leaves it to the image. */
export function joinOf(flags: LabelFlags): Join | undefined {
  const needsClasses = flags.argmax || NEEDING_CLASSES.some((name) => flags[name] !== undefined);
  return flags.join ?? (needsClasses ? 'equal' : undefined);
}

function checkValues(given: LabelFlags): void {
  if (given.join !== 'equal') refuseTogether(given, [...NEEDING_CLASSES], ['join'], 'it needs --join equal');
  const flags = given.join === 'foreground' ? { ...given, join: undefined, argmax: undefined } : given;
  const comparing: (keyof LabelFlags)[] = ['join', 'argmax', ...NEEDING_CLASSES];
  refuseTogether(flags, comparing, [...MAKING_A_MASK], 'that makes a mask, which has no values to compare');
  refuseTogether(flags, comparing, [...FILTERING], 'that would mix the values');
  refuseTogether(
    given,
    ['argmax'],
    ['otsu', 'sauvola', 'alpha', 'channel', 'raw', 'volume', 'paletteIndices', ...FILTERING],
    'that is for a picture, and not for scores',
  );
}

function checkStream(flags: LabelFlags): void {
  const notInStream = (names: (keyof LabelFlags)[], reason: string) =>
    refuseTogether(flags, ['stream'], names, reason);
  notInStream(['otsu', 'sauvola'], 'a stream needs a fixed threshold, such as --above 128');
  notInStream(
    [
      ...FILTERING,
      'open',
      'close',
      'argmax',
      'gap',
      'sieve',
      'fillHoles',
      'splitTouching',
      'perValue',
      'expand',
    ],
    'that needs the whole image',
  );
  notInStream(
    ['labels', 'values', 'overlay', 'crops', 'geojson', 'svg', 'coco', 'properties', 'intensity'],
    'a stream makes no label image',
  );
  notInStream(['maxPixels'], 'a stream has no limit');
  if (flags.sort === 'reading') notInStream(['sort'], 'components are printed as they end');
  if (flags.largest === undefined)
    notInStream(['sort', 'sortBySize'], 'components are printed as they end. Add --largest');
}

function checkCombination(flags: LabelFlags): void {
  requireWith(flags, ['minProminence'], ['splitTouching']);
  refuseTogether(flags, ['gap'], ['splitTouching'], 'one joins what the other cuts');
  refuseTogether(flags, ['gap'], ['connectivity'], 'each says which pixels are neighbours');
  checkValues(flags);
  if (!writesZarr(flags)) checkStream(flags);
}

export function addLabel(program: Command, act: (files: string[], flags: LabelFlags) => Promise<void>): void {
  const command = fileCommand(program, 'label', 'find and measure connected components', [
    foregroundFlags,
    linkingFlags,
    componentFlags({ hasValues: true }),
    blockFlags,
  ]);
  checked(command, checkCombination).action(act);
  examples(command, [
    'islets label coins.png --blur 1.5 --subtract-background 40 --above 45 --fill-holes --min-area 200 --overlay found.png',
    'islets label page.jpg --sauvola --gap 3,2 --min-area 20 --sort reading --overlay words.png --boxes',
    "islets label scans/*.tif --above 900 -p mean,solidity --csv --labels 'out/{name}.tif'",
    'islets label atlas.nii.gz --join equal -p volume --json',
    'islets label brain.zarr --above 900 --min-area 20 --labels cells.zarr --csv',
    'islets label scores.npy --argmax --sieve 200 --fill-holes --largest 1 --per-value --values classes.png',
    'islets label cover.tif -c 4 --sieve 20 --geojson --map-coordinates --simplify 1.5 --shared-borders',
    'zcat ct.raw.gz | islets label - --stream --raw 2048x2048x9000 --raw-type uint16 --above 900',
  ]);
}
