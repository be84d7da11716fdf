import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Adjacency, label, measure } from '../../lib';
import { label as pureLabel } from '../../lib/pure';
import { generate, random } from '../support/images';
import { floodFill } from './reference';
import {
  DIMENSIONS_AND_CHANNELS,
  expectSameArray,
  expectSameLabeling,
  expectSameTable,
  onEveryKernel,
  patches,
  problems,
} from './support';

function expectAllAsFloodFill(image, options, threadCounts) {
  const wanted = floodFill(image, options);
  const before = image.data.slice();
  const out = new Uint32Array(wanted.labels.length);
  const lean = () => ({ ...options, out: out.fill(0xdeadbeef), stats: false });
  expectSameLabeling(pureLabel(image, options), wanted, 'pure');
  expectSameLabeling(pureLabel(image, lean()), wanted, 'pure, into out');
  onEveryKernel((kernel) => {
    for (const threads of threadCounts) {
      const name = `${kernel}, threads: ${threads}`;
      expectSameLabeling(label(image, { ...options, threads }), wanted, name);
      expectSameLabeling(label(image, { ...lean(), threads }), wanted, `${name}, into out`);
      expectSameTable(measure(image, { ...options, threads }), wanted, `${name}, measured`);
    }
  });
  expectSameArray(image.data, before, 'the input');
  return wanted;
}

describe('label, measure and islets/pure agree with a flood fill', () => {
  test.each(DIMENSIONS_AND_CHANNELS)(
    'with any options, in $dimensions dimensions, channels: $channels',
    (kind) => {
      fc.assert(
        fc.property(
          problems(kind.dimensions, kind.channels),
          fc.integer({ min: 2, max: 9 }),
          (problem, threads) => {
            expectAllAsFloodFill(patches(problem.recipe), problem.options, [1, threads]);
          },
        ),
        { numRuns: kind.channels === 1 ? 150 : 50 },
      );
    },
  );

  test.each([4, 8, 6, 18, 26])('for every join and wrap, %i-connected', (connectivity) => {
    const isFlat = connectivity === 4 || connectivity === 8;
    const shape = isFlat ? { width: 67, height: 11 } : { width: 67, height: 4, depth: 6 };
    const palette = [1, 2, 3, ...Array(isFlat ? 4 : 24).fill(0)];
    for (const join of ['foreground', 'equal', { tolerance: 1 }]) {
      for (let axes = 0; axes < (isFlat ? 4 : 8); axes++) {
        const image = patches({
          ...shape,
          Samples: Uint8Array,
          palette,
          channels: 1,
          cohesion: 0.4,
          seed: axes,
        });
        const wrap = { x: (axes & 1) > 0, y: (axes & 2) > 0, z: (axes & 4) > 0 };
        expect(expectAllAsFloodFill(image, { connectivity, join, wrap }, [1, 2, 5]).count).toBeGreaterThan(3);
      }
    }
  });

  // The engine gives a thread no fewer than 2¹⁸ pixels unless it is told to.
  test.each([
    [{ width: 1031, height: 770 }, {}],
    [
      { width: 515, height: 1021 },
      { connectivity: 4, join: 'equal', wrap: true },
    ],
    [
      { width: 515, height: 1021 },
      { connectivity: Adjacency.ring(2), join: { tolerance: 0 } },
    ],
    [{ width: 131, height: 65, depth: 62 }, { connectivity: 18 }],
  ])('on an image large enough to be shared out by default: %j', (shape, options) => {
    const recipe = {
      Samples: Uint8Array,
      palette: [0, 0, 0, 0, 0, 1, 2],
      channels: 1,
      cohesion: 0.8,
      seed: 1,
    };
    expect(
      expectAllAsFloodFill(patches({ ...shape, ...recipe }), options, [undefined]).count,
    ).toBeGreaterThan(99);
  });

  test.each([
    ['hatching', 4, 0],
    ['hatching', 8, 0],
    ['a checkerboard', 8, 1],
  ])('on %s with blots and gaps, %i-connected', (_, connectivity, shear) => {
    const next = random(connectivity + shear);
    const image = generate({ width: 700, height: 400 }, (x, y) => (x + shear * y) % 2);
    for (let flaw = 0; flaw < 1500; flaw++) {
      const first = Math.floor(next() * image.data.length);
      image.data.fill(Number(next() < 0.3), first, first + 1 + next() * 8);
    }
    // Blank rows keep a wrong link from hiding inside one huge component.
    for (let y = 2; y < image.height; y += 3) image.data.fill(0, y * image.width, (y + 1) * image.width);
    expect(expectAllAsFloodFill(image, { connectivity }, [1, 3]).count).toBeGreaterThan(300);
  });

  // As tiles of one picture, kept apart by a pixel, they meet every position in a word too.
  test.each([4, 8])('on every 4 × 4 image, %i-connected', (connectivity) => {
    const bit = (pattern, x, y) => (x < 4 && y < 4 ? (pattern >> (x + 4 * y)) & 1 : 0);
    const tiles = generate({ width: 1280, height: 1280 }, (x, y) =>
      bit(Math.floor(x / 5) + 256 * Math.floor(y / 5), x % 5, y % 5),
    );
    const wanted = floodFill(tiles, { connectivity });
    onEveryKernel(() => expectSameArray(label(tiles, { connectivity, stats: false }).labels, wanted.labels));

    const options = { connectivity, stats: false, out: new Uint32Array(16) };
    for (let pattern = 0; pattern < 2 ** 16; pattern++) {
      const image = generate({ width: 4, height: 4 }, (x, y) => bit(pattern, x, y));
      const corner = 5 * (pattern % 256) + 5 * 1280 * Math.floor(pattern / 256);
      const seen = [0];
      const labels = image.data.map((_, index) => {
        const inTiles = wanted.labels[corner + (index % 4) + 1280 * (index >> 2)];
        return seen.includes(inTiles) ? seen.indexOf(inTiles) : seen.push(inTiles) - 1;
      });
      expectSameArray(label(image, options).labels, labels);
      expectSameArray(pureLabel(image, options).labels, labels);
    }
  });
});
