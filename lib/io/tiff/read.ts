import { MAX_CHANNELS } from '../../image/image.js';
import type { PixelArray } from '../../image/pixel-array.js';
import { rangeError, unsupported } from '../../support/errors.js';
import { arrange } from '../arrange.js';
import {
  chooseAxes,
  type NamedAxis,
  product,
  ravel,
  type Selection,
  sizeAlong,
  unravel,
  withScoresHint,
} from '../axes.js';
import type { Raster } from '../raster.js';
import { heldAs, pickChannels } from '../samples.js';
import { type DecodeSettings, optionName } from '../settings.js';
import type { Source } from '../source.js';
import { scaleOf } from '../units.js';
import { coloursOf } from './bands.js';
import { leastBandBytes, readRows } from './blocks.js';
import { colouringOf } from './colouring.js';
import { DirectoryReader } from './directory.js';
import { nodataOf, placeOf, spacingOf } from './geo.js';
import { type Chosen, findSeries, listPages } from './listing.js';
import { orient } from './orientation.js';
import { checkPage, type Page } from './page.js';
import type { Series } from './series.js';
import type { Directory } from './tags.js';
import { validityPageOf, withValidity } from './validity.js';

interface File {
  source: Source;
  isBigEndian: boolean;
}

/** How the samples of a series are decoded: a frame at a time, which is a page or else one plane of it. */
interface Layout {
  /** In the order in which the frames give them. */
  axes: NamedAxis[];
  framesPerPage: number;
  frameLength: number;
  /** The samples of a pixel that are kept, if not all are. */
  kept?: number[];
  notes: string[];
}

const MAX_STREAMED_BAND_BYTES = 1 << 28;

/** The number of leading axes that run across frames of this length. */
function countOuter(axes: readonly NamedAxis[], frameLength: number): number {
  const lengths = axes.map(({ length }) => length);
  const inner = lengths.findIndex((_, axis) => product(lengths.slice(axis)) <= frameLength);
  return inner < 0 ? axes.length : inner;
}

function layoutOf(series: Series, page: Page, channels: number, settings: DecodeSettings): Layout {
  const named = series.axes(settings);
  const axes = named.filter(({ name }) => name !== 'sample');
  const pixels = page.width * page.height;
  const notes = series.notes?.(settings) ?? [];
  const areSamplesFree = page.channels === 1 || sizeAlong(named, 'sample') > 1;
  // With channels in pages of their own, the option picks one of those.
  const choice = sizeAlong(axes, 'channel') > 1 ? { ...settings, channel: undefined } : settings;
  const colours = areSamplesFree ? coloursOf(page, channels, choice) : undefined;
  if (colours) {
    const { kept, note } = colours;
    return {
      axes: [...axes, { name: 'sample', length: kept.length }],
      framesPerPage: 1,
      frameLength: pixels * kept.length,
      kept: kept.length < channels ? kept : undefined,
      notes: note ? [...notes, note] : notes,
    };
  }
  if (channels !== page.channels) throw unsupported('its inks are read only as colours. Save it as RGB');
  if (areSamplesFree)
    axes.splice(page.planes > 1 ? countOuter(axes, pixels) : axes.length, 0, {
      name: 'channel',
      length: channels,
    });
  return { axes, framesPerPage: page.planes, frameLength: (pixels * channels) / page.planes, notes };
}

/** A film is labelled as a volume, in which an object lasts through time. */
function withTimesAsSlices(layout: Layout, settings: DecodeSettings): Layout {
  const { axes, notes } = layout;
  const times = sizeAlong(axes, 'time');
  const isFilm = times > 1 && sizeAlong(axes, 'series', 'channel', 'z') === 1;
  if (!isFilm || settings.time !== undefined || settings.volume) return layout;
  return {
    ...layout,
    axes: axes.map(({ name, length }) => ({ name: name === 'time' ? 'z' : name, length })),
    notes: [
      ...notes,
      `its ${times} times are read as the slices of a volume. ${optionName(settings, 'time')} picks one, from 0`,
    ],
  };
}

/** The numbers of the frames that have the chosen index along each of the `outer` first axes. */
function* chosenFrames({ axes, indices }: Selection, outer: number): Generator<number> {
  const lengths = axes.slice(0, outer).map(({ length }) => length);
  const counts = lengths.map((length, axis) => (indices[axis] === undefined ? length : 1));
  for (let step = 0; step < product(counts); step++)
    yield ravel(
      unravel(step, counts).map((part, axis) => indices[axis] ?? part),
      lengths,
    );
}

// A pixel may have thousands of bands, and a sparse file need hold none of them.
function checkBandSize(page: Page, { maxPixels }: DecodeSettings): void {
  if (leastBandBytes(page) > Math.max(MAX_STREAMED_BAND_BYTES, (maxPixels * MAX_CHANNELS * page.bits) / 8))
    throw rangeError(
      'ERR_ISLETS_TOO_LARGE',
      `one row of its blocks takes more than maxPixels (${maxPixels})`,
    );
}

function scaleAndPlace({ first, scale = [] }: Series, isVolume: boolean): Partial<Raster> {
  const place = placeOf(first);
  const count = isVolume ? 3 : 2;
  const described = scaleOf(Array.from({ length: count }, (_, axis) => scale[axis] ?? {}));
  if (described.spacing || !place.transform) return { ...place, unit: undefined, ...described };
  return { ...place, spacing: [...spacingOf(place.transform), 1].slice(0, count) };
}

function openSeries(
  { source, isBigEndian }: File,
  { series, writer }: Chosen,
  settings: DecodeSettings,
): Raster {
  const first = checkPage(series.first, isBigEndian);
  const { channels, type, nodata, hasPalette } = colouringOf(first, writer, settings);
  const layout = withTimesAsSlices(layoutOf(series, first, channels, settings), settings);
  const { axes, framesPerPage, frameLength, kept, notes } = layout;
  const selection = chooseAxes(axes, settings);
  const outer = countOuter(axes, frameLength);

  async function* readFrame(tags: Directory, index: number, plane: number): AsyncGenerator<PixelArray> {
    const page = checkPage(tags, isBigEndian);
    const colouring = colouringOf(page, writer, settings);
    const isAlike =
      page.width === first.width &&
      page.height === first.height &&
      colouring.channels === channels &&
      colouring.type === type;
    if (!isAlike || (framesPerPage > 1 && page.planes !== framesPerPage)) {
      throw unsupported(
        `its pages are not a volume: page ${index + 1} differs in size or type from the first. Choose one with ${optionName(settings, 'series')}`,
      );
    }
    checkBandSize(page, settings);
    const filler = nodataOf(tags, heldAs(page.type)) ?? 0;
    for await (const rows of readRows(source, page, filler, framesPerPage > 1 ? plane : undefined)) {
      const converted = colouring.convert(rows, page.channels / framesPerPage);
      yield kept ? pickChannels(converted, channels, kept) : converted;
    }
  }
  async function* samples(): AsyncGenerator<PixelArray> {
    for (const frame of chosenFrames(selection, outer)) {
      const index = Math.floor(frame / framesPerPage);
      yield* readFrame(series.pageAt(index), index, frame % framesPerPage);
    }
  }
  const order = [...axes.keys()].filter((axis) => axis >= outer || selection.indices[axis] === undefined);
  const raster: Raster = {
    ...arrange(selection, order, samples(), settings),
    ...scaleAndPlace(series, selection.depth !== undefined),
    type,
    nodata,
    hasPalette,
    isLossy: first.compression.isLossy,
    notes,
  };
  if (leastBandBytes(first) > MAX_STREAMED_BAND_BYTES)
    raster.whyNotStreamed = 'its strips or rows of tiles exceed 256 MiB each. Save it with smaller ones';
  return raster;
}

/** Someone who asks for one channel, or for the stored ones, does not expect another. */
function canMarkMissing(
  { type, channels, views, depth, isPlanar }: Raster,
  settings: DecodeSettings,
): boolean {
  if (views || isPlanar || depth !== undefined || settings.scores || settings.channel === 'all') return false;
  if (type.startsWith('float')) return true;
  return (
    channels % 2 === 1 &&
    !settings.paletteIndices &&
    (settings.channel === undefined || settings.keepColours === true)
  );
}

export async function openTiff(source: Source, given: DecodeSettings): Promise<Raster> {
  const directories = new DirectoryReader(source, await source.read(0, 4));
  const { isBigEndian } = directories;
  const listing = await listPages(directories, source.size);
  const chosen = await findSeries(listing, given);
  const { first, sides, isBare } = chosen.series;
  const settings = chosen.isTaken ? { ...given, series: undefined } : given;
  const open = () => openSeries({ source, isBigEndian }, chosen, settings);
  const isPicture = (first.channels?.[0] ?? 1) > 1 && first.planar?.[0] !== 2;
  let raster =
    isBare && !isPicture ? withScoresHint(sides, checkPage(first, isBigEndian).type, settings, open) : open();
  const validity = validityPageOf(listing);
  if (validity && canMarkMissing(raster, settings))
    raster = withValidity(raster, readRows(source, checkPage(validity, isBigEndian), 0));
  return orient(raster, first.orientation?.[0] ?? 1);
}
