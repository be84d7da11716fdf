import type { Image } from '../../../image/image.js';
import { type Detection, type DetectSettings, detectObjectsAsync } from '../../../regions/detect-objects.js';
import { noteLength } from '../../input/lengths.js';
import type { Task } from '../../input/task.js';
import { reportComponents } from '../../output/components.js';
import { csvSummary, type Summary, tableSummary } from '../../output/formats/summary.js';
import type { Format } from '../../output/report.js';
import type { Terminal } from '../../terminal/terminal.js';
import { brief } from '../../terminal/text.js';
import type { CountFlags } from './flags.js';

const NOTED_DIGITS = 3;

/** As the flags that would give it, so that the user can copy them and change one. */
function describe(
  { channel, direction, diameter, minContrast, minArea }: DetectSettings,
  { channels = 1 }: Image,
): string {
  const sizes = Object.entries({
    '--diameter': diameter,
    '--min-contrast': minContrast,
    '--min-area': minArea && Math.ceil(minArea),
  });
  return [
    channels > 1 && (channel === 'color' ? '--color' : `--channel ${channel}`),
    `--direction ${direction}`,
    ...sizes.map(([flag, value]) => value !== undefined && `${flag} ${brief(value, NOTED_DIGITS)}`),
  ]
    .filter(Boolean)
    .join(' ');
}

async function detect(task: Task, image: Image, flags: CountFlags): Promise<Detection> {
  const { direction, diameter, minContrast, minArea, split } = flags;
  task.step('finding the objects');
  if (diameter !== undefined) noteLength(task, '--diameter', diameter, image);
  const channel = flags.color ? 'color' : task.channel;
  const objects = await detectObjectsAsync(image, {
    channel,
    direction,
    diameter,
    minContrast,
    minArea,
    split,
  });
  task.note(`counted with ${describe(objects.settings, image)}`);
  return objects;
}

function countsIn(summary: Summary): Format {
  let total = 0;
  return {
    async *write({ file, count = 0 }) {
      total += count;
      yield summary.row(file, { count });
    },
    end: () => summary.total({ count: total }),
  };
}

/** Undefined where the flags ask for the objects themselves. */
function formatFor(flags: CountFlags, { streams }: Terminal): Format | undefined {
  const { each, properties, intensity, json, geojson, svg, coco } = flags;
  if (each || properties || intensity || json || geojson || svg || coco) return undefined;
  return countsIn(flags.csv ? csvSummary(streams.stdout.isTTY === true) : tableSummary());
}

export function action(terminal: Terminal, files: string[], flags: CountFlags): Promise<void> {
  return reportComponents(files, flags, terminal, {
    find: (task, image) => detect(task, image, flags),
    format: formatFor(flags, terminal),
  });
}
