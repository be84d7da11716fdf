import type { Command } from 'commander';
import type { Point } from '../../../label/bounds.js';
import { checked, examples, type Group } from '../../flags/group.js';
import { atLeastOne, atMostOne, refuseTogether, requireWith } from '../../flags/rules.js';
import * as values from '../../flags/values.js';
import { type ConnectivityFlags, connectivityFlag, fileCommand, type InputFlags } from '../../input/flags.js';
import {
  type ForegroundFlags,
  foregroundFlags,
  invertFlag,
  sauvolaFlags,
} from '../../input/foreground-flags.js';
import { type ComponentFlags, componentFlags } from '../../output/component-flags.js';
import { formatFlags, OUTPUTS_HEADING, overlayFlags } from '../../output/flags.js';
import { prominenceFlag } from '../label/flags.js';

/** The flags of all methods. Each method is given only its own. */
export interface SegmentFlags extends InputFlags, ForegroundFlags, ConnectivityFlags, ComponentFlags {
  output?: string;
  cost?: string;
  thresholds?: [number, number];
  quantiles?: [number, number];
  sigma?: number;
  maxArea?: number;
  minProminence?: number;
  gradient?: true;
  radius?: number;
  seeds?: string;
  markers?: string;
  marker?: Point[];
  object?: Point[];
  background?: Point[];
  mask?: string;
  edges?: string;
  polarity?: number;
  bending?: number;
  regions?: number;
  features?: string;
  threshold?: number;
  borderLength?: number;
  offset?: number;
}

function outputFlag(description: string, parse: values.Parser<string>): Group {
  return (command) =>
    command.optionsGroup(OUTPUTS_HEADING).requiredOption('-o, --output <file>', description, parse);
}

const maskOutputs: Group = (command) => {
  command
    .optionsGroup(OUTPUTS_HEADING)
    .option(
      '-o, --output <file>',
      'the mask: .png or .tif (0 and 255); .npy, .nii or .nii.gz (0 and 1)',
      values.imagePath,
    );
  return checked<SegmentFlags>(overlayFlags(command), (flags) =>
    atLeastOne(flags, ['output', 'overlay'], 'a mask is not printed'),
  );
};

const imageOutput = outputFlag('the result: .png, .tif, .npy, .nii or .nii.gz', values.imagePath);
const floatOutput = outputFlag('the result, in floats: .tif, .npy, .nii or .nii.gz', values.floatImagePath);
const partsOutput = outputFlag('the parts: {part} stands for 1, 2 and so on, in raster order', (text) =>
  text.includes('{part}') ? values.imagePath(text) : values.refuse('a name with {part} in it'),
);

const regionOutputs: Group = (command) =>
  checked<SegmentFlags>(
    componentFlags()(command).option('-o, --output <file>', 'the same as --labels', values.imagePath),
    (flags) => atMostOne(flags, ['output', 'labels'], 'both name the label image'),
  );

function sigmaFlag(byDefault: number): Group {
  return (command) =>
    command.option(
      '--sigma <s>',
      `blur by this many pixels first (default: ${byDefault})`,
      values.number(0, 1000),
    );
}

const rivalFlags: Group = (command) => {
  command
    .option('--object <x,y[,z]>', 'a pixel of the object; repeat it for more', values.points)
    .option('--background <x,y[,z]>', 'a pixel outside the object; repeat it for more', values.points);
  return checked<SegmentFlags>(command, (flags) => {
    requireWith(flags, ['object'], ['background']);
    requireWith(flags, ['background'], ['object']);
  });
};

const hysteresisFlags: Group = (command) =>
  command.requiredOption(
    '--thresholds <low,high>',
    'regions from low up count if they reach high',
    values.interval(),
  );

const holeFlags: Group = (command) =>
  connectivityFlag()(command).option(
    '--max-area <n>',
    'leave holes of more than n pixels open',
    values.integer(),
  );

const cannyFlags: Group = (command) => {
  sigmaFlag(1)(command)
    .option(
      '--quantiles <low,high>',
      "thresholds among the edges' strengths (default: 0.8,0.9)",
      values.interval(values.number(0, 1)),
    )
    .option(
      '--thresholds <low,high>',
      'thresholds in grey levels per pixel',
      values.interval(values.number(0)),
    );
  return checked<SegmentFlags>(command, (flags) =>
    atMostOne(flags, ['quantiles', 'thresholds'], 'each sets the thresholds'),
  );
};

const watershedFlags: Group = (command) => {
  command.option('--gradient', "flood the image's gradient, so that regions end at outlines");
  sigmaFlag(0)(command)
    .option('--invert', 'flood from the highest values down')
    .option('--mask <file>', 'flood only where this image is not zero', values.path);
  connectivityFlag('4, or 6')(command)
    .optionsGroup('Seeds (default: every minimum):')
    .option('--radius <r>', 'only the minima with no lower pixel within r', values.number(0))
    .option('--seeds <file>', 'the components of this mask', values.path)
    .option('--markers <file>', 'the ids of this label image', values.path)
    .option('--marker <x,y[,z]>', 'this pixel; repeat it for each basin', values.points);
  return checked<SegmentFlags>(rivalFlags(command), (flags) => {
    atMostOne(flags, ['radius', 'seeds', 'markers', 'marker', 'object'], 'each chooses the seeds');
    requireWith(flags, ['sigma'], ['gradient']);
    refuseTogether(
      flags,
      ['invert'],
      ['gradient'],
      'an inverted gradient has its ridges between the outlines',
    );
  });
};

const costOutput: Group = (command) =>
  command.option('--cost <file>', 'the level at which the water reached each pixel', values.floatImagePath);

// The library's alpha and beta. Here --alpha means the channel.
const starFlags: Group = (command) => {
  rivalFlags(command)
    .option(
      '--polarity <alpha>',
      'from -1, for a dark object, to 1, for a bright one (default: 0)',
      values.number(-1, 1),
    )
    .option(
      '--bending <beta>',
      'from 0, for straight paths, to 4, for winding ones (default: 0.5)',
      values.number(0, 4),
    );
  return checked<SegmentFlags>(command, (flags) => {
    atLeastOne(flags, ['object'], 'the star needs a pixel to start from, and --background one to stop at');
  });
};

const forestFlags: Group = (command) =>
  connectivityFlag('any two pixels may join')(command)
    .requiredOption('--regions <n>', 'how many groups to leave', values.integer(1))
    .option('--features <file>', "compare this image's channels in place of the input's", values.path);

const backgroundFlags: Group = (command) =>
  command.option('--edges <file>', "a mask of the image's edges (default: Canny's)", values.path);

const horizonFlags: Group = (command) =>
  command
    .option('--threshold <n>', 'space is darker than this (default: 25)', values.number())
    .option(
      '--border-length <n>',
      'space comes within this many pixels of the border (default: 1)',
      values.integer(1),
    )
    .option('--offset <d>', 'move each point this many pixels away from space (default: 0)', values.number());

type Method = [summary: string, groups: Group[], example: string];

const METHODS = {
  threshold: [
    'mask the foreground, chosen as for label',
    [foregroundFlags, maskOutputs],
    'ct.nii.gz --between 300,3000 -o bone.nii.gz',
  ],
  otsu: ["mask the bright class of Otsu's threshold", [invertFlag, maskOutputs], 'nuclei.tif -o mask.png'],
  sauvola: [
    'mask the dark marks on an unevenly lit page',
    [sauvolaFlags, invertFlag, maskOutputs],
    'page.jpg --invert -o clean.png',
  ],
  hysteresis: [
    'mask the faint regions that lead to a bright one',
    [hysteresisFlags, maskOutputs],
    'vessels.png --thresholds 90,160 -o mask.png',
  ],
  background: [
    'mask the dark, noisy background of a scan',
    [backgroundFlags, maskOutputs],
    'head.nii.gz -o air.nii.gz',
  ],
  'geodesic-star': [
    'mask one object, from pixels inside and outside it',
    [starFlags, maskOutputs],
    'cell.png --object 430,375 --background 0,0 --overlay cell-cut.png',
  ],
  'fill-holes': [
    'mask the foreground with its holes',
    [holeFlags, foregroundFlags, maskOutputs],
    'mask.png -o filled.png',
  ],
  canny: ['mask thin edges', [cannyFlags, maskOutputs], 'photo.jpg --sigma 2 -o edges.png'],
  gradient: ['the strength of edges', [sigmaFlag(0), floatOutput], 'photo.jpg -o gradient.tif'],
  distance: [
    "each foreground pixel's distance to the background",
    [foregroundFlags, floatOutput],
    'mask.png -o distance.tif',
  ],
  borders: [
    'keep the pixels that have a neighbour of another value',
    [connectivityFlag(), imageOutput],
    'labels.tif -o contours.tif',
  ],
  'surface-borders': [
    'keep the rims of thin sheets in a volume',
    [imageOutput],
    'sheets.nii.gz -o rims.nii.gz',
  ],
  watershed: [
    'label the basins that water fills from seeds',
    [watershedFlags, regionOutputs, costOutput],
    'membranes.tif --radius 10 --overlay cells.png',
  ],
  'split-touching': [
    'label round objects, cut apart at their necks',
    [connectivityFlag(), prominenceFlag, foregroundFlags, regionOutputs],
    'mask.png --csv -o cells.tif',
  ],
  'spanning-forest': [
    'label groups of similar pixels, by single linkage',
    [forestFlags, regionOutputs],
    'map.png --regions 6 --overlay groups.png',
  ],
  horizon: ['list the points between space and a planet', [horizonFlags, formatFlags], 'earth.png --csv'],
  quadrants: ['cut a picture in four', [partsOutput], "photo.png -o 'part-{part}.png'"],
  octants: ['cut a volume in eight', [partsOutput], "head.nii.gz -o 'part-{part}.nii.gz'"],
  'merge-parts': ['join four quadrants or eight octants', [imageOutput], 'part-[1-4].png -o whole.png'],
} satisfies Record<string, Method>;

export type MethodName = keyof typeof METHODS;

export function addSegment(
  program: Command,
  act: (method: MethodName, files: string[], flags: SegmentFlags) => Promise<void>,
): void {
  const segment = program
    .command('segment')
    .usage('<method> <files...> [options]')
    .description('make masks, regions, edges and distance maps')
    .commandsGroup('Methods:')
    .helpCommand(false)
    .configureHelp({ subcommandTerm: (method) => method.name() });
  for (const name of Object.keys(METHODS) as MethodName[]) {
    const [summary, groups, example] = METHODS[name];
    examples(fileCommand(segment, name, summary, groups), [`islets segment ${name} ${example}`]).action(
      (files: string[], flags: SegmentFlags) => act(name, files, flags),
    );
  }
  examples(segment, [
    "islets segment sauvola scans/ --invert -o 'clean/{name}.png'",
    'islets segment watershed coins.png --gradient --seeds seeds.png --overlay basins.png',
    'islets segment watershed --help',
  ]);
}
