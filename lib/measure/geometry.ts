/** `[x, y]`. Outlines run along pixel edges: the first pixel reaches from (0, 0) to (1, 1). */
export type Vertex = [x: number, y: number];

/** A closed line. The first vertex is not repeated at the end. */
export type Ring = Vertex[];

/** An outer ring, clockwise on the screen, and then its holes, anticlockwise. */
export type Polygon = Ring[];

/** A rectangle at any angle, in the coordinates of `Vertex`. */
export interface RotatedRectangle {
  center: { x: number; y: number };
  /** The length of the more level side. */
  width: number;
  height: number;
  /** How far it is turned clockwise on the screen, in radians: above -π/4 and at most π/4. */
  angle: number;
  /** Top left, top right, bottom right and bottom left, as they were before the turn. */
  corners: Ring;
}

const CORNER_SIGNS = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];

export function rotatedRectangle([x, y, width, height, angle]: Iterable<number>): RotatedRectangle {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const corners = CORNER_SIGNS.map(([right, down]): Vertex => {
    const along = (right * width) / 2;
    const across = (down * height) / 2;
    return [x + along * cos - across * sin, y + along * sin + across * cos];
  });
  return { center: { x, y }, width, height, angle, corners };
}
