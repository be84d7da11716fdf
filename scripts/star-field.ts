import type { Image } from '../lib/index.js';

/** A seeded generator of numbers between 0 and 1 (Park and Miller, 1993). */
export function uniformNumbers(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  return () => {
    state = (state * 48_271) % modulus;
    return state / modulus;
  };
}

const SPACING = 60;

/** One spot in each square of 60 pixels, bright or faint, on a noisy sky that brightens to the right. */
export function starField(width: number, height: number): Image<Uint8ClampedArray> {
  const next = uniformNumbers(20_250);
  const across = Math.ceil(width / SPACING);
  const stars = Array.from({ length: across * Math.ceil(height / SPACING) }, () => ({
    x: SPACING * (0.3 + 0.4 * next()),
    y: SPACING * (0.3 + 0.4 * next()),
    radius: 4 + 4 * next(),
    brightness: 50 + 70 * next(),
  }));
  const data = Uint8ClampedArray.from({ length: width * height }, (_, index) => {
    const [x, y] = [index % width, Math.floor(index / width)];
    const star = stars[Math.floor(x / SPACING) + across * Math.floor(y / SPACING)];
    const distance = Math.hypot((x % SPACING) - star.x, (y % SPACING) - star.y) / star.radius;
    return 5 + (110 * x) / width + star.brightness * Math.exp(-(distance ** 2)) + 10 * (next() + next());
  });
  return { data, width, height };
}
