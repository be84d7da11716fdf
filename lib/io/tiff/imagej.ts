// ImageJ's description is lines of `key=value`. We write it too, since it is where ImageJ looks for a scale.
import type { CheckedImage } from '../../image/image.js';
import { type AxisName, type NamedAxis, product } from '../axes.js';
import { damaged } from '../errors.js';
import type { Side } from '../units.js';
import { sidesOf } from './resolution.js';
import { type Listing, type Series, seriesOf, unlistedPages, unnamedPages } from './series.js';
import type { Directory } from './tags.js';

type Settings = Map<string, string>;

const AXES: Record<string, [key: string, name: AxisName]> = {
  c: ['channels', 'channel'],
  z: ['slices', 'z'],
  t: ['frames', 'time'],
};
// The version of our own keys. `sides` has the pixel's width and height, which fractions may round.
const OWN_VERSION = '1';

function parse(text: string): Settings {
  const unescaped = (value: string) =>
    value.replace(/\\u([\da-f]{4})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  return new Map([...text.matchAll(/^(\w+)=(.*)/gm)].map(([, key, value]) => [key, unescaped(value.trim())]));
}

function countOf(settings: Settings, key: string): number {
  const count = Number(settings.get(key));
  return Number.isSafeInteger(count) && count > 1 ? count : 1;
}

function scaleOf(settings: Settings, first: Directory): Side[] | undefined {
  if (!settings.has('unit') && !settings.has('spacing')) return undefined;
  const exact =
    settings.get('islets') === OWN_VERSION ? settings.get('sides')?.split(',').map(Number) : undefined;
  const [x, y] = exact ?? sidesOf(first);
  const unit = settings.get('unit');
  return [
    { size: x, unit },
    { size: y, unit: settings.get('yunit') ?? unit },
    { size: Number(settings.get('spacing')), unit: settings.get('zunit') ?? unit },
  ];
}

/** Slowest first. */
function axesOf(settings: Settings, { pages }: Listing): NamedAxis[] {
  const given = settings.get('order')?.toLowerCase() ?? '';
  const order = [...given].sort().join('') === 'ctz' ? given : 'czt';
  const axes = [...order]
    .reverse()
    .map((letter) => ({ name: AXES[letter][1], length: countOf(settings, AXES[letter][0]) }));
  // The channels of a composite may be the samples of its pages.
  const samples = pages[0].channels?.[0] ?? 1;
  const areSamples =
    countOf(settings, 'channels') === samples &&
    product(axes.map(({ length }) => length)) === pages.length * samples;
  const isOneSlice = settings.has('islets') && settings.has('slices');
  return axes.filter(({ name, length }) =>
    name === 'channel' && areSamples ? false : length > 1 || (name === 'z' && isOneSlice),
  );
}

function stackOf(settings: Settings, listing: Listing): Series {
  const { pages } = listing;
  const [first] = pages;
  const axes = axesOf(settings, listing);
  const count = axes.length > 0 ? product(axes.map(({ length }) => length)) : countOf(settings, 'images');
  const listed = (index: number) => pages[index];
  const pageAt = pages.length === count ? listed : pages.length === 1 && unlistedPages(first, count, listing);
  if (pageAt) return axes.length > 0 ? seriesOf(first, axes, pageAt) : unnamedPages(first, count, pageAt);
  // Tools that take pages out or join them keep the description.
  if (pages.length > 1 && axes.length > 1)
    throw damaged(`its ImageJ description promises ${count} pages, but it has ${pages.length}`);
  if (pages.length > 1 && axes.length === 1)
    return seriesOf(first, [{ ...axes[0], length: pages.length }], listed);
  return unnamedPages(first, pages.length, listed);
}

export function imageJSeries(description: string, listing: Listing): Series {
  const settings = parse(description);
  return { ...stackOf(settings, listing), scale: scaleOf(settings, listing.pages[0]) };
}

export function describeForImageJ({ depth, unit = 'pixel' }: CheckedImage, [x, y, z]: number[]): string {
  const escaped = (unit === 'µm' ? 'um' : unit).replace(
    /[^ -[\]-~]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const stack = depth === undefined ? [] : [`images=${depth}`, `slices=${depth}`, `spacing=${z}`];
  return ['ImageJ=1.11a', ...stack, `unit=${escaped}`, `islets=${OWN_VERSION}`, `sides=${x},${y}`, ''].join(
    '\n',
  );
}
