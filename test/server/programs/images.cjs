/** A pixel wherever x and y are both even: (side / 2)² components. */
exports.dots = (side) => {
  const data = new Uint8Array(side * side);
  for (let y = 0; y < side; y += 2) for (let x = 0; x < side; x += 2) data[y * side + x] = 1;
  return { data, width: side, height: side };
};

/** One component. */
exports.solid = (side) => ({ data: new Uint8Array(side * side).fill(1), width: side, height: side });
