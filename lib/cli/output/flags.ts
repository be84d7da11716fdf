// The flags that say what to print and which files to write.
import { checked, type Group } from '../flags/group.js';
import { atMostOne, requireWith } from '../flags/rules.js';
import * as values from '../flags/values.js';

export interface FormatFlags {
  json?: true;
  csv?: true;
  geojson?: true;
  svg?: true;
  coco?: true;
  category?: string;
}

export const PRINTING_HEADING = 'Printing (default: a table):';

export const formatFlags: Group = (command) => {
  command
    .optionsGroup(PRINTING_HEADING)
    .option('--json', 'a line of JSON for each file')
    .option('--csv', 'one CSV table for all files');
  return checked<FormatFlags>(command, (flags) =>
    atMostOne(flags, ['json', 'csv', 'geojson', 'svg', 'coco'], 'stdout takes one format'),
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
