import type { Ring, Vertex } from './geometry.js';

/** Nested lists, flattened. Entry i of a `…Starts` array is where list i begins in the level below. */
export interface FlatOutlines {
  points: Uint32Array;
  ringStarts: Uint32Array;
  polygonStarts: Uint32Array;
  outlineStarts: Uint32Array;
  hullPoints: Uint32Array;
  hullStarts: Uint32Array;
  rectangles: Float64Array;
}

/** Text comes in pieces of about this many characters, so that no outline is too long to write. */
export const CHARACTERS_PER_PIECE = 2 ** 16;

export function verticesBefore(flat: FlatOutlines, label: number): number {
  return flat.ringStarts[flat.polygonStarts[flat.outlineStarts[label - 1]]];
}

export function unflatten<Item>(starts: Uint32Array, list: number, itemAt: (index: number) => Item): Item[] {
  const first = starts[list];
  const items = new Array<Item>(starts[list + 1] - first);
  for (let place = 0; place < items.length; place++) items[place] = itemAt(first + place);
  return items;
}

export function ringIn(points: Uint32Array, starts: Uint32Array, ring: number): Ring {
  return unflatten(starts, ring, (point): Vertex => [points[2 * point], points[2 * point + 1]]);
}
