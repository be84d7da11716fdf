import { NULL_LABEL } from '../../lib';

/** A cursor for `hoshenKopelman` that leaves its results in `labels`. It starts out of place, past the end. */
export function edgeListCursor(weights, edges) {
  const labels = weights.map(() => NULL_LABEL);
  let node = weights.length;
  return {
    labels,
    reset() {
      node = -1;
    },
    next: () => ++node < weights.length,
    neighbors: () => edges.filter((edge) => edge.includes(node)).map(([a, b]) => labels[a === node ? b : a]),
    getLabel: () => labels[node],
    setLabel(label) {
      labels[node] = label;
    },
    size: () => weights[node],
  };
}
