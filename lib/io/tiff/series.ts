// TIFF does not say what its pages mean. ImageJ, OME and tifffile each say so in a page's description.
import { type AxisName, type NamedAxis, product, type SeriesItem } from '../axes.js';
import { cutShort } from '../errors.js';
import type { Choice } from '../settings.js';
import type { Side } from '../units.js';
import { COMPRESSION } from './compression.js';
import type { Directory } from './tags.js';

export type Writer = 'ImageJ' | 'OME' | 'tifffile';

export interface Listing {
  /** Every directory. */
  all: Directory[];
  /** Those that are neither thumbnails nor masks. */
  pages: Directory[];
  fileSize: number;
  /** Where the last directory starts. */
  lastOffset: number;
}

/** One of the separate images of a file. */
export interface Series extends SeriesItem {
  first: Directory;
  count: number;
  pageAt(index: number): Directory;
  /**
   * In the order of storage, but for a page's samples, which come last as `sample` unless they are known to be
   * something else.
   */
  axes(choice: Choice): NamedAxis[];
  /** Along x, y and z. */
  scale?: Side[];
  /** `sides` is the shape of an array whose axes have no names. */
  isBare?: boolean;
  notes?(choice: Choice): string[];
}

export function axesOfPage({ width, height, channels }: Directory): NamedAxis[] {
  return [
    { name: 'y', length: height?.[0] ?? 0 },
    { name: 'x', length: width?.[0] ?? 0 },
    { name: 'sample', length: channels?.[0] ?? 1 },
  ];
}

/** `across` are the axes that the pages run through, slowest first. */
export function seriesOf(first: Directory, across: NamedAxis[], pageAt: Series['pageAt']): Series {
  const axes = [...across, ...axesOfPage(first)];
  return {
    first,
    count: product(across.map(({ length }) => length)),
    pageAt,
    sides: axes.filter(({ name, length }) => name !== 'sample' || length > 1).map(({ length }) => length),
    axes: () => axes,
  };
}

function nameOfPages({ channels }: Directory, { series, time, channel, scores }: Choice): AxisName {
  if (series !== undefined) return 'series';
  if (time !== undefined) return 'time';
  return (channel !== undefined || scores) && (channels?.[0] ?? 1) === 1 ? 'channel' : 'z';
}

/** Pages of which nothing is said are slices, unless an option picks one of them. */
export function unnamedPages(first: Directory, count: number, pageAt: Series['pageAt']): Series {
  if (count === 1) return seriesOf(first, [], pageAt);
  return {
    ...seriesOf(first, [{ name: 'z', length: count }], pageAt),
    axes: (choice) => [{ name: nameOfPages(first, choice), length: count }, ...axesOfPage(first)],
  };
}

export function haveOneSize(pages: Directory[]): boolean {
  const [{ width, height }] = pages;
  return pages.every((page) => page.width?.[0] === width?.[0] && page.height?.[0] === height?.[0]);
}

export function plainSeries({ pages }: Listing): Series[] {
  if (haveOneSize(pages)) return [unnamedPages(pages[0], pages.length, (index) => pages[index])];
  return pages.map((page) => seriesOf(page, [], () => page));
}

/**
 * ImageJ and tifffile list only the first page of a stack over 4 GiB, and the others follow its pixels. There are
 * none if the file only has a stale description.
 */
export function unlistedPages(
  first: Directory,
  count: number,
  { fileSize, lastOffset }: Listing,
): Series['pageAt'] | undefined {
  const { compression, stripOffsets, stripSizes } = first;
  if ((compression?.[0] ?? COMPRESSION.none) !== COMPRESSION.none || !stripOffsets || !stripSizes)
    return undefined;
  const bytes = Float64Array.from(stripSizes).reduce((sum, size) => sum + size, 0);
  const end = lastOffset > stripOffsets[0] ? lastOffset : fileSize;
  const room = Math.floor((end - stripOffsets[0]) / bytes);
  if (!(room >= 2 && bytes > 0)) return undefined;
  if (room < count) throw cutShort();
  return (index) => ({
    ...first,
    stripOffsets: Float64Array.from(stripOffsets, (offset) => offset + index * bytes),
  });
}
