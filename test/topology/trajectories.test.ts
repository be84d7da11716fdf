import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { trajectories, trajectoriesAsync } from '../../lib/index.js';
import { expectCode } from '../support/errors.js';
import { pixelComponents } from '../support/flood-fill.js';
import { draw } from '../support/images.js';
import { runNode, scratchProject } from '../support/project.js';
import { coordinates, greyCases, isOnBorder } from './reference.js';

function boundsOf(image, pixels) {
  const [[left, width], [top, height], [front, depth]] = [0, 1, 2].map((axis) => {
    const places = pixels.map((pixel) => coordinates(image, pixel)[axis]);
    return [Math.min(...places), Math.max(...places) - Math.min(...places) + 1];
  });
  return image.depth ? { left, top, front, width, height, depth } : { left, top, width, height };
}

function follow(image, { connectivity, clearBorder }, thresholds) {
  const paths = [];
  const labels = new Uint32Array(image.data.length);
  let previous = [];
  for (const [step, threshold] of thresholds.entries()) {
    const isInside = (index) => image.data[index] >= threshold && !(clearBorder && isOnBorder(image, index));
    const objects = pixelComponents(image, connectivity, isInside).map((pixels, index) => {
      const max = Math.max(...pixels.map((pixel) => image.data[pixel]));
      const bounds = boundsOf(image, pixels);
      return { pixels, state: { label: index + 1, area: pixels.length, max, step, threshold, bounds } };
    });
    for (const parent of previous) {
      const [heir] = objects
        .filter(({ pixels }) => parent.pixels.includes(pixels[0]))
        .sort((a, b) => b.state.max - a.state.max || b.state.area - a.state.area);
      if (heir) heir.path = parent.path;
    }
    for (const object of objects) {
      object.path ??= paths[paths.push([]) - 1];
      object.path.push(object.state);
    }
    previous = objects;
  }
  for (const { pixels, state } of previous) for (const pixel of pixels) labels[pixel] = state.label;
  paths.sort(([a], [b]) => b.max - a.max || b.area - a.area || b.label - a.label || a.step - b.step);
  const birth = Float64Array.from(paths, (path) => path[0].threshold);
  const death = Float64Array.from(paths, (path) => path.at(-1).threshold);
  return { trajectories: paths, birth, death, labels, thresholds };
}

const thresholdsOf = (data, steps) => [
  ...trajectories({ data, width: data.length, height: 1 }, { steps }).thresholds,
];

describe('trajectories', () => {
  test('equal those of a flood fill at each step', () => {
    const settings = fc.record({
      steps: fc.integer({ min: 1, max: 10 }),
      clearBorder: fc.boolean(),
      threads: fc.constantFrom(1, 3),
    });
    const property = fc.property(greyCases, settings, ({ image, connectivity }, options) => {
      const found = trajectories(image, { connectivity, ...options });
      expect(found).toEqual(follow(image, { connectivity, ...options }, found.thresholds));
    });
    fc.assert(property, { numRuns: 200 });
  });

  test('space their thresholds exactly from the least value to the greatest', () => {
    const wanted = Array.from({ length: 26 }, (_, step) => Number((BigInt(step) * 255n) / 25n));
    expect(thresholdsOf(Uint8Array.of(0, 255), 26)).toEqual(wanted);
    expect(thresholdsOf(Int8Array.of(-2, -1), 4)).toEqual([-2, -2, -2, -1]);
    expect(thresholdsOf(Int32Array.of(-(2 ** 31), 2 ** 31 - 1), 3)).toEqual([-(2 ** 31), -1, 2 ** 31 - 1]);
    expect(thresholdsOf(Float32Array.of(1, 0), 5)).toEqual([0, 0.25, 0.5, 0.75, 1]);
    expect(thresholdsOf(Float64Array.of(-1e308, 1e308), 3)).toEqual([-1e308, 0, 1e308]);
    expect(thresholdsOf(Uint8Array.of(3, 9), 1)).toEqual([3]);
  });

  test('work off the event loop, and on an empty image', async () => {
    expect(await trajectoriesAsync(draw('152978'))).toEqual(trajectories(draw('152978'), { steps: 100 }));
    expect(trajectories({ data: new Float32Array(), width: 4, height: 0 }).trajectories).toEqual([]);
  });

  test('refuse bad steps, and values that cannot be spaced', () => {
    for (const steps of [0, 1.5, 1e9]) expectCode(() => trajectories(draw('1'), { steps }), 'INVALID_VALUE');
    expectCode(() => thresholdsOf(Float32Array.of(0, Infinity), 3), 'INVALID_VALUE', /infinite/);
    expectCode(() => thresholdsOf(Float32Array.of(0, NaN), 3), 'INVALID_VALUE', /NaN/);
  });

  test('refuse, as peaks does, a result that would overflow the heap', async () => {
    const program = `
      const { peaks, trajectories } = require('islets');
      const image = { data: new Uint8Array(12e5).map((_, index) => index % 2), width: 12e5, height: 1 };
      for (const run of [peaks, trajectories]) try { run(image) } catch (error) { console.log(error.code) }`;
    const { stdout } = await runNode(['--max-old-space-size=64', '-e', program], { cwd: scratchProject() });
    expect(stdout).toBe('ERR_ISLETS_TOO_LARGE\n'.repeat(2));
  });
});
