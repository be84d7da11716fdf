import type { Command } from 'commander';
import type { Join } from '../../label/options.js';
import type { Terminal } from '../terminal.js';
import { refuseTogether, requireWith } from './rules.js';
import {
  type ComponentFlags,
  type ConnectivityFlags,
  checked,
  componentFlags,
  connectivityFlag,
  examples,
  type ForegroundFlags,
  fileCommand,
  foregroundFlags,
  type Group,
  type InputFlags,
  prominenceFlag,
} from './shared.js';
import * as values from './values.js';

export interface LabelFlags extends InputFlags, ForegroundFlags, ConnectivityFlags, ComponentFlags {
  join?: Join;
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

const linkingFlags: Group = (command) => {
  connectivityFlag()(command.optionsGroup('Components:'))
    .option(
      '--join <how>',
      'which neighbours connect: foreground (default), equal, or a number, the most they may differ',
      parseJoin,
    )
    .option('--fill-holes', 'count enclosed background as foreground')
    .option('--split-touching', 'cut round objects apart at their necks');
  return prominenceFlag(command).option(
    '--stream',
    'read a row or slice at a time, for images larger than memory',
  );
};

function checkCombination(given: LabelFlags): void {
  const flags = { ...given, join: given.join === 'foreground' ? undefined : given.join };
  requireWith(flags, ['minProminence'], ['splitTouching']);
  refuseTogether(
    flags,
    ['join'],
    ['sauvola', 'fillHoles', 'splitTouching'],
    'that makes a mask, which has no values to compare',
  );
  const notInStream = (names: (keyof LabelFlags)[], reason: string) =>
    refuseTogether(flags, ['stream'], names, reason);
  notInStream(['otsu', 'sauvola'], 'a stream needs a fixed threshold, such as --above 128');
  notInStream(['fillHoles', 'splitTouching'], 'that needs the whole image');
  notInStream(['labels', 'overlay', 'crops', 'geojson', 'properties'], 'a stream makes no label image');
  notInStream(['maxPixels'], 'a stream has no limit');
  if (flags.largest === undefined)
    notInStream(['sortBySize'], 'components are printed as they end. Add --largest');
}

export function addLabel(program: Command, terminal: Terminal): void {
  const command = fileCommand(program, 'label', 'find and measure connected components', [
    foregroundFlags,
    linkingFlags,
    componentFlags,
  ]);
  checked(command, checkCombination).action(async (files: string[], flags: LabelFlags) => {
    if (flags.stream) await (await import('../label-stream.js')).labelStreams(files, flags, terminal);
    else await (await import('../label.js')).labelFiles(files, flags, terminal);
  });
  examples(command, [
    'islets label coins.png --fill-holes --min-area 200 --overlay found.png --numbers',
    'islets label page.jpg --sauvola --crops letters',
    "islets label scans/*.tif --above 900 -p mean,solidity --csv --labels 'out/{name}.tif'",
    'islets label atlas.nii.gz --join equal -p volume --json',
    'zcat ct.raw.gz | islets label - --stream --raw 2048x2048x9000 --raw-type uint16 --above 900',
  ]);
}
