import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { between, label, peaks, peaksAsync, persistence, persistenceAsync } from '../../lib/index.js';
import { callBinding } from '../support/binding.js';
import { expectCode } from '../support/errors.js';
import { pixelComponents } from '../support/flood-fill.js';
import { draw, generate, random } from '../support/images.js';
import { coordinates, elderPairs, flatCases, greyCases, isOnBorder } from './reference.js';

const directions = fc.constantFrom('bright', 'dark');
const passing = (direction, t) => (direction === 'bright' ? between(t, Infinity) : between(-Infinity, t));
const rows = ({ birthIndex, birth, death }) =>
  Array.from(birth, (born, i) => [birthIndex[i], born, death[i]]);

function countAlive({ birth, death }, direction, t) {
  const sign = direction === 'bright' ? 1 : -1;
  return birth.filter((born, i) => sign * born >= sign * t && sign * t > sign * death[i]).length;
}

describe('persistence', () => {
  test('pairs each peak with the saddle that joins it to a higher one', () => {
    expect(persistence(draw('152978'))).toEqual({
      birth: Float64Array.of(9, 5, 8),
      death: Float64Array.of(-Infinity, 2, 7),
      birthIndex: Int32Array.of(3, 1, 5),
      deathIndex: Int32Array.of(-1, 2, 4),
      extreme: 1,
    });
    expect(rows(persistence(draw('152978'), { direction: 'dark', minLifetime: 3 }))).toEqual([
      [0, 1, Infinity],
      [2, 2, 5],
    ]);
  });

  test('has as many pairs alive at each threshold as label finds components', () => {
    const property = fc.property(greyCases, directions, ({ image, connectivity }, direction) => {
      const diagram = persistence(image, { connectivity, direction });
      for (const t of new Set(image.data)) {
        const { count } = label(image, { connectivity, criteria: passing(direction, t) });
        expect(countAlive(diagram, direction, t)).toBe(count);
      }
    });
    fc.assert(property, { numRuns: 400 });
  });

  test('agrees with label on rows longer than the pieces that they are read in', () => {
    const next = random(1);
    const image = generate({ width: 4100, height: 30 }, () => next(), Float64Array);
    const diagram = persistence(image);
    for (const t of [0.2, 0.6, 0.9]) {
      expect(countAlive(diagram, 'bright', t)).toBe(label(image, { criteria: passing('bright', t) }).count);
    }
  });

  test('follows the elder rule, longest life first', () => {
    const byLife = (a, b) => b[1] - b[2] - (a[1] - a[2]) || a[0] - b[0];
    fc.assert(
      fc.property(greyCases, ({ image, connectivity }) => {
        expect(rows(persistence(image, { connectivity }))).toEqual(
          elderPairs(image, connectivity).sort(byLife),
        );
      }),
    );
  });

  test('has as many pairs of dimension 1 alive as there are enclosed gaps', () => {
    const property = fc.property(flatCases, directions, ({ image, connectivity }, direction) => {
      const diagram = persistence(image, { connectivity, direction, dimension: 1 });
      for (const t of new Set(image.data)) {
        const gaps = pixelComponents(image, 12 - connectivity, (index) =>
          direction === 'bright' ? image.data[index] < t : image.data[index] > t,
        );
        const holes = gaps.filter((gap) => !gap.some((pixel) => isOnBorder(image, pixel)));
        expect(countAlive(diagram, direction, t)).toBe(holes.length);
      }
      expect(Array.from(diagram.birthIndex, (index) => image.data[index])).toEqual([...diagram.birth]);
      expect(Array.from(diagram.deathIndex, (index) => image.data[index])).toEqual([...diagram.death]);
    });
    fc.assert(property, { numRuns: 200 });
  });

  test.each([
    ['two pixels', draw('.', '1'), 1],
    ['a constant image', draw('444', '444'), 4],
    ['both zeros', { data: Float32Array.of(0, -0, 0), width: 3, height: 1 }, 0],
  ])('finds no finite pair in %s', (_, image, top) => {
    expect(persistence(image)).toMatchObject({
      birth: Float64Array.of(top),
      death: Float64Array.of(-Infinity),
    });
    expect(persistence(image, { dimension: 1 }).birth).toHaveLength(0);
  });

  test('takes infinite pixels, and none', () => {
    const image = { data: Float64Array.of(Infinity, 2, Infinity), width: 3, height: 1 };
    expect([...persistence(image).death]).toEqual([-Infinity, 2]);
    for (const dimension of [0, 1]) {
      expect(persistence({ data: new Uint8Array(), width: 0, height: 5 }, { dimension }).birth).toHaveLength(
        0,
      );
    }
  });

  test('works off the event loop, on a snapshot', async () => {
    const image = draw('152978');
    const wanted = [persistence(image), peaks(image)];
    const pending = Promise.all([persistenceAsync(image), peaksAsync(image)]);
    image.data.fill(0);
    expect(await pending).toEqual(wanted);
    await expect(persistenceAsync(image, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  });

  test('refuses what has no meaning', () => {
    const image = draw('12');
    expectCode(() => persistence({ ...image, data: Float32Array.of(1, NaN) }), 'INVALID_VALUE', /NaN/);
    expectCode(() => persistence({ ...image, width: 1, channels: 2 }), 'UNSUPPORTED', /toGrey/);
    expectCode(() => persistence({ ...image, width: 1, depth: 2 }, { dimension: 1 }), 'UNSUPPORTED');
    for (const options of [{ connectivity: 6 }, { dimension: 2 }, { direction: 'up' }, { minLifetime: -1 }]) {
      expectCode(() => persistence(image, options), 'INVALID_VALUE');
    }
    expectCode(() => persistence(image, { steps: 3 }), 'UNKNOWN_OPTION');
  });

  test('is safe when its binding is called directly', () => {
    const volume = [new Uint8Array(8), 2, 2, 2, 1];
    expectCode(() => callBinding('persistence', ...volume, 0, undefined, 1, 6, true, 0), 'INVALID_VALUE');
    expectCode(() => callBinding('peaks', ...volume, 0, undefined, 8, 0), 'INVALID_VALUE');
    expectCode(
      () => callBinding('peaks', new Uint8Array(8), 2, 2, undefined, 2, 2, undefined, 8, 0),
      'INVALID_VALUE',
    );
    expectCode(() => callBinding('trajectories', ...volume, 0, undefined, 0, 6, false, 9), 'INVALID_VALUE');
    expectCode(
      () => callBinding('convexLayers', Float64Array.of(NaN), Float64Array.of(1), 1),
      'INVALID_VALUE',
    );
    expectCode(() => callBinding('convexLayers', Float64Array.of(1), Float64Array.of(), 1), 'INVALID_VALUE');
  });
});

describe('peaks', () => {
  test('ranks by prominence, not by height, and keeps those that reach the minimum', () => {
    const image = draw('1111111', '1552978');
    expect(peaks(image, { minProminence: 3 })).toStrictEqual([
      { index: 11, x: 4, y: 1, value: 9, prominence: 8 },
      { index: 8, x: 1, y: 1, value: 5, prominence: 3 },
    ]);
    expect(peaks(image, { minProminence: 9 })).toEqual([]);
    expect(peaks({ data: new Uint8Array(), width: 0, height: 0 })).toEqual([]);
    expectCode(() => peaks(image, { minProminence: NaN }), 'INVALID_VALUE');
  });

  test('are the births of the diagram', () => {
    fc.assert(
      fc.property(greyCases, ({ image, connectivity }) => {
        const wanted = elderPairs(image, connectivity).map(([index, value, death]) => {
          const [x, y, z] = coordinates(image, index);
          const prominence = value - Math.max(death, Math.min(...image.data));
          return { index, x, y, z: image.depth && z, value, prominence };
        });
        wanted.sort((a, b) => b.prominence - a.prominence || a.index - b.index);
        expect(peaks(image, { connectivity })).toEqual(wanted);
      }),
    );
  });
});
