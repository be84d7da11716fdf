import { type Image, imageLike } from '../../../image/image.js';
import type { Labeling } from '../../../label/labeling.js';
import { overlayAsync } from '../../../paint/paint.js';

type Colour = readonly [red: number, green: number, blue: number];

// From Okabe and Ito's palette, which colour-blind readers can tell apart.
const MATCHED: Colour = [0, 158, 115];
const MISSED: Colour = [86, 180, 233];
const SPURIOUS: Colour = [213, 94, 0];
const TINT = 0.4;

export interface Side {
  objects: Labeling;
  matched: ArrayLike<number> & Iterable<number>;
}

/** Tints and outlines the objects that `colourOf` gives a colour. `first` is where the picture starts in the labels. */
function draw(
  { data, width, height }: Image,
  labels: Uint32Array,
  first: number,
  colourOf: (label: number) => Colour | undefined,
): void {
  for (let pixel = 0, at = first; pixel < data.length / 3; pixel++, at++) {
    const label = labels[at];
    const colour = label !== 0 && colourOf(label);
    if (!colour) continue;
    const [x, y] = [pixel % width, Math.floor(pixel / width) % height];
    const isInside =
      (x === 0 || labels[at - 1] === label) &&
      (x === width - 1 || labels[at + 1] === label) &&
      (y === 0 || labels[at - width] === label) &&
      (y === height - 1 || labels[at + width] === label);
    for (let channel = 0; channel < 3; channel++) {
      const under = data[3 * pixel + channel];
      data[3 * pixel + channel] = isInside
        ? Math.round(under + TINT * (colour[channel] - under))
        : colour[channel];
    }
  }
}

/** The found objects, matched or spurious, and over them the true ones that were missed. */
export async function drawErrors(
  truth: Side,
  found: Side,
  backdrop: Image | undefined,
  slice: number | undefined,
): Promise<Image> {
  const frame = truth.objects;
  const blank = imageLike(frame, new Uint8Array(frame.labels.length));
  const picture = await overlayAsync(backdrop ?? blank, blank, { slice });
  const first = (slice ?? 0) * frame.width * frame.height;
  const [matchedTruth, matchedFound] = [new Set(truth.matched), new Set(found.matched)];
  draw(picture, found.objects.labels, first, (label) => (matchedFound.has(label) ? MATCHED : SPURIOUS));
  draw(picture, frame.labels, first, (label) => (matchedTruth.has(label) ? undefined : MISSED));
  return picture;
}
