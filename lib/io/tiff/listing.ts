// From a file's directories to the one image of it that is wanted.
import { chooseSeries } from '../axes.js';
import { cutShort, damaged } from '../errors.js';
import { type Choice, optionName } from '../settings.js';
import type { DirectoryReader } from './directory.js';
import { imageJSeries } from './imagej.js';
import { isOme, omeSeries } from './ome.js';
import { haveOneSize, type Listing, plainSeries, type Series, type Writer } from './series.js';
import { parseShaped, shapedSeries } from './shaped.js';
import { type Directory, SUBFILE, textOf } from './tags.js';

export interface Chosen {
  series: Series;
  writer?: Writer;
  /** The option `series` is used up, and does not choose among the image's own axes. */
  isTaken: boolean;
}

function checkExtent(tags: Directory, fileSize: number): void {
  const offsets = tags.tileOffsets ?? tags.stripOffsets ?? [];
  const sizes = tags.tileSizes ?? tags.stripSizes ?? [];
  for (let block = 0; block < offsets.length; block++)
    if (offsets[block] + sizes[block] > fileSize) throw cutShort();
}

/** A file that is cut short is refused, even if the pages that are wanted are whole. */
export async function listPages(directories: DirectoryReader, fileSize: number): Promise<Listing> {
  const listing: Listing = { all: [], pages: [], fileSize, lastOffset: 0 };
  for await (const tags of directories) {
    checkExtent(tags, fileSize);
    listing.all.push(tags);
    listing.lastOffset = directories.offset;
    if (!((tags.subfileType?.[0] ?? 0) & (SUBFILE.thumbnail | SUBFILE.mask))) listing.pages.push(tags);
  }
  if (listing.all.length === 0) throw damaged('it has no TIFF pages');
  if (listing.pages.length === 0) listing.pages.push(listing.all[0]);
  return listing;
}

async function listSeries(listing: Listing): Promise<{ writer?: Writer; all?: Series[] }> {
  const description = textOf(listing.pages[0].description);
  if (description.startsWith('ImageJ='))
    return { writer: 'ImageJ', all: [imageJSeries(description, listing)] };
  if (parseShaped(description)) return { writer: 'tifffile', all: shapedSeries(listing) };
  return isOme(description) ? { writer: 'OME', all: await omeSeries(description, listing) } : {};
}

export async function findSeries(listing: Listing, choice: Choice): Promise<Chosen> {
  const { writer, all = plainSeries(listing) } = await listSeries(listing);
  if (all.length === 1 && typeof choice.series !== 'string')
    return { series: all[0], writer, isTaken: false };
  const canBeSlices = all.every(({ count }) => count === 1) && haveOneSize(listing.pages);
  if (canBeSlices && choice.volume && choice.series === undefined)
    return { series: { ...plainSeries(listing)[0], scale: all[0].scale }, writer, isTaken: false };
  const advice = canBeSlices ? `. If they are slices, use ${optionName(choice, 'volume')}` : '';
  return { series: all[chooseSeries(all, choice, advice)], writer, isTaken: true };
}
