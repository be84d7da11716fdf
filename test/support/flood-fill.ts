// The flood fill that the tests compare with. It shares no code with the library.

/** The nodes that can be reached from these, which are included. `next(node)` lists where a node leads. */
export function reachable(starts, next) {
  const reached = new Set(starts);
  for (const node of reached) for (const other of next(node)) reached.add(other);
  return reached;
}

/** The components of those nodes below `count` that are inside, as lists, in order of their first nodes. */
export function components(count, isInside, neighboursOf) {
  const isSeen = new Uint8Array(count);
  const found = [];
  for (let first = 0; first < count; first++) {
    if (isSeen[first] || !isInside(first)) continue;
    const members = [...reachable([first], (node) => neighboursOf(node).filter((other) => isInside(other)))];
    for (const node of members) isSeen[node] = 1;
    found.push(members);
  }
  return found;
}

function offsetsOf(connectivity) {
  if (typeof connectivity === 'object') {
    return connectivity.offsets.flatMap(([x, y, z = 0]) => [
      [x, y, z],
      [-x, -y, -z],
    ]);
  }
  const mostAxes = { 4: 1, 8: 2, 6: 1, 18: 2, 26: 3 }[connectivity];
  const steps = [-1, 0, 1];
  return (connectivity === 4 || connectivity === 8 ? [0] : steps)
    .flatMap((z) => steps.flatMap((y) => steps.map((x) => [x, y, z])))
    .filter((offset) => offset.some(Boolean) && offset.filter(Boolean).length <= mostAxes);
}

/** The components of an image, as lists of pixel indices. `connectivity` and `wrap` are as for `label`. */
export function pixelComponents(shape, connectivity, isInside, { wrap, joins = (_from, _to) => true } = {}) {
  const { width, height, depth = 1 } = shape;
  const [wrapX, wrapY, wrapZ] = [...'xyz'].map((axis) => wrap === true || wrap?.[axis]);
  const move = (to, side, wraps) => (to >= 0 && to < side ? to : wraps ? ((to % side) + side) % side : -1);
  const offsets = offsetsOf(connectivity);
  return components(width * height * depth, isInside, (from) => {
    const row = Math.floor(from / width);
    const neighbours = [];
    for (const offset of offsets) {
      const x = move((from % width) + offset[0], width, wrapX);
      const y = move((row % height) + offset[1], height, wrapY);
      const z = move(Math.floor(row / height) + offset[2], depth, wrapZ);
      const to = x + width * (y + height * z);
      if (x >= 0 && y >= 0 && z >= 0 && joins(from, to)) neighbours.push(to);
    }
    return neighbours;
  });
}
