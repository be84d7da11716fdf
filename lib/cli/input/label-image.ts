// Tells an image of ids or classes from a picture, by how its values lie and not by how many there are.
// Ids fill flat patches and jump at their edges. Light is noisy, or passes through the values in between.
import type { Image } from '../../image/image.js';
import { sampleTypeOf } from '../../image/pixel-array.js';
import { borderValues, GLANCE_PIXELS, HIGHEST_CLASS, scatteredIndices } from './survey.js';

// Rows are read until they have shown this many runs.
const ENOUGH_RUNS = 8192;
const LEAST_ROWS = 16;
// Most photographs show in a row or two that this share of their pixels differs from both neighbours.
const ROUGH_SHARE = 0.4;
// The share of pixels, and of values, that must lie in flat patches. Anti-aliasing fails the second.
const FLAT_SHARE = 0.7;
// Up to this many classes may be nested in their order, as the tissues of a tumour are.
const MOST_NESTED = 8;
// Noise leaves a posterised photograph with at least this share of runs of one pixel.
const RAGGED_SHARE = 0.15;
const PATCHES_OF_AN_ID = 5;
const RAMP_SHARE = 0.75;
const SHADED_SHARE = 0.7;
const BACKGROUND_SHARE = 0.75;

interface Tally {
  pixels: number;
  /** Those with an equal neighbour both in their row and in their column. */
  flat: number;
  /** Whether another value than the background's lies beside it. */
  touches: boolean;
  lastRow: number;
}

interface Texture {
  /** For each value but the background's. */
  tallies: Map<number, Tally>;
  /** The pixels on the two sides of an edge, pair after pair. */
  edges: number[];
  runs: number;
  singleRuns: number;
  /** Runs whose value their row has had before. */
  returns: number;
  /** Runs that continue nothing in the row or the slice before. */
  beginnings: number;
}

/** Undefined as soon as it is plainly a picture: it has a fraction, or is rough all over. */
function textureOf({ data, width, height, depth = 1, nodata }: Image): Texture | undefined {
  const texture: Texture = {
    tallies: new Map(),
    edges: [],
    runs: 0,
    singleRuns: 0,
    returns: 0,
    beginnings: 0,
  };
  const { tallies, edges } = texture;
  const addEdge = (at: number, beside: number) => {
    const other = data[beside];
    if (other !== data[at] && other !== nodata && Number.isInteger(other)) edges.push(at, beside);
  };
  const isOther = (at: number, value: number) => data[at] !== value && data[at] !== 0 && data[at] !== nodata;
  let [rows, pixels, roughPixels] = [0, 0, 0];
  for (const row of scatteredIndices(height * depth)) {
    if (roughPixels > Math.max(GLANCE_PIXELS, ROUGH_SHARE * pixels)) return undefined;
    if (texture.runs > ENOUGH_RUNS && ++rows > LEAST_ROWS) break;
    const y = row % height;
    const [up, down] = [y > 0 ? -width : 0, y < height - 1 ? width : 0];
    const back = row >= height ? -width * height : 0;
    const [first, end] = [row * width, (row + 1) * width];
    for (let start = first, stop = first; start < end; start = stop) {
      const value = data[start];
      do stop++;
      while (stop < end && data[stop] === value);
      if (value === 0 || value === nodata || Number.isNaN(value)) continue;
      if (!Number.isInteger(value)) return undefined;
      const tally = tallies.get(value) ?? { pixels: 0, flat: 0, touches: false, lastRow: -1 };
      tallies.set(value, tally);
      texture.runs++;
      if (stop - start === 1) texture.singleRuns++;
      if (tally.lastRow === row) texture.returns++;
      tally.lastRow = row;
      tally.pixels += stop - start;
      if (start > first) addEdge(start, start - 1);
      const isFlanked = (start > first && isOther(start - 1, value)) || (stop < end && isOther(stop, value));
      tally.touches ||= isFlanked;
      pixels += stop - start;
      if (isFlanked && stop - start === 1) roughPixels++;
      let continues = false;
      for (let at = start; at < stop; at++) {
        const isAbove = up !== 0 && data[at + up] === value;
        if (stop - start > 1 && (isAbove || (down !== 0 && data[at + down] === value))) tally.flat++;
        if (!isAbove) addEdge(at, at + up);
        tally.touches ||= isOther(at + up, value) || isOther(at + down, value);
        continues ||= isAbove || (back !== 0 && data[at + back] === value);
      }
      if (!continues) texture.beginnings++;
    }
  }
  return texture;
}

/** A value that stands alone on the background may be as thin as it likes: light would have a fringe. */
function isFlatPatches({ tallies }: Texture): boolean {
  let [pixels, flatPixels, flatValues] = [0, 0, 0];
  for (const tally of tallies.values()) {
    const flat = tally.touches ? tally.flat : tally.pixels;
    pixels += tally.pixels;
    flatPixels += flat;
    if (2 * flat >= tally.pixels) flatValues++;
  }
  return flatPixels >= FLAT_SHARE * pixels && flatValues >= FLAT_SHARE * tallies.size;
}

/** Whether neighbouring patches have neighbouring values, as in a gradient or an enlarged photograph. */
function isGraded(texture: Texture, { data }: Image): boolean {
  const { tallies, runs, returns, beginnings } = texture;
  if (![...tallies.values()].some(({ touches }) => touches)) return false;
  const edges = texture.edges.map((pixel) => data[pixel]);
  const values = [...new Set(edges)].sort((a, b) => a - b);
  const ranks = new Map(values.map((value, rank) => [value, rank]));
  const count = edges.length / 2;
  let [unitSteps, total] = [0, 0];
  for (let at = 0; at < edges.length; at += 2) {
    const step = Math.abs(Number(ranks.get(edges[at])) - Number(ranks.get(edges[at + 1])));
    total += step;
    if (step === 1) unitSteps++;
  }
  // Superpixels take small steps too, being numbered in order, but each of them lies in one place.
  const isScattered = returns > runs / 3 || beginnings > PATCHES_OF_AN_ID * values.length;
  const isWandering = isScattered && total / count < values.length / 8;
  return unitSteps > RAMP_SHARE * count || isWandering;
}

/** Whether colours that meet are much more alike than any two, as in a photograph that was given a palette. */
function isShaded({ edges }: Texture, { data, channels = 1 }: Image): boolean {
  const distance = (a: number, b: number) => {
    let sum = 0;
    for (let channel = 0; channel < channels; channel++)
      sum += Math.abs(data[a * channels + channel] - data[b * channels + channel]);
    return sum;
  };
  let [across, atRandom] = [0, 0];
  for (let at = 0; at < edges.length; at += 2) {
    across += distance(edges[at], edges[at + 1]);
    atRandom += distance(edges[at], edges[edges.length - 1 - at]);
  }
  return across < SHADED_SHARE * atRandom;
}

/** Whether the border is held by a value above 1, as by the paper of a drawing, which is often white. */
function hasPaper(image: Image, brightest: number): boolean {
  const border = borderValues(image).sort((a, b) => a - b);
  const median = border[border.length >> 1];
  const share = border.filter((value) => value === median).length / border.length;
  return median > 1 && (median === brightest || share > BACKGROUND_SHARE);
}

/** Whether an image that is no mask holds ids or classes. If it holds a palette's indices, `colours` is what they show. */
export function isLabelImage(image: Image, colours?: Image): boolean {
  const texture = (image.channels ?? 1) === 1 ? textureOf(image) : undefined;
  if (!texture || texture.tallies.size < 2 || !isFlatPatches(texture)) return false;
  const values = [...texture.tallies.keys()];
  const isSmall = values.every((value) => value >= -1 && value <= HIGHEST_CLASS);
  const isRagged = texture.singleRuns > RAGGED_SHARE * texture.runs;
  if ((values.length > MOST_NESTED || (isRagged && !isSmall)) && isGraded(texture, image)) return false;
  const isMap = image.transform !== undefined;
  if (colours && isRagged && !isMap && isShaded(texture, colours)) return false;
  const isWide = ['uint32', 'int32'].includes(sampleTypeOf(image.data));
  // A palette's indices are small whatever it shows.
  if (isMap || isWide || (isSmall && !colours)) return true;
  // Two greys with no 0 are ink and paper, wherever they lie.
  return (
    !hasPaper(
      image,
      values.reduce((a, b) => Math.max(a, b)),
    ) &&
    (values.length > 2 || image.data.includes(0))
  );
}
