import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Adjacency, above, ComponentScanner, label } from '../../lib';
import { expectCode } from '../support/errors';
import { draw, generate, noise } from '../support/images';
import { DIMENSIONS_AND_CHANNELS, inStreamOrder, onEveryKernel, patches, problems } from './support';

function scan(scanner, samples, lengths) {
  const found = [];
  for (let at = 0, turn = 0; at < samples.length; turn++) {
    const end = at + lengths[turn % lengths.length];
    found.push(scanner.push(samples.subarray(at, end)));
    at = end;
  }
  return [...found, scanner.end()].flat();
}

const areas = (components) => components.map(({ area }) => area);

describe('the scanner equals label', () => {
  const chunkings = fc
    .array(fc.oneof(fc.nat(9), fc.nat(700), fc.constant(1e9)), { maxLength: 4 })
    .map((lengths) => [...lengths, 61]);

  test.each(DIMENSIONS_AND_CHANNELS)(
    'under any chunking, in $dimensions dimensions, channels: $channels',
    (kind) => {
      fc.assert(
        fc.property(problems(kind.dimensions, kind.channels), chunkings, (problem, lengths) => {
          const image = patches(problem.recipe);
          const { data, width, channels } = image;
          const height = kind.dimensions === 3 ? image.height : undefined;
          const { x, y } = problem.options.wrap === true ? { x: true, y: true } : problem.options.wrap || {};
          const options = { ...problem.options, wrap: { x, y: height && y } };
          const wanted = JSON.stringify(inStreamOrder(label(image, options)));
          const type = data.constructor.name.replace(/(Clamped)?Array/, '').toLowerCase();
          onEveryKernel(() => {
            const ofSamples = new ComponentScanner({ width, height, channels, ...options });
            expect(JSON.stringify(scan(ofSamples, data, lengths))).toBe(wanted);
            const ofBytes = new ComponentScanner({ width, height, channels, type, ...options });
            expect(JSON.stringify(scan(ofBytes, new Uint8Array(data.buffer), lengths))).toBe(wanted);
          });
        }),
        { numRuns: kind.channels === 1 ? 120 : 25 },
      );
    },
  );

  test.each([
    [{ width: 700, height: 600 }, 0.42],
    [{ width: 140_000, height: 3 }, 0.7],
    [{ width: 90, height: 80, depth: 50 }, 0.1],
  ])('when one chunk holds all of %j', (shape, density) => {
    const image = noise(shape, density, 1);
    const scanner = new ComponentScanner({ width: shape.width, height: shape.depth && shape.height });
    expect(JSON.stringify(scan(scanner, image.data, [1e9]))).toBe(
      JSON.stringify(inStreamOrder(label(image))),
    );
  });
});

describe('the scanner', () => {
  test('reports a component after the first row without it', () => {
    const scanner = new ComponentScanner({ width: 5, connectivity: 4 });
    const rows = ['#.#.#', '#.###', '#....', '.#...'].map((row) => areas(scanner.push(draw(row).data)));
    expect([...rows, areas(scanner.end())]).toEqual([[], [], [5], [3], [1]]);
  });

  test('waits as many rows as the adjacency reaches', () => {
    const scanner = new ComponentScanner({ width: 1, connectivity: Adjacency.circular(2) });
    expect([1, 0, 1, 0, 0].map((pixel) => areas(scanner.push(Uint8Array.of(pixel))))).toEqual([
      [],
      [],
      [],
      [],
      [2],
    ]);
  });

  test('holds a diagonal across chunks', () => {
    const { data } = generate({ width: 70, height: 70 }, (x, y) => x + y === 69);
    expect(areas(scan(new ComponentScanner({ width: 70 }), data, [70]))).toEqual([70]);
  });

  test('keeps nothing of a chunk, which may be reused', () => {
    const scanner = new ComponentScanner({ width: 3, join: 'equal' });
    const chunk = new Uint8Array(2);
    const found = [4, 9, 0].flatMap((level) => scanner.push(chunk.fill(level)));
    expect([...found, ...scanner.end()]).toMatchObject([
      { value: 4, area: 2 },
      { value: 9, area: 1 },
      { value: 9, area: 1 },
    ]);
  });

  test('starts afresh after end or reset', () => {
    const { data } = noise({ width: 9, height: 9 }, 0.3, 1);
    const scanner = new ComponentScanner({ width: 9 });
    expect(scanner.end()).toEqual([]);
    const first = scan(scanner, data, [5]);
    expect(scan(scanner, data, [7])).toEqual(first);
    scanner.push(new Uint8Array(22).fill(1));
    scanner.reset();
    expect(scan(scanner, data, [81])).toEqual(first);
  });

  test('refuses to end in mid-row or mid-sample, and loses nothing', () => {
    const scanner = new ComponentScanner({ width: 2, type: 'uint16' });
    scanner.push(Uint8Array.of(1, 1, 1, 1, 1));
    expectCode(() => scanner.end(), 'INCOMPLETE_INPUT', /1 of the 4 bytes of row 1/);
    expectCode(() => scanner.push(new Float32Array(1)), 'INVALID_TYPE', /uint16/);
    expectCode(() => scanner.push('text'), 'INVALID_TYPE');
    scanner.push(Uint8Array.of(1, 1, 1));
    expect(areas(scanner.end())).toEqual([4]);
  });

  test.each([
    [undefined, 'INVALID_TYPE', /width/],
    [{ width: 0 }, 'INVALID_VALUE', /width/],
    [{ width: 2, depth: 2 }, 'UNKNOWN_OPTION', /"depth"/],
    [{ width: 2, type: 'ushort' }, 'INVALID_VALUE', /"uint16"/],
    [{ width: 2, channels: 5 }, 'INVALID_VALUE', /channels/],
    [{ width: 2, criteria: () => true }, 'UNSUPPORTED', /predicate/],
    [{ width: 2, criteria: above(0, { channel: 1 }) }, 'INVALID_VALUE', /channel/],
    [{ width: 2, wrap: true }, 'UNSUPPORTED', /along y/],
    [{ width: 2, height: 2, wrap: { z: true } }, 'UNSUPPORTED', /along z/],
    [{ width: 2, height: 2, connectivity: 4 }, 'INVALID_VALUE', /volume/],
    [{ width: 50_000, height: 50_000 }, 'TOO_LARGE', /slice/],
  ])('refuses the options %j', (options, code, message) => {
    expectCode(() => new ComponentScanner(options), code, message);
  });
});

test('nodata is background, in the precision of the samples', () => {
  const scanner = new ComponentScanner({ width: 4, nodata: -9999.9 });
  scanner.push(Float32Array.of(1, 2, -9999.9, 3));
  expect(scanner.end().map(({ area }) => area)).toEqual([2, 1]);
  expect(() => new ComponentScanner({ width: 4, nodata: '0' })).toThrow(/nodata/);
});

test('threads is a limit', () => {
  expect(new ComponentScanner({ width: 2, threads: 4 }).push(Uint8Array.of(1, 0, 0, 0))).toHaveLength(1);
  expect(() => new ComponentScanner({ width: 2, threads: 0 })).toThrow(/threads/);
});

test('the faces of a single slice are no border', () => {
  const centre = [0, 0, 0, 0, 1, 0, 0, 0, 0];
  const touches = (...slices) => {
    const scanner = new ComponentScanner({ width: 3, height: 3 });
    return [...scanner.push(Uint8Array.from(slices.flat())), ...scanner.end()][0].touchesBorder;
  };
  expect([touches(centre), touches(centre, centre)]).toEqual([false, true]);
});
