import type { PixelArray } from '../../image/pixel-array.js';
import { unsupported } from '../../support/errors.js';
import { damaged } from '../errors.js';
import { checkPixelLimit, type DecodeSettings, type Raster } from '../raster.js';
import { type Axis, gather } from '../samples.js';
import type { Source } from '../source.js';
import { leastBandBytes, readBands } from './blocks.js';
import { colouringOf } from './colouring.js';
import { DirectoryReader } from './directory.js';
import { checkPage, type Page } from './page.js';
import { readStack } from './stack.js';

const THUMBNAIL_OR_MASK = 0b101;
const MAX_STREAMED_BAND_BYTES = 1 << 28;

/** Orientations 2 to 4 mirror the page, and 5 to 8 also swap its axes. */
function orient(raster: Raster, orientation: number): Raster {
  if (orientation < 2 || orientation > 8) return raster;
  const { width, height, depth = 1, channels, spacing } = raster;
  const flipsX = [2, 3, 7, 8].includes(orientation);
  const flipsY = [3, 4, 6, 7].includes(orientation);
  const row = width * channels;
  const x: Axis = [width, flipsX ? -channels : channels];
  const y: Axis = [height, flipsY ? -row : row];
  const first = (flipsX ? row - channels : 0) + (flipsY ? (height - 1) * row : 0);
  const swaps = orientation > 4;
  const [down, across] = swaps ? [x, y] : [y, x];
  return {
    ...raster,
    width: across[0],
    height: down[0],
    spacing: spacing && swaps ? [spacing[1], spacing[0], ...spacing.slice(2)] : spacing,
    reorder: (samples) => gather(samples, first, [[depth, height * row], down, across, [channels, 1]]),
    whyNotStreamed: 'it must be turned or mirrored as a whole',
  };
}

async function readPages(source: Source, settings: DecodeSettings): Promise<Page[]> {
  const directories = new DirectoryReader(source, await source.read(0, 4));
  const pages: Page[] = [];
  for await (const tags of directories) {
    if (pages.length > 0 && (tags.subfileType?.[0] ?? 0) & THUMBNAIL_OR_MASK) continue;
    const [width = 0, height = 0] = [tags.width?.[0], tags.height?.[0]];
    checkPixelLimit({ width, height, depth: pages.length > 0 ? pages.length + 1 : undefined }, settings);
    pages.push(checkPage(tags, directories.isBigEndian, source.size));
    if (width !== pages[0].width || height !== pages[0].height) {
      throw unsupported(`its pages are not a volume: page ${pages.length} differs in size from the first`);
    }
  }
  if (pages.length === 0) throw damaged('it has no TIFF pages');
  return pages;
}

export async function openTiff(source: Source, settings: DecodeSettings): Promise<Raster> {
  const pages = await readPages(source, settings);
  const colourings = pages.map((page) => colouringOf(page, settings));
  const [{ channels, type }] = colourings;
  const odd = colourings.findIndex((other) => other.channels !== channels || other.type !== type);
  if (odd >= 0)
    throw unsupported(`its pages are not a volume: page ${odd + 1} differs in type from the first`);

  async function* samples(): AsyncGenerator<PixelArray> {
    for (const [index, page] of pages.entries()) {
      for await (const band of readBands(source, page)) yield colourings[index].convert(band);
    }
  }
  const [{ width, height, tags }] = pages;
  const raster: Raster = {
    width,
    height,
    ...readStack(pages, source.size, settings),
    channels,
    type,
    samples: samples(),
  };
  if (pages.some((page) => leastBandBytes(page) > MAX_STREAMED_BAND_BYTES)) {
    raster.whyNotStreamed = 'its strips or rows of tiles exceed 256 MiB each. Save it with smaller ones';
  }
  return orient(raster, tags.orientation?.[0] ?? 1);
}
