// Hoshen and Kopelman, "Percolation and cluster distribution. I", 1976.
import { allocate } from '../image/pixel-array.js';
import { checkBoolean, checkFinite, checkFunction, checkInteger } from '../support/checks.js';
import { allocating, wrongType } from '../support/errors.js';
import { flatten, makeSet, unite } from '../support/union-find.js';

/** The label of a node that has not been visited. */
export const NULL_LABEL = -1;

/** Walks the nodes of any container, which also stores their labels. Every node must start at `NULL_LABEL`. */
export interface GraphCursor {
  /** Goes to just before the first node. */
  reset(): void;
  /** Goes to the next node, or returns false if there is none. */
  next(): boolean;
  /** The labels of this node's neighbours. `NULL_LABEL` among them is ignored. */
  neighbors(): Iterable<number>;
  /** The label stored for this node. */
  getLabel(): number;
  /** Stores a label for this node. */
  setLabel(label: number): void;
  /** This node's weight: finite, and 0 or more. */
  size(): number;
}

const METHODS = ['reset', 'next', 'neighbors', 'getLabel', 'setLabel', 'size'] as const;

/** The labels of the first pass, from 0, with their weights and which of them have met. */
class ProvisionalLabels {
  readonly weights: number[] = [];
  // Label n is member n + 1.
  #parent: Uint32Array = new Uint32Array(256);

  open(): number {
    const member = this.weights.push(0);
    if (member === this.#parent.length) {
      const longer = allocate(Uint32Array, 2 * member);
      longer.set(this.#parent);
      this.#parent = longer;
    }
    return makeSet(this.#parent, member) - 1;
  }

  unite(a: number, b: number): number {
    return unite(this.#parent, a + 1, b + 1) - 1;
  }

  /** The final label for each provisional one, and the size of each final one. */
  resolve(): { finalLabels: Uint32Array; sizes: number[] } {
    const totals = new Float64Array(flatten(this.#parent, this.weights.length));
    const sets = this.#parent.subarray(1, this.weights.length + 1).map((number) => number - 1);
    for (let label = 0; label < sets.length; label++) totals[sets[label]] += this.weights[label];
    const order = Array.from(totals.keys()).sort((a, b) => totals[b] - totals[a] || a - b);
    const places = new Uint32Array(order.length);
    for (let place = 0; place < order.length; place++) places[order[place]] = place;
    return { finalLabels: sets.map((set) => places[set]), sizes: order.map((set) => totals[set]) };
  }
}

function labelAmong(neighbors: Iterable<number>, labels: ProvisionalLabels): number {
  if (typeof neighbors?.[Symbol.iterator] !== 'function') {
    throw wrongType('cursor.neighbors()', 'an array or other iterable of labels', neighbors);
  }
  let label = NULL_LABEL;
  for (const other of neighbors) {
    checkInteger('each of cursor.neighbors()', other, NULL_LABEL, labels.weights.length - 1);
    if (other !== NULL_LABEL) label = label === NULL_LABEL ? other : labels.unite(label, other);
  }
  return label === NULL_LABEL ? labels.open() : label;
}

/**
 * Labels the nodes under a cursor from 0, heaviest component first, and returns the components' weights in that
 * order. Among equals, the one visited first leads.
 * @throws `ERR_ISLETS_INVALID_TYPE` if the cursor lacks a method.
 * @throws `ERR_ISLETS_INVALID_VALUE` if it gives a label that was never set, or a weight that is negative or not
 * finite.
 */
export function hoshenKopelman(cursor: GraphCursor): number[] {
  for (const method of METHODS) checkFunction(`cursor.${method}`, cursor?.[method]);
  const advance = (): boolean => checkBoolean('cursor.next()', cursor.next());

  const labels = new ProvisionalLabels();
  for (cursor.reset(); advance(); ) {
    const label = labelAmong(cursor.neighbors(), labels);
    cursor.setLabel(label);
    labels.weights[label] += checkFinite('cursor.size()', cursor.size(), 0);
  }

  const { finalLabels, sizes } = allocating(() => labels.resolve());
  for (cursor.reset(); advance(); ) {
    cursor.setLabel(
      finalLabels[checkInteger('cursor.getLabel()', cursor.getLabel(), 0, finalLabels.length - 1)],
    );
  }
  return sizes;
}
