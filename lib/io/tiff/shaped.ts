// tifffile describes each array that it saves by its shape, as JSON, on the array's first page.
import { type CheckedImage, MAX_CHANNELS } from '../../image/image.js';
import { type AxisName, type NamedAxis, nameAxes, product } from '../axes.js';
import { type Choice, optionName } from '../settings.js';
import type { Side } from '../units.js';
import { sidesOf } from './resolution.js';
import { axesOfPage, type Listing, type Series, seriesOf, unlistedPages } from './series.js';
import { type Directory, PHOTOMETRIC, textOf } from './tags.js';

interface Described {
  shape: number[];
  axes?: unknown;
  name?: unknown;
  spacing?: unknown;
  unit?: unknown;
  truncated?: unknown;
}

const MAX_AXES = 64;
const LETTERS: Record<string, AxisName | undefined> = {
  X: 'x',
  Y: 'y',
  Z: 'z',
  T: 'time',
  C: 'channel',
  E: 'channel',
  S: 'sample',
};
const SPATIAL: AxisName[] = ['z', 'y', 'x'];
// Ours lacks the blank that Python puts after a colon.
const OWN_OPENING = '{"shape":[';
// A picture's sides are longer than this, and its last axis of channels is not.
const SHORTEST_SIDE = 4 * MAX_CHANNELS;

export function parseShaped(text: string): Described | undefined {
  try {
    const old = /^shape=\((.*?),?\)/.exec(text);
    const described = old ? { shape: JSON.parse(`[${old[1]}]`) } : JSON.parse(text);
    const { shape } = described;
    const isValid =
      shape.length <= MAX_AXES && shape.every((side: number) => Number.isSafeInteger(side) && side > 0);
    return isValid ? described : undefined;
  } catch {
    // A description is free text, and need not be in this form.
    return undefined;
  }
}

/** The axis of `shape` that a page's samples lie along, or −1 if it has one. Undefined if the page does not fit. */
function findSamples(shape: number[], page: Directory): number | undefined {
  const [y, x, samples] = axesOfPage(page).map(({ length }) => length);
  const isPlanar = page.planar?.[0] === 2;
  const wanted = (isPlanar ? [samples, y, x] : [y, x, samples]).filter((side) => side !== 1);
  const places = [...shape.keys()].filter((axis) => shape[axis] > 1);
  const last = places.slice(Math.max(places.length - wanted.length, 0));
  if (String(last.map((axis) => shape[axis])) !== String(wanted)) return undefined;
  return samples === 1 ? -1 : last[isPlanar ? 0 : last.length - 1];
}

function withLast<Item>(items: Item[], place: number): Item[] {
  return [...items.toSpliced(place, 1), items[place]];
}

/** The letters of space keep the order of storage, as they do in NumPy. */
function namedAxes(
  { shape, axes }: Described,
  page: Directory,
  samples: number,
  { channel }: Choice,
): NamedAxis[] | undefined {
  const letters = typeof axes === 'string' ? axes.toUpperCase() : '';
  const known = [...letters].map((letter) => LETTERS[letter]);
  const count = known.filter((name) => name && SPATIAL.includes(name)).length;
  if (known.length !== shape.length || count < 2 || count > 3 || /^[QI]+YXS?$/.test(letters))
    return undefined;
  const spatial = SPATIAL.slice(-count);
  const isColour =
    typeof channel !== 'number' &&
    samples === shape.length - 1 &&
    page.photometric?.[0] !== PHOTOMETRIC.blackIsZero;
  const named = known.map((name = 'series', axis): NamedAxis => {
    const length = shape[axis];
    if (SPATIAL.includes(name)) return { name: spatial.shift() as AxisName, length };
    if (name !== 'sample' && name !== 'channel') return { name, length };
    return { name: axis === samples && (name === 'sample' || isColour) ? 'sample' : 'channel', length };
  });
  return named[samples]?.name === 'sample' ? withLast(named, samples) : named;
}

/** tifffile takes any axis of 3 or 4 beside a page's sides for its colours, unless it is told otherwise. */
function bareAxes(shape: number[], page: Directory, samples: number, choice: Choice): NamedAxis[] {
  const { volume, scores, channel, time, series } = choice;
  if (scores || (volume && shape.length === 3)) return nameAxes(shape, choice, false);
  if (samples < 0) {
    const [y, x, last] = shape.slice(-3);
    if (last === 1 && y === page.height?.[0] && x === page.width?.[0]) return nameAxes(shape, choice, true);
    if (!(last <= MAX_CHANNELS && Math.min(y, x) > SHORTEST_SIDE)) return nameAxes(shape, choice, false);
    const rest = nameAxes(shape.slice(0, -1), { ...choice, channel: undefined }, false);
    return [...rest, { name: 'channel', length: last }];
  }
  const isPlanar = page.planar?.[0] === 2;
  if (isPlanar && shape.length === 3 && (time ?? series) !== undefined) return nameAxes(shape, choice, false);
  const axes = nameAxes(withLast(shape, samples), choice, true);
  if (!isPlanar || typeof channel !== 'number') return axes;
  return axes.slice(0, -1).toSpliced(samples, 0, { name: 'channel', length: shape[samples] });
}

function bareNotes(shape: number[], page: Directory, choice: Choice): string[] {
  const { volume, scores, channel, time, series } = choice;
  const isGuess = page.planar?.[0] === 2 && page.photometric?.[0] === PHOTOMETRIC.rgb && shape.length === 3;
  if (!isGuess || volume || scores || (channel ?? time ?? series) !== undefined) return [];
  return [
    `its ${shape[0]} planes are read as colours. If they are slices, use ${optionName(choice, 'volume')}`,
  ];
}

function scaleOf({ spacing, unit }: Described, page: Directory): Side[] | undefined {
  if (Array.isArray(spacing)) return spacing.slice(0, 3).map((size) => ({ size }));
  return typeof unit === 'string' ? [...sidesOf(page), spacing].map((size) => ({ size, unit })) : undefined;
}

function arrayAt(listing: Listing, start: number): { series: Series; listed: number } | undefined {
  const { pages } = listing;
  const first = pages[start];
  const text = textOf(first.description);
  const described = parseShaped(text);
  const samples = described && findSamples(described.shape, first);
  if (!described || samples === undefined) return undefined;
  const { shape, name, truncated } = described;
  const count = product(shape) / product(axesOfPage(first).map(({ length }) => length));
  const listed = truncated === true ? 1 : count;
  const pageAt =
    listed < count ? unlistedPages(first, count, listing) : (index: number) => pages[start + index];
  if (!pageAt || start + listed > pages.length) return undefined;

  const common = { name: typeof name === 'string' ? name : undefined, scale: scaleOf(described, first) };
  if (text.startsWith(OWN_OPENING) && !described.axes && shape.length <= (samples < 0 ? 3 : 4)) {
    const isVolume = shape.length === (samples < 0 ? 3 : 4);
    return {
      series: { ...seriesOf(first, isVolume ? [{ name: 'z', length: count }] : [], pageAt), ...common },
      listed,
    };
  }
  const isBare = !namedAxes(described, first, samples, {});
  const series: Series = {
    ...common,
    first,
    count,
    pageAt,
    sides: shape,
    isBare,
    axes: (choice) => namedAxes(described, first, samples, choice) ?? bareAxes(shape, first, samples, choice),
  };
  if (isBare) series.notes = (choice) => bareNotes(shape, first, choice);
  return { series, listed };
}

/** Undefined if the descriptions do not fit the pages, as after another tool has changed them. */
export function shapedSeries(listing: Listing): Series[] | undefined {
  const found: Series[] = [];
  for (let start = 0; start < listing.pages.length; ) {
    const array = arrayAt(listing, start);
    if (!array) return undefined;
    found.push(array.series);
    start += array.listed;
  }
  return found;
}

export function describeShaped({ width, height, depth, channels }: CheckedImage): string {
  const sides = [depth, height, width, channels > 1 ? channels : undefined];
  return JSON.stringify({ shape: sides.filter((side) => side !== undefined) });
}
