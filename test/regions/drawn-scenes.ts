// Pictures of ellipses whose places are known, for detectObjects.
import { generate, random } from '../support/images.js';

/** `width` is the short diameter, and `length` the long one in the plane. `power` 2 is round, and more is boxy. */
export function thing({ x, y, z = 0, width, length = width, angle = 0, power = 2, ...look }) {
  return { x, y, z, width, length, cos: Math.cos(angle), sin: Math.sin(angle), power, ...look };
}

/** 0 at a thing's centre and 1 on its outline. */
function reachOf({ x, y, z, width, length, cos, sin, power }, px, py, pz) {
  const along = Math.abs((px - x) * cos + (py - y) * sin) / length;
  const across = Math.abs((py - y) * cos - (px - x) * sin) / width;
  const up = Math.abs(pz - z) / width;
  if (power === 2) return 2 * Math.sqrt(along * along + across * across + up * up);
  return 2 * (along ** power + across ** power + up ** power) ** (1 / power);
}

/** Calls visit(pixel, reach) in the box around a thing. */
function forEachPixelNear(one, { width, height, depth = 1, spacing = [1, 1] }, margin, visit) {
  const [sx, sy, sz = 1] = spacing;
  const half = one.length * (one.power === 2 ? 0.5 : 0.71) + margin;
  const from = (centre, side) => Math.max(0, Math.ceil((centre - half) / side));
  const to = (centre, side, extent) => Math.min(extent - 1, (centre + half) / side);
  for (let z = from(one.z, sz); z <= to(one.z, sz, depth); z++) {
    for (let y = from(one.y, sy); y <= to(one.y, sy, height); y++) {
      for (let x = from(one.x, sx); x <= to(one.x, sx, width); x++) {
        visit(x + width * (y + height * z), reachOf(one, x * sx, y * sy, z * sz));
      }
    }
  }
}

/**
 * Places `count` things at random, wholly inside the picture and at least `gap` apart. With a negative gap they may
 * overlap by that much. `describe(next)` gives the size and look of each, and `allows(x, y)` its possible places.
 */
export function scatter(shape, count, describe, { gap = 3, seed = 1, allows = (_x, _y) => true } = {}) {
  const next = random(seed);
  const { width, height, depth, spacing = [1, 1, 1] } = shape;
  const taken = generate(shape, () => 0).data;
  const things = [];
  for (let tries = 0; things.length < count; tries++) {
    if (tries > 500 * count) throw new Error(`Only ${things.length} things fit`);
    const look = describe(next);
    const margin = (look.length ?? look.width) / 2 + 2;
    const within = (extent, axis) => margin + next() * (extent * spacing[axis] - 2 * margin);
    const place = { x: within(width, 0), y: within(height, 1), z: depth ? within(depth, 2) : 0 };
    if (!allows(place.x, place.y)) continue;
    const one = thing({ ...place, angle: next() * Math.PI, ...look });
    let isFree = true;
    const padded = { ...one, width: one.width + 2 * gap, length: one.length + 2 * gap };
    forEachPixelNear(padded, shape, 0, (pixel, reach) => {
      if (reach <= 1 && taken[pixel]) isFree = false;
    });
    if (!isFree) continue;
    forEachPixelNear(one, shape, 0, (pixel, reach) => {
      if (reach <= 1) taken[pixel] = 1;
    });
    things.push(one);
  }
  return things;
}

/**
 * Paints things on a ground, and lights the scene. A `value` or the `ground` is a grey or [red, green, blue], and the
 * ground may depend on the place. A thing's `dome` is how much of its contrast it loses towards its outline, and
 * `softness` the width of that outline. `truth` holds each pixel's thing, from 1.
 */
export function paint(shape, things, { ground, light = (_x, _y) => 1, noise = 0, softness = 1.5, seed = 1 }) {
  const { width, height } = shape;
  const groundAt = typeof ground === 'function' ? ground : () => ground;
  const channels = groundAt(0, 0).length ?? 1;
  const truth = generate(shape, () => 0, Uint32Array).data;
  const nearest = new Float32Array(truth.length).fill(Infinity);
  const owners = new Uint32Array(truth.length);
  things.forEach((one, index) => {
    forEachPixelNear(one, shape, softness * (one.length / one.width), (pixel, reach) => {
      if (reach >= nearest[pixel]) return;
      nearest[pixel] = reach;
      owners[pixel] = index;
      if (reach <= 1) truth[pixel] = index + 1;
    });
  });

  const next = random(seed);
  const data = new Uint8ClampedArray(truth.length * channels);
  nearest.forEach((reach, pixel) => {
    const [x, y] = [pixel % width, Math.floor(pixel / width) % height];
    const { value = 0, dome = 0, width: size = 1 } = things[owners[pixel]] ?? {};
    const cover = Math.min(1, Math.max(0, 0.5 + ((1 - reach) * size) / 2 / softness));
    const share = cover && cover * (1 - dome * Math.min(1, reach) ** 2);
    const [below, lit] = [groundAt(x, y), light(x / width, y / height)];
    for (let channel = 0; channel < channels; channel++) {
      const tone = (1 - share) * (below[channel] ?? below) + share * (value[channel] ?? value);
      data[pixel * channels + channel] = tone * lit + 2 * noise * (next() + next() + next() - 1.5);
    }
  });
  return { image: { ...shape, channels, data }, truth, count: things.length };
}

const PLANE = { width: 320, height: 240 };
const between = (next, least, most) => least + next() * (most - least);
const fromOneSide = (x, y) => 1 - 0.55 * x - 0.1 * y;

function scene(shape, count, describe, { gap, allows, ...look }) {
  return (seed = 1) =>
    paint(shape, scatter(shape, count, describe, { gap, allows, seed }), { ...look, seed });
}

const inDish = (x, y) => Math.hypot(x - 160, y - 160);

/** Each draws another picture of its kind for each seed. */
export const SCENES = {
  'grains of rice in uneven light': scene(
    PLANE,
    70,
    (next) => ({ width: between(next, 7, 9), length: between(next, 22, 30), value: 220, dome: 0.2 }),
    { ground: 110, light: fromOneSide, noise: 5, gap: 2 },
  ),
  'colonies on a dish': scene(
    { width: 320, height: 320 },
    50,
    (next) => ({ width: between(next, 7, 15), value: [235, 225, 190], dome: 0.3 }),
    {
      ground: (x, y) =>
        inDish(x, y) > 152 ? [20, 20, 24] : inDish(x, y) > 147 ? [190, 185, 175] : [140, 100, 45],
      allows: (x, y) => inDish(x, y) < 132,
      noise: 3,
    },
  ),
  'pills of several colours': scene(
    PLANE,
    14,
    (next) => ({
      width: 22,
      length: next() < 0.5 ? 22 : 50,
      power: 2.6,
      value: [
        [250, 250, 245],
        [200, 40, 40],
        [40, 70, 190],
        [240, 210, 50],
      ][Math.floor(next() * 4)],
      dome: 0.15,
    }),
    { ground: [130, 135, 130], light: (x) => 1 - 0.2 * x, noise: 3 },
  ),
  'one large object': scene(PLANE, 1, () => ({ width: 150, length: 190, value: 60 }), {
    ground: 190,
    noise: 6,
  }),
  'two specks in a wide field': scene({ width: 500, height: 400 }, 2, () => ({ width: 8, value: 90 }), {
    ground: 30,
    noise: 5,
  }),
  'a dense field': scene(PLANE, 230, (next) => ({ width: between(next, 13, 16), value: 200, dome: 0.4 }), {
    ground: 30,
    noise: 5,
    gap: -1,
  }),
  'flat discs that overlap': scene(PLANE, 45, (next) => ({ width: between(next, 26, 32), value: 50 }), {
    ground: 200,
    noise: 4,
    gap: -3,
  }),
  'mixed sizes': scene(
    { width: 400, height: 300 },
    30,
    (next) => ({ width: 10 * 6 ** next(), value: 190, dome: 0.1 }),
    { ground: 60, noise: 4 },
  ),
  'faint and glaring cells': scene(
    PLANE,
    40,
    (next) => ({ width: 16, length: between(next, 16, 24), value: 20 + 45 * 5 ** next(), dome: 0.3 }),
    { ground: 20, noise: 3, softness: 3 },
  ),
  'objects as faint as twice the noise': scene(PLANE, 25, () => ({ width: 20, value: 130 }), {
    ground: 100,
    noise: 15,
    gap: 8,
  }),
  'dots of four pixels across': scene(PLANE, 150, () => ({ width: 4, value: 200 }), { ground: 40, noise: 4 }),
  'balls in thick slices': scene(
    { width: 80, height: 72, depth: 22, spacing: [0.5, 0.5, 1.5] },
    20,
    (next) => ({ width: between(next, 7, 10), value: between(next, 120, 200), dome: 0.3 }),
    { ground: 30, noise: 6, gap: -0.3, softness: 1 },
  ),
};

/** How many things are found, each by a label that overlaps it with an IoU above `least`. */
export function countMatches({ truth, count }, found, least = 0.5) {
  const areas = new Uint32Array(count + 1);
  const shared = new Map();
  truth.forEach((id, pixel) => {
    areas[id]++;
    const key = found.labels[pixel] * (count + 1) + id;
    if (id && found.labels[pixel]) shared.set(key, (shared.get(key) ?? 0) + 1);
  });
  const iou = ([key, both]) =>
    both / (areas[key % (count + 1)] + found.stats.area[Math.floor(key / (count + 1))] - both);
  return [...shared].filter((pair) => iou(pair) > least).length;
}
