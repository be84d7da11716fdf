// What the axes of a stored array mean, and which part of it the options choose. No format is known here.
import { MAX_CHANNELS, type Shape } from '../image/image.js';
import { describe, rangeError, unsupported } from '../support/errors.js';
import { type Choice, optionName } from './settings.js';

/** A pixel's colours lie along `sample`, and are read together. Those along `channel` are separate images. */
export type AxisName = 'series' | 'time' | 'channel' | 'z' | 'y' | 'x' | 'sample';

export interface NamedAxis {
  name: AxisName;
  length: number;
}

export interface Selection extends Shape {
  /** The given axes, under the names that the options gave them. */
  axes: NamedAxis[];
  /** For each axis, the index that is read, or undefined if all are. */
  indices: (number | undefined)[];
  channels: number;
  isChannelTaken: boolean;
}

/** One of the separate images of a file. */
export interface SeriesItem {
  name?: string;
  sides: readonly number[];
}

const OPTIONS = ['series', 'time', 'channel'] as const;
const PLURALS = { series: 'images', time: 'times', channel: 'channels' };
const MOST_LISTED = 8;
// Beyond these, an array of floats is far more likely a volume than a model's output.
const MOST_CLASSES = { inBatch: 256, bare: 32 };

type Option = (typeof OPTIONS)[number];

export function product(lengths: readonly number[]): number {
  return lengths.reduce((all, length) => all * length, 1);
}

export function sizeAlong(axes: readonly NamedAxis[], ...names: AxisName[]): number {
  return product(axes.filter(({ name }) => names.includes(name)).map(({ length }) => length));
}

/** The place of the `index`th item in an array whose last axis varies fastest. */
export function unravel(index: number, lengths: readonly number[]): number[] {
  return lengths.map((length, axis) => Math.floor(index / product(lengths.slice(axis + 1))) % length);
}

/** The inverse of `unravel`. */
export function ravel(place: readonly number[], lengths: readonly number[]): number {
  return place.reduce((index, part, axis) => index * lengths[axis] + part, 0);
}

function renamed(axes: readonly NamedAxis[], from: AxisName, to: AxisName): NamedAxis[] {
  return axes.map((axis) => (axis.name === from ? { ...axis, name: to } : axis));
}

function outOfRange(option: Option, count: number, choice: Choice): Error {
  const has = count === 1 ? `only one ${PLURALS[option].slice(0, -1)}` : `${count} ${PLURALS[option]}`;
  const message = `it has ${has}, so ${optionName(choice, option)} cannot be ${describe(choice[option])}`;
  return rangeError('ERR_ISLETS_INVALID_VALUE', count > 1 ? `${message}. They count from 0` : message);
}

/** Whether the last axis of a bare array is taken for a pixel's colours. */
export function endsInColours(sides: readonly number[], { volume, scores }: Choice): boolean {
  const last = sides[sides.length - 1];
  return !scores && last >= 1 && last <= MAX_CHANNELS && sides.length >= (volume ? 4 : 3);
}

/**
 * Names the axes of an array that does not name them: `([batch, ...] [depth,] height, width[, colours])`. `series`
 * and `time` claim leading axes. Channels and classes lie along the first or the last of the rest, whichever is
 * shorter.
 */
export function nameAxes(
  sides: readonly number[],
  choice: Choice,
  hasColours = endsInColours(sides, choice),
): NamedAxis[] {
  const rest = sides.slice(0, hasColours ? -1 : undefined);
  const colours = hasColours ? sides[sides.length - 1] : 1;
  const leading: AxisName[] = [];
  // Nothing says that a second or fourth is alpha, so it must not hide pixels of the channel that is asked for.
  const isPicked = typeof choice.channel === 'number' && colours % 2 === 0;
  const trailing: AxisName[] = hasColours ? [isPicked ? 'channel' : 'sample'] : [];
  const claim = (name: AxisName): void => {
    leading.push(name);
    rest.shift();
  };
  const skipBatchOfOne = (fewest: number): void => {
    while (rest.length > fewest && rest[0] === 1) claim('series');
  };
  const wantsChannels = choice.scores || (choice.channel !== undefined && colours === 1);
  const fewest = choice.scores || (choice.channel && wantsChannels) ? 3 : 2;
  // Models give (items, channels, height, width).
  const isBatch = rest.length === 4 && rest[0] > 1 && rest[1] <= MAX_CHANNELS && !choice.scores;

  if (rest.length > fewest && (choice.series !== undefined || (isBatch && choice.time === undefined)))
    claim('series');
  if (choice.time !== undefined) {
    skipBatchOfOne(choice.time > 0 ? fewest : fewest + 1);
    if (rest.length > fewest) claim('time');
  }
  if (wantsChannels) {
    skipBatchOfOne(3);
    while (rest.length > 4) claim('series');
    if (rest.length >= 3 && rest[0] <= rest[rest.length - 1]) claim('channel');
    else if (rest.length >= 3) {
      trailing.unshift('channel');
      rest.pop();
    }
  } else if (isBatch && rest.length === 3) claim('channel');
  else if (rest.length > 3) skipBatchOfOne(hasColours ? 3 : 2);
  while (rest.length > 3) claim('series');
  const spatial = (['z', 'y', 'x'] as const).slice(3 - rest.length);
  return [...leading, ...spatial, ...trailing].map((name, axis) => ({ name, length: sides[axis] }));
}

function scoresHint(sides: readonly number[], choice: Choice): string | undefined {
  if (choice.scores || choice.channel !== undefined) return undefined;
  const rest = nameAxes(sides, { ...choice, scores: true }).filter(({ name }) => name !== 'time');
  const classes = sizeAlong(rest, 'channel');
  const isInBatch = rest[0]?.name === 'series';
  const isFew = isInBatch
    ? classes <= MOST_CLASSES.inBatch
    : classes <= MOST_CLASSES.bare && classes < Math.min(sizeAlong(rest, 'x'), sizeAlong(rest, 'y'));
  if (classes < 2 || !isFew) return undefined;
  return `If it holds the scores of ${classes} classes, add ${optionName(choice, 'argmax')}`;
}

/** Opens a bare array. If it has floats in the shape of a model's scores, the notes or the refusal say so. */
export function withScoresHint<Opened extends { notes?: string[] }>(
  sides: readonly number[],
  type: string,
  choice: Choice,
  open: () => Opened,
): Opened {
  const hint = type.startsWith('float') ? scoresHint(sides, choice) : undefined;
  if (!hint) return open();
  try {
    const opened = open();
    return { ...opened, notes: [...(opened.notes ?? []), `its shape is (${sides.join(', ')}). ${hint}`] };
  } catch (error) {
    // Only the command, which spells options its own way, has that option.
    if (choice.spell && (error as { code?: string }).code === 'ERR_ISLETS_UNSUPPORTED')
      (error as Error).message += `. ${hint}`;
    throw error;
  }
}

function unchosen(axes: readonly NamedAxis[], choice: Choice): Option[] {
  return OPTIONS.filter(
    (option) =>
      choice[option] === undefined && sizeAlong(axes, option) > 1 && !(choice.scores && option === 'channel'),
  );
}

function canBeSlices(axes: readonly NamedAxis[], open: Option[]): boolean {
  const along = axes.filter(({ name, length }) => name === open[0] && length > 1);
  return open.length === 1 && along.length === 1 && sizeAlong(axes, 'z') === 1;
}

function noChoice(axes: readonly NamedAxis[], open: Option[], choice: Choice): Error {
  const listed = axes
    .filter(({ name, length }) => length > 1 || name === 'x' || name === 'y')
    .map(({ name, length }) => `${name === 'sample' ? 'colour' : name} (${length})`);
  const options = open.map((option) => optionName(choice, option)).join(' and ');
  const asSlices = canBeSlices(axes, open)
    ? `. If the ${PLURALS[open[0]]} are slices, use ${optionName(choice, 'volume')}`
    : '';
  return unsupported(`its axes are ${listed.join(', ')}. Choose with ${options}, from 0${asSlices}`);
}

function withChannels(axes: readonly NamedAxis[], choice: Choice): NamedAxis[] {
  if (choice.channel === 'all') {
    const count = sizeAlong(axes, 'channel', 'sample');
    if (count > MAX_CHANNELS) throw unsupported(`it has ${count} channels, and an image has at most 4`);
    return renamed(axes, 'channel', 'sample');
  }
  const picksColour = choice.channel !== undefined && !choice.keepColours && sizeAlong(axes, 'channel') === 1;
  return choice.scores || picksColour ? renamed(axes, 'sample', 'channel') : [...axes];
}

/** Applies the options to an array's axes, or refuses and names the option that is needed. */
export function chooseAxes(stored: readonly NamedAxis[], choice: Choice): Selection {
  let axes = withChannels(stored, choice);
  const open = unchosen(axes, choice);
  if (choice.volume && canBeSlices(axes, open)) {
    axes = axes.map(({ name, length }) => ({ name: name === open[0] && length > 1 ? 'z' : name, length }));
  } else if (open.length > 0) throw noChoice(axes, open, choice);

  const leavesChannel =
    choice.scores ||
    choice.channel === 'all' ||
    (sizeAlong(axes, 'channel') === 1 && sizeAlong(axes, 'sample') > 1);
  const indices: Selection['indices'] = axes.map(() => undefined);
  for (const option of OPTIONS) {
    if (option === 'channel' && leavesChannel) continue;
    const index = choice[option] ?? 0;
    const count = sizeAlong(axes, option);
    if (typeof index === 'string' || index >= count) throw outOfRange(option, count, choice);
    // Several axes of one kind count as one.
    const places = axes.flatMap(({ name }, axis) => (name === option ? axis : []));
    const parts = unravel(
      index,
      places.map((axis) => axes[axis].length),
    );
    for (const [part, axis] of places.entries()) indices[axis] = parts[part];
  }
  const channels = leavesChannel ? sizeAlong(axes, 'channel', 'sample') : sizeAlong(axes, 'sample');
  if (choice.scores && channels < 2)
    throw unsupported('it has no axis with the scores of two or more classes');
  return {
    axes,
    indices,
    width: sizeAlong(axes, 'x'),
    height: sizeAlong(axes, 'y'),
    depth: axes.some(({ name }) => name === 'z') ? sizeAlong(axes, 'z') : undefined,
    channels,
    isChannelTaken: choice.channel !== undefined && !leavesChannel,
  };
}

/** Finds the image that `series` numbers or names, or refuses and lists them. */
export function chooseSeries(items: readonly SeriesItem[], choice: Choice, advice = ''): number {
  const { series = items.length === 1 ? 0 : undefined } = choice;
  if (typeof series === 'number') {
    if (series >= items.length) throw outOfRange('series', items.length, choice);
    return series;
  }
  const found = series === undefined ? -1 : items.findIndex(({ name }) => name === series);
  if (found >= 0) return found;
  const listed = items
    .slice(0, MOST_LISTED)
    .map(({ name, sides }, index) => `${index} is ${name ? `${describe(name)} ` : ''}(${sides.join(', ')})`);
  const list = `${listed.join(', ')}${items.length > MOST_LISTED ? ', and so on' : ''}`;
  if (series !== undefined)
    throw rangeError('ERR_ISLETS_INVALID_VALUE', `it has no series named ${describe(series)}: ${list}`);
  throw unsupported(
    `it holds ${items.length} separate images: ${list}. Choose with ${optionName(choice, 'series')}${advice}`,
  );
}

/** Scans keep times, channels, classes and items alike along a fourth axis, so the option that is given names it. */
export function nameOfFourthAxis({ time, channel, series, scores }: Choice): AxisName {
  if (time !== undefined) return 'time';
  if (channel !== undefined || scores) return 'channel';
  return series === undefined ? 'time' : 'series';
}
