// The flooding methods, written straight from their definitions with no thought for speed.
import { reachable } from '../support/flood-fill.js';

export const sizeOf = ({ width, height, depth = 1 }) => width * height * depth;
export const pixelsOf = (shape) => Array.from({ length: sizeOf(shape) }, (_, pixel) => pixel);

export function placeOf({ width, height }, pixel) {
  return [pixel % width, Math.floor(pixel / width) % height, Math.floor(pixel / width / height)];
}

export function squaredDistance(a, b) {
  return a.reduce((sum, value, axis) => sum + (value - b[axis]) * (value - b[axis]), 0);
}

export const SQUARED_REACH = { 4: 1, 8: 2, 6: 1, 18: 2, 26: 3 };

/** For each pixel, the others within a squared distance, in raster order. */
export function neighboursWithin(shape, squared, isInside = (_pixel) => true) {
  const pixels = pixelsOf(shape);
  const places = pixels.map((pixel) => placeOf(shape, pixel));
  return pixels.map((p) =>
    pixels.filter((q) => q !== p && isInside(q) && squaredDistance(places[p], places[q]) <= squared),
  );
}

/** Seeds are [pixel, key, label]. `onTake` may change the state of the pixel that leaves the queue. */
function flood(neighbours, seeds, offer, onTake = (_state) => {}) {
  const states = neighbours.map(() => ({ key: Infinity, label: 0, parent: -1, isFinal: false }));
  let queue = seeds.map(([pixel, key, label]) => {
    Object.assign(states[pixel], { key, label });
    return pixel;
  });
  while (queue.length > 0) {
    const p = queue.reduce((best, pixel) => (states[pixel].key < states[best].key ? pixel : best));
    queue = queue.filter((pixel) => pixel !== p);
    states[p].isFinal = true;
    onTake(states[p]);
    for (const q of neighbours[p].filter((pixel) => !states[pixel].isFinal)) {
      const key = offer(p, q, states[p]);
      if (key >= states[q].key) continue;
      Object.assign(states[q], { key, label: states[p].label, parent: p });
      queue = [...queue.filter((pixel) => pixel !== q), q];
    }
  }
  return states;
}

/** Seeds are [pixel, label]. */
export function watershedModel(g, neighbours, seeds) {
  const states = flood(
    neighbours,
    seeds.map(([pixel, label]) => [pixel, g[pixel], label]),
    (_, q, { key }) => Math.max(key, g[q]),
  );
  return {
    labels: states.map(({ label }) => label),
    cost: states.map(({ key, isFinal }, pixel) => (isFinal ? key : g[pixel])),
  };
}

export function minimaModel(shape, g, neighbours, radius, isInside) {
  const around = neighboursWithin(shape, radius * radius + 1e-9, isInside);
  const candidates = pixelsOf(shape).filter((p) => isInside(p) && around[p].every((q) => g[p] <= g[q]));
  const seeds = [];
  for (const p of candidates.sort((a, b) => g[a] - g[b] || a - b)) {
    if (!reachable(seeds, (from) => neighbours[from].filter((q) => g[q] <= g[p])).has(p)) seeds.push(p);
  }
  return seeds;
}

export function starModel(image, { object, background, alpha, beta }) {
  const { data } = image;
  const neighbours = neighboursWithin(image, 2);
  const contrast = neighbours.map((all, p) => all.reduce((sum, q) => sum + Math.abs(data[p] - data[q]), 0));
  const weight = (p, q) => (contrast[p] + contrast[q]) * (1 + alpha * Math.sign(data[p] - data[q]));
  const power = (base) => (beta === 0.5 ? Math.sqrt(base) : base ** beta);
  const length = (p, q) => Math.sqrt(squaredDistance(placeOf(image, p), placeOf(image, q)));
  const objectSeeds = object.map((pixel) => [pixel, 0, 1]);
  const parents = flood(
    neighbours,
    objectSeeds,
    (p, q, { key }) => key + power(weight(p, q) + 1) - 1 + length(p, q),
  ).map(({ parent }) => parent);
  const states = flood(
    neighbours,
    [...objectSeeds, ...background.map((pixel) => [pixel, 0, 0])],
    (p, q, { label }) => {
      const [inner, outer] = label === 1 ? [p, q] : [q, p];
      return parents[inner] === outer ? 1 : weight(inner, outer) + 2;
    },
  );
  return { parents, mask: states.map(({ label }) => label) };
}

const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;

function densityModel(image, edges) {
  const faces = neighboursWithin(image, 1);
  const faceCount = image.depth > 1 ? 6 : 4;
  let smooth = Array.from(image.data);
  const onEdges = smooth.filter((_, pixel) => edges[pixel]);
  const centre = mean(onEdges);
  const deviation = onEdges.length > 0 ? Math.sqrt(mean(onEdges.map((value) => (value - centre) ** 2))) : 0;
  for (let kappa = 2 * deviation; kappa > 50; kappa *= 0.52) {
    const flow = (step) => step * Math.max(0, 1 - (step * step) / (5 * kappa * kappa)) ** 2;
    smooth = smooth.map(
      (value, p, old) => value + sum(faces[p].map((q) => flow(old[q] - value))) / faceCount,
    );
  }
  const features = smooth.map((value, p) => {
    const around = Array.from({ length: faceCount + 1 }, (_, face) => smooth[faces[p][face]] ?? value);
    return around.sort((a, b) => a - b).slice(...(faceCount === 4 ? [1, 3] : [2, 5]));
  });
  const distances = neighboursWithin(image, 16).map((all, p) =>
    all.map((q) => Math.sqrt(squaredDistance(features[p], features[q]))),
  );
  const scale = Math.max(0, ...distances.map((all) => Math.max(...all))) / 450 || 1;
  return distances.map(
    (all) => (2 + sum(all.map((distance) => Math.exp(-distance / scale)))) / (2 + all.length),
  );
}

export function backgroundModel(image, edges) {
  const density = densityModel(image, edges);
  const lift = (Math.max(...density) - Math.min(...density)) / 10000;
  if (lift === 0) return density.map(() => 1);
  let count = 0;
  const states = flood(
    neighboursWithin(image, 16),
    density.map((value, pixel) => [pixel, -value, 0]),
    (_, q, { key }) => Math.max(key, -(density[q] + lift)),
    (state) => {
      if (state.label === 0) Object.assign(state, { label: ++count, key: state.key - lift });
    },
  );
  const members = Array.from({ length: count + 1 }, () => []);
  for (const [pixel, { label }] of states.entries()) members[label].push(image.data[pixel]);
  const means = states.map(({ label }) => mean(members[label]));
  const separation = (split) => {
    const [low, high] = [means.filter((value) => value <= split), means.filter((value) => value > split)];
    return high.length > 0 ? low.length * high.length * (mean(low) - mean(high)) ** 2 : 0;
  };
  const splits = [...new Set(means)].sort((a, b) => a - b);
  const best = splits.reduce((kept, split) => (separation(split) > separation(kept) ? split : kept));
  return means.map((value) => Number(value <= best));
}
