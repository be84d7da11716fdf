import type { Command } from 'commander';
import type { Channel } from '../../image/criteria.js';
import { PROPERTY_NAMES, type PropertyName } from '../../measure/property-names.js';
import { checked, type Group } from '../flags/group.js';
import { atMostOne, refuseTogether, requireWith } from '../flags/rules.js';
import * as values from '../flags/values.js';
import { parseChannel } from '../input/flags.js';
import { type FormatFlags, formatFlags, OUTPUTS_HEADING, type OverlayFlags, overlayFlags } from './flags.js';

export interface ComponentFlags extends FormatFlags, OverlayFlags {
  clearBorder?: true;
  minArea?: number;
  largest?: number;
  perValue?: true;
  expand?: number;
  sort?: 'reading' | 'size';
  sortBySize?: true;
  properties?: (PropertyName | 'all')[];
  intensity?: string;
  intensityChannel?: Channel;
  simplify?: number;
  sharedBorders?: true;
  mapCoordinates?: true;
  labels?: string;
  values?: string;
  numbers?: true;
  boxes?: true;
  crops?: string;
}

/** Whether anything is asked for beyond the table of all components. The flags left out here need one of these. */
export function usesLabels(flags: ComponentFlags): boolean {
  const selecting = [
    flags.clearBorder,
    flags.minArea,
    flags.largest,
    flags.expand,
    flags.sort,
    flags.sortBySize,
  ];
  const printing = [flags.properties, flags.intensity, flags.geojson, flags.svg, flags.coco];
  const writing = [flags.labels, flags.values, flags.overlay, flags.crops];
  return [...selecting, ...printing, ...writing].some((value) => value !== undefined);
}

function selectionFlags(command: Command, hasValues: boolean): void {
  command
    .optionsGroup('Selection, in this order:')
    .option('--clear-border', 'drop the components that touch the border')
    .option('--min-area <n>', 'drop those of fewer than n pixels', values.integer())
    .option('--largest <k>', 'keep the k largest', values.integer(1));
  if (hasValues) command.option('--per-value', 'keep the k largest of each class');
  command
    .option('--expand <d>', 'grow each by d into the background', values.positive)
    .option('--sort <order>', 'number them as in reading, or by size', values.oneOf(['reading', 'size']))
    .option('--sort-by-size', 'the same as --sort size');
}

const measureFlags: Group = (command) => {
  const property = values.oneOf([...PROPERTY_NAMES, 'all']);
  return command
    .optionsGroup('Measures:')
    .option(
      '-p, --properties <names>',
      `add columns: all, or some of ${PROPERTY_NAMES.join(', ')}`,
      (text, earlier: string[] = []) => [...earlier, ...values.list(property)(text)],
    )
    .option('--intensity <file>', 'measure this picture under the components', values.path)
    .option('--intensity-channel <name>', 'its channel (default: luma)', parseChannel);
};

const regionFormatFlags: Group = (command) =>
  command
    .option('--geojson', 'one GeoJSON collection of outlines, in pixels')
    .option('--map-coordinates', "in a GeoTIFF's coordinates, in place of pixels")
    .option('--svg', 'an SVG drawing of the outlines')
    .option('--simplify <d>', 'let outlines stray by d pixels, for fewer vertices', values.number(0))
    .option('--shared-borders', 'simplify so that neighbours still fit together')
    .option('--coco', 'one COCO annotations file for all files')
    .option('--category <name>', 'its one category (default: one for each value)');

function checkCombination(flags: ComponentFlags): void {
  requireWith(flags, ['simplify', 'sharedBorders'], ['geojson', 'svg']);
  requireWith(flags, ['mapCoordinates'], ['geojson']);
  requireWith(flags, ['category'], ['coco']);
  requireWith(flags, ['numbers', 'boxes'], ['overlay']);
  requireWith(flags, ['perValue'], ['largest']);
  requireWith(flags, ['intensityChannel'], ['intensity']);
  atMostOne(flags, ['sort', 'sortBySize'], 'each sets the order');
  refuseTogether(flags, ['svg', 'coco'], ['properties', 'intensity'], 'that format has no columns');
}

/** What to do with components, however they were found. Only some ways give them values. */
export function componentFlags({ hasValues = false } = {}): Group {
  return (command) => {
    selectionFlags(command, hasValues);
    regionFormatFlags(formatFlags(measureFlags(command)))
      .optionsGroup(OUTPUTS_HEADING)
      .option('--labels <file>', 'the label image: .png, .tif, .npy, .nii or .nii.gz', values.imagePath);
    if (hasValues) command.option('--values <file>', "the image of each component's class", values.imagePath);
    overlayFlags(command)
      .option('--numbers', 'write the labels on the overlay')
      .option('--boxes', "draw each component's box on the overlay")
      .option('--crops <dir>', "each component's box, as {name}-{label}.png or .tif", values.path);
    return checked(command, checkCombination);
  };
}
