// How a volume is cut: into the chunks of the output, and into blocks of whole chunks that are labelled at once.
import { product, ravel, unravel } from '../io/axes.js';
import type { Box } from '../io/zarr/read-box.js';
import type { Triple } from '../io/zarr/volume.js';

export interface Layout {
  chunk: Triple;
  block: Triple;
}

export const MOST_BLOCK_VOXELS = 2 ** 26;
const USUAL_BLOCK_VOXELS = 2 ** 23;
const MOST_CHUNK_VOXELS = 2 ** 22;
const MOST_CHUNKS_A_BLOCK = 512;
// In a thinner block, too many of the voxels lie on seams.
const THIN_SIDE = 16;
const AXES = [0, 1, 2];

export function mapAxes(along: (axis: number) => number): Triple {
  return [along(0), along(1), along(2)];
}

/** Blocks follow the input's chunks, so that each of those is decoded once a pass. */
export function chooseLayout(whole: Triple, inputChunk: Triple): Layout {
  const stored = mapAxes((axis) => Math.max(1, Math.min(inputChunk[axis], whole[axis])));
  const chunk: Triple = [...stored];
  while (product(chunk) > MOST_CHUNK_VOXELS) {
    const longest = chunk.indexOf(Math.max(...chunk));
    chunk[longest] = Math.ceil(chunk[longest] / 2);
  }
  const block: Triple = [...chunk];
  const growWhile = (mayGrow: (axis: number) => boolean, mostVoxels: number): void => {
    while (2 * product(block) <= Math.min(mostVoxels, MOST_CHUNKS_A_BLOCK * product(chunk))) {
      const [shortest] = AXES.filter((axis) => block[axis] < whole[axis] && mayGrow(axis)).sort(
        (a, b) => block[a] - block[b] || b - a,
      );
      if (shortest === undefined) return;
      block[shortest] *= 2;
    }
  };
  growWhile((axis) => block[axis] < stored[axis], MOST_BLOCK_VOXELS / 2);
  growWhile(() => true, USUAL_BLOCK_VOXELS);
  growWhile((axis) => block[axis] < THIN_SIDE, MOST_BLOCK_VOXELS / 2);
  return { chunk, block };
}

/** Keeps the usual chunk along each axis where it divides the block. */
export function layoutAround(block: Triple, usual: Layout): Layout {
  const chunk = mapAxes((axis) => (block[axis] % usual.chunk[axis] === 0 ? usual.chunk[axis] : block[axis]));
  return { chunk, block };
}

/** Boxes of one size that cover a volume, numbered in raster order. Those at its far ends are cut short. */
export class Grid {
  readonly whole: Triple;
  readonly cell: Triple;
  readonly counts: Triple;
  readonly size: number;

  constructor(whole: Triple, cell: Triple) {
    this.whole = whole;
    this.cell = cell;
    this.counts = mapAxes((axis) => Math.ceil(whole[axis] / cell[axis]));
    this.size = product(this.counts);
  }

  box(index: number): Box {
    const place = unravel(index, this.counts);
    const origin = mapAxes((axis) => place[axis] * this.cell[axis]);
    return { origin, sides: mapAxes((axis) => Math.min(this.cell[axis], this.whole[axis] - origin[axis])) };
  }

  /** The box that lies so many steps away along each axis, if there is one. */
  neighbour(index: number, steps: Triple): number | undefined {
    const place = unravel(index, this.counts).map((at, axis) => at + steps[axis]);
    if (place.some((at, axis) => at < 0 || at >= this.counts[axis])) return undefined;
    return ravel(place, this.counts);
  }
}
