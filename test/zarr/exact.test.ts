import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../io/support.js';
import { generate, noise, random } from '../support/images.js';
import {
  built,
  expectExact,
  labelZarr,
  placesIn,
  put,
  readArray,
  shapeOf,
  writeArray,
  writeZarr,
} from './support.js';

const { above, below, not } = built('islets');

const VALUES = [
  [Uint8Array, [0, 1]],
  [Uint8Array, [0, 1, 2, 255]],
  [Int16Array, [0, -3, 2, 300]],
  [Uint32Array, [0, 2, 2 ** 32 - 1]],
  [Float32Array, [0, -0, 1.5, Number.NaN, Infinity]],
];

/** `pieces` bounds the blocks along an axis, since each costs a few files. */
function problems(dimensions, longest, pieces) {
  const axis = fc.integer({ min: 1, max: longest }).chain((side) =>
    fc.record({
      side: fc.constant(side),
      chunk: fc.integer({ min: Math.ceil(side / 5), max: side + 2 }),
      block: fc.integer({ min: Math.ceil(side / pieces), max: Math.ceil(side / 2) }),
    }),
  );
  return fc.record({
    axes: fc.array(axis, { minLength: dimensions, maxLength: dimensions }),
    values: fc.constantFrom(...VALUES),
    density: fc.constantFrom(0.1, 0.2, 0.35, 0.6, 0.95),
    seed: fc.nat(),
    options: fc.record({
      connectivity: fc.constantFrom(...(dimensions === 2 ? [4, 8] : [6, 18, 26])),
      join: fc.constantFrom('foreground', 'equal'),
      criteria: fc.constantFrom(undefined, undefined, above(1), below(Infinity), not(above(1))),
      minArea: fc.constantFrom(0, 0, 2, 5),
    }),
    hasOutput: fc.constantFrom(true, true, true, false),
  });
}

function imageOf({ axes, values: [Samples, values], density, seed }) {
  const [width, height, depth] = axes.map(({ side }) => side).reverse();
  const next = random(seed);
  const pixel = () => (next() < density ? values[1 + Math.floor(next() * (values.length - 1))] : 0);
  return generate({ width, height, depth }, pixel, Samples);
}

describe('labelZarr gives the labels and the table of label', () => {
  test.each([
    ['images', 2, 40, 4],
    ['volumes', 3, 14, 3],
  ])('for random %s, chunks and blocks', async (_, dimensions, longest, pieces) => {
    const at = scratchFolder();
    let run = 0;
    const property = fc.asyncProperty(problems(dimensions, longest, pieces), async (problem) => {
      const { axes, options, hasOutput } = problem;
      const image = imageOf(problem);
      const chunks = axes.map(({ chunk }) => chunk);
      const input = writeZarr(at(`in${++run}`), image, chunks);
      const output = hasOutput ? at(`out${run}`) : undefined;
      const table = await labelZarr(input, {
        output,
        block: axes.map(({ block }) => block).reverse(),
        ...options,
      });
      await expectExact(table, output, image, options);
      await table.close();
    });
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 30) });
  });

  test.each([
    [{ width: 5, height: 4 }, 8, [1, 1]],
    [{ width: 4, height: 3, depth: 3 }, 18, [1, 1, 1]],
    [{ width: 11, height: 9, depth: 6 }, 6, undefined],
  ])('with chunks of one voxel, in %j', async (shape, connectivity, block) => {
    const at = scratchFolder();
    const image = noise(shape, 0.3, 7);
    const input = writeZarr(at('in'), image, shapeOf(shape).fill(1));
    const output = at('out');
    await expectExact(await labelZarr(input, { output, connectivity, block }), output, image, {
      connectivity,
    });
  });

  test.each([6, 18, 26])(
    'for a contact across each face, edge and corner, %i-connected',
    async (connectivity) => {
      // Each of the 13 directions has its own corner of eight blocks, and two voxels that touch only there.
      const voxels = new Set();
      for (const [index, steps] of [...placesIn([3, 3, 3])].slice(0, 13).entries()) {
        const centre = [4, 4, 4 * (index + 1)];
        for (const side of [0, 2])
          voxels.add(centre.map((at, axis) => at - Number(steps[axis] === side)).join());
      }
      const image = generate({ width: 56, height: 8, depth: 8 }, (x, y, z) =>
        Number(voxels.has([z, y, x].join())),
      );
      const table = await labelZarr(writeZarr(scratchFolder()(), image, [4, 4, 4]), {
        connectivity,
        block: [4, 4, 4],
      });
      expect(table.count).toBe(26 - connectivity / 2);
      await expectExact(table, undefined, image, { connectivity });
    },
  );

  test('for more components in a block than there was room for', async () => {
    const image = generate({ width: 520, height: 520 }, (x, y) => ((x | y) & 1) ^ 1);
    const table = await labelZarr(writeZarr(scratchFolder()(), image, [520, 520]));
    expect(table.count).toBe(260 ** 2);
    await expectExact(table, undefined, image);
  });

  test('for colours, with the equal join', async () => {
    const at = scratchFolder();
    const next = random(3);
    const image = {
      data: new Uint8Array(20 * 15 * 3).map(() => Number(next() < 0.2)),
      width: 20,
      height: 15,
      channels: 3,
    };
    const input = writeArray(at('in'), image.data, [15, 20, 3], [4, 6, 2]);
    const output = at('out');
    const table = await labelZarr(input, { output, channel: 'all', join: 'equal', block: [6, 4] });
    await expectExact(table, output, image, { join: 'equal' });
  });

  test.each([
    ['no rows', { width: 5, height: 0 }, 0],
    ['no slices', { width: 5, height: 3, depth: 0 }, 0],
    ['nothing set', { width: 9, height: 7, depth: 5 }, 0],
    ['everything set', { width: 9, height: 7, depth: 5 }, 1],
    ['one slice', { width: 9, height: 7, depth: 1 }, 1],
  ])('with %s', async (_, shape, value) => {
    const at = scratchFolder();
    const image = generate(shape, () => value);
    const sides = shapeOf(shape).fill(4);
    const output = at('out');
    await expectExact(
      await labelZarr(writeZarr(at('in'), image, sides), { output, block: sides }),
      output,
      image,
    );
    expect(existsSync(join(output, '.islets'))).toBe(false);
  });
});

describe('beyond 32 bits', () => {
  const { SeamTotals } = built('./dist/zarr/seam-totals.js');

  test('areas, bounds and sums stay exact', () => {
    // Blocks of 2²⁶ voxels, each full, in a row that ends near x = 2³².
    const [width, height, depth, blocks] = [1024, 256, 256, 3001];
    const area = width * height * depth;
    const sums = [width, height, depth].map((side) => (area * (side - 1)) / 2);
    const part = Float64Array.of(area, 0, 0, 0, width - 1, height - 1, depth - 1, ...sums);
    const left = 2 ** 32 - blocks * width - 7;
    const totals = new SeamTotals(2);
    for (let block = 0; block < blocks; block++) totals.add(1, part, 0, [5, 2 ** 31, left + block * width]);
    const row = new Float64Array(10);
    totals.write(1, row, 0);
    const [right, bottom, back] = [left + blocks * width - 1, 2 ** 31 + height - 1, 5 + depth - 1];
    const centroid = [(left + right) / 2, (2 ** 31 + bottom) / 2, (5 + back) / 2];
    expect([...row]).toEqual([blocks * area, left, 2 ** 31, 5, right, bottom, back, ...centroid]);
  });

  test('labels widen to uint64', async () => {
    const { paint } = built('./dist/zarr/steps/paint.js');
    const { scan } = built('./dist/zarr/steps/scan.js');
    const { KEYS, Step } = built('./dist/zarr/steps/step.js');
    const { encodeRecord } = built('./dist/zarr/record.js');
    const { Grid } = built('./dist/zarr/grid.js');
    const { writeLabelMetadata } = built('./dist/zarr/output.js');
    const { openStore } = built('./dist/io/zarr/open-store.js');
    const { findVolume } = built('./dist/io/zarr/volume.js');
    const [folder, home] = [scratchFolder()(), scratchFolder()()];
    const input = openStore(writeArray(folder, Uint8Array.of(1, 0, 1, 0, 1), [1, 5], [1, 5]));
    const [sides, count] = [[1, 1, 5], 2 ** 32 + 1];
    const plan = {
      volume: await findVolume(input, {}),
      connectivity: 8,
      join: 'foreground',
      minArea: 0,
      chunk: sides,
    };
    const run = {
      plan,
      blocks: new Grid(sides, sides),
      input,
      work: openStore(home),
      output: openStore(home),
    };

    // In place of a merge that has met 2³² − 2 components before these.
    const digest = await scan(new Step(run, 'scan', 0));
    put(join(home, KEYS.starts(0)), await encodeRecord({ digest }, [Float64Array.of(count - 2)]));
    put(join(home, KEYS.count), await encodeRecord(count, []));
    await paint(new Step(run, 'paint', 0));
    await writeLabelMetadata(run.output, { width: 5, height: 1, count }, sides);
    expect([...(await readArray(join(home, '0')))]).toEqual([
      2n ** 32n - 1n,
      0n,
      2n ** 32n,
      0n,
      2n ** 32n + 1n,
    ]);
  });
});
