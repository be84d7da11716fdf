// OME-TIFF: XML that lists images, and says which page holds each of their planes.
import { setImmediate } from 'node:timers/promises';
import { describe, unsupported } from '../../support/errors.js';
import { type AxisName, product, ravel, unravel } from '../axes.js';
import { damaged } from '../errors.js';
import { type Listing, type Series, seriesOf } from './series.js';
import type { Directory } from './tags.js';

type Attributes = Partial<Record<string, string>>;

/** A run of planes, and the UUID of the file that holds them. */
interface Run {
  attributes: Attributes;
  file?: string;
}

interface Described {
  name?: string;
  pixels: Attributes;
  runs: Run[];
}

const NAMES: Record<string, AxisName> = { Z: 'z', C: 'channel', T: 'time' };
const LETTERS_PER_TURN = 1 << 14;
const PART_OF_A_SET = 'it is one of a set of OME files, and only its own planes are read';

export function isOme(description: string): boolean {
  return /<([\w.-]+:)?OME[\s>]/.test(description);
}

async function parse(xml: string): Promise<{ file?: string; images: Described[] }> {
  const sax: typeof import('sax') = require('sax');
  const parser = sax.parser(true);
  const images: Described[] = [];
  const path: string[] = [];
  let file: string | undefined;
  // Microscopes write stray ampersands and the like. What matters is checked against the pages.
  parser.onerror = () => parser.resume();
  parser.onopentag = (tag) => {
    const attributes = tag.attributes as Attributes;
    path.push(tag.name.replace(/.*:/, ''));
    const place = path.length <= 4 && path.join('/');
    if (place === 'OME') file = attributes.UUID;
    if (place === 'OME/Image') images.push({ name: attributes.Name, pixels: {}, runs: [] });
    const image = images[images.length - 1];
    if (place === 'OME/Image/Pixels') image.pixels = attributes;
    if (place === 'OME/Image/Pixels/TiffData') image.runs.push({ attributes });
    // Some writers leave out the images around their pixels.
    if (place === 'OME/Pixels') images.push({ pixels: attributes, runs: [] });
  };
  parser.ontext = (text) => {
    const run = path.at(-1) === 'UUID' && path.at(-2) === 'TiffData' && images.at(-1)?.runs.at(-1);
    if (run) run.file = (run.file ?? '') + text.trim();
  };
  parser.onclosetag = () => path.pop();
  for (let at = 0; at < xml.length; at += LETTERS_PER_TURN) {
    if (at > 0) await setImmediate();
    parser.write(xml.slice(at, at + LETTERS_PER_TURN));
  }
  return { file, images };
}

function wholeNumber(attributes: Attributes, key: string, fallback: number): number {
  const value = Number(attributes[key] ?? fallback);
  if (!Number.isSafeInteger(value) || value < 0)
    throw damaged(`its OME ${key} is ${describe(attributes[key])}`);
  return value;
}

/** Z, C and T, slowest first. */
function orderOf({ DimensionOrder: order = 'XYZCT' }: Attributes): string[] {
  const letters = [...order.slice(2)].reverse();
  if (letters.toSorted().join('') !== 'CTZ') throw damaged(`its OME DimensionOrder is ${describe(order)}`);
  return letters;
}

/** An axis has only the indices that this file holds planes of. */
function toSeries({ name, pixels }: Described, lengths: number[], planes: Map<number, Directory>): Series {
  const places = [...planes.keys()].map((plane) => unravel(plane, lengths));
  const held = lengths.map((_, axis) =>
    [...new Set(places.map((place) => place[axis]))].sort((a, b) => a - b),
  );
  const counts = held.map(({ length }) => length);
  const letters = orderOf(pixels);
  const pageAt = (index: number): Directory => {
    const place = unravel(index, counts).map((part, axis) => held[axis][part]);
    const page = planes.get(ravel(place, lengths));
    if (page) return page;
    throw unsupported(
      `it lacks the plane at ${letters.map((letter, axis) => `${NAMES[letter]} ${place[axis]}`).join(', ')}`,
    );
  };
  const across = letters.map((letter, axis) => ({ name: NAMES[letter], length: counts[axis] }));
  const [first] = planes.values();
  return {
    ...seriesOf(
      first,
      across.filter(({ length }) => length > 1),
      pageAt,
    ),
    name,
    scale: [...'XYZ'].map((axis) => ({
      size: Number(pixels[`PhysicalSize${axis}`]),
      unit: pixels[`PhysicalSize${axis}Unit`] ?? 'µm',
    })),
    notes: () => (planes.size < product(lengths) ? [PART_OF_A_SET] : []),
  };
}

/** Undefined if the XML describes no image in this file. */
export async function omeSeries(xml: string, { all, pages }: Listing): Promise<Series[] | undefined> {
  const { file, images } = await parse(xml);
  const found: Series[] = [];
  let next = 0;
  // Runs that overlap could otherwise take any amount of time.
  let budget = 4 * all.length;
  for (const image of images) {
    const { pixels } = image;
    const listed = image.runs.length > 0 ? all : pages;
    const runs = (
      image.runs.length > 0 ? image.runs : [{ attributes: { IFD: `${next}`, PlaneCount: '0' } }]
    ).filter((run: Run) => !run.file || !file || run.file === file);
    if (runs.length === 0) continue;
    const letters = orderOf(pixels);
    // SizeC counts the samples of a colour page one by one.
    const samples = listed[wholeNumber(runs[0].attributes, 'IFD', 0)]?.channels?.[0] || 1;
    const lengths = letters.map(
      (letter) => Math.ceil(wholeNumber(pixels, `Size${letter}`, 1) / (letter === 'C' ? samples : 1)) || 1,
    );
    const planes = new Map<number, Directory>();
    for (const { attributes } of runs) {
      const start = wholeNumber(attributes, 'IFD', 0);
      const first = ravel(
        letters.map((letter) => wholeNumber(attributes, `First${letter}`, 0)),
        lengths,
      );
      const stated = wholeNumber(attributes, 'PlaneCount', 'IFD' in attributes ? 1 : 0) || Infinity;
      const count = Math.min(stated, product(lengths) - first);
      next = start + count;
      // A page that was taken out of a stack keeps the description.
      if (next > listed.length && pages.length > 1)
        throw damaged(`its OME description promises ${next} pages, but it has ${listed.length}`);
      for (let step = 0; step < count && start + step < listed.length; step++) {
        if (budget-- < 0) throw damaged('its OME planes overlap');
        planes.set(first + step, listed[start + step]);
      }
    }
    if (planes.size > 0) found.push(toSeries(image, lengths, planes));
  }
  return found.length > 0 ? found : undefined;
}
