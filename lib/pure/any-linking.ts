// A union-find over pixels, for every dimension, adjacency, join and wrap.
import type { CheckedImage } from '../image/image.js';
import { allocate } from '../image/pixel-array.js';
import type { Offset } from '../label/adjacency.js';
import { type Connectivity, type Join, type Linking, toAdjacency } from '../label/options.js';
import { flatten, unite } from '../support/union-find.js';

const OUTSIDE = -1;

/** Labels the non-zero bytes of a mask of `image`, and returns the count. */
export function labelAnyLinking(
  mask: Uint8Array,
  image: CheckedImage,
  { connectivity, join, wrap }: Linking,
  labels: Uint32Array,
): number {
  const { width, height, depth = 1 } = image;
  const steps = backwardSteps(connectivity);
  const joins = joinTest(image, join);
  // Pixel i is member i + 1. The background points at 0, which flattening leaves alone.
  const parent = allocate(Uint32Array, mask.length + 1);
  for (let pixel = 0; pixel < mask.length; pixel++) parent[pixel + 1] = mask[pixel] === 0 ? 0 : pixel + 1;

  // The steps that stay inside the image from the present row: where their rows start, and how far they move along x.
  const rowStarts = new Int32Array(steps.length);
  const shifts = new Int32Array(steps.length);
  const linkRow = (first: number, stepCount: number): void => {
    for (let x = 0; x < width; x++) {
      let root = parent[first + x + 1];
      if (root === 0) continue;
      for (let step = 0; step < stepCount; step++) {
        const column = place(x + shifts[step], width, wrap.x);
        if (column === OUTSIDE) continue;
        const pixel = rowStarts[step] + column;
        const other = parent[pixel + 1];
        if (other === 0 || other === root || (joins && !joins(first + x, pixel))) continue;
        root = parent[pixel + 1] = unite(parent, root, other);
      }
    }
  };
  for (let z = 0; z < depth; z++) {
    for (let y = 0; y < height; y++) {
      let stepCount = 0;
      for (const step of steps) {
        const row = place(y + step[1], height, wrap.y);
        const slice = place(z + step[2], depth, wrap.z);
        if (row === OUTSIDE || slice === OUTSIDE) continue;
        rowStarts[stepCount] = (slice * height + row) * width;
        shifts[stepCount++] = step[0];
      }
      linkRow((z * height + y) * width, stepCount);
    }
  }
  const count = flatten(parent, mask.length);
  labels.set(parent.subarray(1));
  return count;
}

function place(coordinate: number, side: number, wraps: boolean): number {
  if (coordinate >= 0 && coordinate < side) return coordinate;
  return wraps ? ((coordinate % side) + side) % side : OUTSIDE;
}

/** One of each offset and its opposite, as x, y and z. */
function backwardSteps(connectivity: Connectivity): Offset[] {
  const steps = new Map<string, Offset>();
  for (const [x, y, z = 0] of toAdjacency(connectivity).offsets) {
    const direction = z || y || x;
    const step = direction < 0 ? [x, y, z] : [0 - x, 0 - y, 0 - z];
    if (direction !== 0) steps.set(step.join(), step);
  }
  return [...steps.values()];
}

function joinTest(
  { data, channels }: CheckedImage,
  join: Join,
): ((a: number, b: number) => boolean) | undefined {
  if (join === 'foreground') return undefined;
  const tolerance = join === 'equal' ? 0 : join.tolerance;
  return (a, b) => {
    for (let channel = 0; channel < channels; channel++) {
      const first = data[a * channels + channel];
      const second = data[b * channels + channel];
      // Equal infinities have no difference to compare.
      if (!(first === second || Math.abs(first - second) <= tolerance)) return false;
    }
    return true;
  };
}
