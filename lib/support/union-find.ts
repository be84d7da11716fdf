// Disjoint sets of the numbers from 1 up, in the caller's array. The smallest member of a set is its root, so one
// forward pass numbers the sets in order of first appearance.

export function makeSet(parent: Uint32Array, member: number): number {
  parent[member] = member;
  return member;
}

function findRoot(parent: Uint32Array, member: number): number {
  let node = member;
  while (parent[node] !== node) node = parent[node] = parent[parent[node]];
  return node;
}

/** Returns the root of the union. */
export function unite(parent: Uint32Array, a: number, b: number): number {
  const rootA = findRoot(parent, a);
  const rootB = findRoot(parent, b);
  const root = Math.min(rootA, rootB);
  parent[rootA] = parent[rootB] = root;
  return root;
}

/** Overwrites entries 1 to `size` with their sets' numbers, counted from 1, and returns how many there are. */
export function flatten(parent: Uint32Array, size: number): number {
  let count = 0;
  for (let member = 1; member <= size; member++) {
    parent[member] = parent[member] === member ? ++count : parent[parent[member]];
  }
  return count;
}
