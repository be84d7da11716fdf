import fc from 'fast-check';
import { fromLabels, label } from '../../lib';
import { draw, generate, random } from '../support/images';

export const drawn = (...rows: string[]) => fromLabels(draw(...rows));

function idImages(shapes) {
  const settings = fc.record({
    shape: shapes,
    ids: fc.integer({ min: 1, max: 4 }),
    density: fc.constantFrom(0.03, 0.2, 0.5, 0.6, 0.8, 0.95, 1),
    seed: fc.integer(),
  });
  return settings.map(({ shape, ids, density, seed }) => {
    const next = random(seed);
    return generate(shape, () => (next() < density ? 1 + Math.floor(next() * ids) : 0));
  });
}

/** Components that are scattered, that touch, that wrap or that are plainly connected. */
function labelings(shapes) {
  const ways = [fromLabels, label, (image) => label(image, { join: 'equal', wrap: true })];
  return fc.tuple(idImages(shapes), fc.constantFrom(...ways)).map(([image, way]) => way(image));
}

const side = (max: number) => fc.integer({ min: 1, max });
export const flatLabelings = labelings(fc.record({ width: side(18), height: side(18) }));
export const solidLabelings = labelings(fc.record({ width: side(7), height: side(7), depth: side(7) }));
export const anyLabelings = fc.oneof(flatLabelings, solidLabelings);

/** The label at a position, which is 0 outside the image. */
export function labelAt({ labels, width, height, depth = 1 }, x, y, z = 0) {
  const isInside = x >= 0 && y >= 0 && z >= 0 && x < width && y < height && z < depth;
  return isInside ? labels[x + width * (y + height * z)] : 0;
}

/** The [x, y, z] of each pixel with a label. */
export function pixelsOf({ labels, width, height }, wanted) {
  return [...labels.keys()]
    .filter((index) => labels[index] === wanted)
    .map((index) => [index % width, Math.floor(index / width) % height, Math.floor(index / width / height)]);
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export const cross = (o, a, b) => (a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0]);

export const edgesOf = (ring) => ring.map((from, index) => [from, ring[(index + 1) % ring.length]]);

/** Positive for a ring that runs clockwise on the screen. */
export const signedArea = (ring) => sum(edgesOf(ring).map(([a, b]) => cross([0, 0], a, b))) / 2;

export const squaresOf = (pixels) =>
  pixels.flatMap(([x, y]) => [
    [x, y],
    [x + 1, y],
    [x, y + 1],
    [x + 1, y + 1],
  ]);

/** The convex hull by gift wrapping, clockwise on the screen from the first point in raster order. */
export function wrap(points) {
  const start = points.reduce((a, b) => ((a[1] - b[1] || a[0] - b[0]) <= 0 ? a : b));
  const hull = [];
  for (let corner = start; hull.length === 0 || String(corner) !== String(start); ) {
    const from = corner;
    const distance = ([x, y]) => Math.hypot(x - from[0], y - from[1]);
    hull.push(from);
    corner = points.reduce((a, b) => ((cross(from, a, b) || distance(a) - distance(b)) > 0 ? a : b));
  }
  return hull;
}

/** The hull's size along and across each of its edges. */
export function extentsByEdge(hull) {
  const range = (values) => Math.max(...values) - Math.min(...values);
  return edgesOf(hull).map(([a, b]) => {
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    const [dx, dy] = [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
    return [range(hull.map(([x, y]) => x * dx + y * dy)), range(hull.map(([x, y]) => y * dx - x * dy))];
  });
}

/** The indices of a pixel's neighbours, with undefined for those outside. One slice has no faces. */
export function neighboursOf({ width, height, depth = 1 }, index, connectivity) {
  const mostAxes = { 4: 1, 6: 1, 8: 2, 18: 2, 26: 3 }[connectivity];
  const [x, y, z] = [index % width, Math.floor(index / width) % height, Math.floor(index / width / height)];
  const found = [];
  for (const dz of depth > 1 ? [-1, 0, 1] : [0]) {
    for (const dy of [-1, 0, 1]) {
      for (const dx of [-1, 0, 1]) {
        const axes = dx * dx + dy * dy + dz * dz;
        if (axes === 0 || axes > mostAxes) continue;
        const isInside =
          x + dx >= 0 && x + dx < width && y + dy >= 0 && y + dy < height && z + dz >= 0 && z + dz < depth;
        found.push(isInside ? index + dx + width * (dy + height * dz) : undefined);
      }
    }
  }
  return found;
}

export const withConnectivity = fc.oneof(
  fc.tuple(flatLabelings, fc.constantFrom(4, 8)),
  fc.tuple(solidLabelings, fc.constantFrom(6, 18, 26)),
);

/** The statistics that the labels have, counted afresh. */
export const recount = ({ labels, width, height, depth }) =>
  fromLabels({ data: labels, width, height, depth }).stats;

/** An image of each pixel's value. */
export const valuesOf = ({ labels, values, width, height, depth }) => ({
  data: Uint8Array.from(labels, (id) => values[id]),
  width,
  height,
  depth,
});
