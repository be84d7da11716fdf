import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromLabels, label, sieve } from '../../lib';
import { label as pureLabel } from '../../lib/pure';
import { expectCode } from '../support/errors';
import { draw, generate, random, show } from '../support/images';
import { neighboursOf, recount, valuesOf, withConnectivity } from './support';

const classes = (...rows) => label(draw(...rows), { join: 'equal', connectivity: 4 });

test('a small component takes the value of its largest neighbour, and equal neighbours become one', () => {
  const sieved = sieve(classes('1117111', '1117111', '2222233'), { minArea: 3 });
  expect(show(valuesOf(sieved))).toEqual(['1111111', '1111111', '2222211']);
  expect(show(sieved)).toEqual(['1111111', '1111111', '2222211']);
});

test('small ones that have only each other go on merging, and one alone stays', () => {
  expect(show(valuesOf(sieve(classes('1223.4'), { minArea: 9 })))).toEqual(['2222.4']);
});

test('corners count if asked', () => {
  const map = classes('11.', '11.', '..2');
  expect(sieve(map, { minArea: 2 }).count).toBe(2);
  expect(show(sieve(map, { minArea: 2, connectivity: 8 }))).toEqual(['11.', '11.', '..1']);
});

test.each([4, 8, undefined])(
  'with the connectivity of the labeling, %s, it equals labelling afresh',
  (connectivity) => {
    const next = random(1);
    const options = { join: 'equal', connectivity };
    const map = label(
      generate({ width: 60, height: 60 }, () => 4 * next()),
      options,
    ).clearBorder();
    const sieved = sieve(map, { minArea: 4 });
    expect(sieved.count).toBeLessThan(map.count);
    expect(sieved.labels).toEqual(label(sieved.toValues(), options).labels);
  },
);

test('colours are values too, and the place is kept', () => {
  const data = Uint8Array.of(9, 1, 1, 9, 1, 1, 5, 5, 5, 9, 1, 2, 9, 1, 2, 9, 1, 2);
  const place = { spacing: [2, 3], unit: 'm', transform: [5, 2, 0, 9, 0, -3], crs: 'EPSG:32633' };
  const image = { data, width: 6, height: 1, channels: 3, ...place };
  const sieved = sieve(label(image, { join: 'equal' }), { minArea: 2 });
  expect([...sieved].map(({ value, area }) => [...value, area])).toEqual([
    [9, 1, 1, 2],
    [9, 1, 2, 4],
  ]);
  expect(sieved).toMatchObject(place);
});

test('nothing small or equal is left beside a neighbour, and what is large keeps its value', () => {
  fc.assert(
    fc.property(withConnectivity, fc.integer({ min: 0, max: 40 }), ([before, connectivity], minArea) => {
      const after = sieve(before, { minArea, connectivity });
      expect(after.stats).toEqual(recount(after));
      const fates = new Map();
      const faults = [...before.labels.keys()].filter((index) => {
        const [old, now] = [before.labels[index], after.labels[index]];
        if (old === 0 || now === 0) return old !== now;
        if (!fates.has(old)) fates.set(old, now);
        const isLarge = before.stats.area[old] >= minArea;
        if (fates.get(old) !== now || (isLarge && before.values?.[old] !== after.values?.[now])) return true;
        return neighboursOf(after, index, connectivity)
          .map((other) => after.labels[other])
          .filter((other) => other && other !== now)
          .some(
            (other) =>
              after.stats.area[now] < minArea || (after.values && after.values[other] === after.values[now]),
          );
      });
      expect(faults).toEqual([]);
    }),
    { numRuns: 300 },
  );
});

test.each([
  [{ width: 70, height: 30 }, 4],
  [{ width: 70, height: 30 }, 8],
  [{ width: 12, height: 9, depth: 8 }, 6],
  [{ width: 12, height: 9, depth: 8 }, 26],
])('in %j, %d-connected, a speck beside a large component joins the largest', (shape, connectivity) => {
  const next = random(connectivity);
  const image = generate(shape, (x, y) =>
    next() < 0.25 ? 40 * next() : 1 + (((x >> 2) + 2 * (y >> 2)) % 7),
  );
  const before = label(image, { join: 'equal', connectivity });
  const after = sieve(before, { minArea: 5, connectivity });
  const { area } = before.stats;
  const around = Array.from(area, () => []);
  const fate = [];
  before.labels.forEach((id, index) => {
    fate[id] = after.labels[index];
    around[id].push(...neighboursOf(before, index, connectivity).map((other) => before.labels[other]));
  });
  let checked = 0;
  for (let id = 1; id <= before.count; id++) {
    const others = around[id].filter((other) => other && other !== id);
    const most = Math.max(...others.map((other) => area[other]));
    if (area[id] >= 5 || most < 5) continue;
    expect(others.filter((other) => area[other] === most).map((other) => fate[other])).toContain(fate[id]);
    checked++;
  }
  expect(checked).toBeGreaterThan(50);
});

test.each([
  [4, 2],
  [8, 1],
])('neighbours are by default as label was told, in islets/pure too: %d-connected', (connectivity, count) => {
  for (const labelWith of [label, pureLabel]) {
    const before = labelWith(draw('11.', '11.', '..2'), { join: 'equal', connectivity });
    expect(sieve(before, { minArea: 2 }).count).toBe(count);
  }
});

test('a long chain, each link smaller than the next, ends as one', () => {
  const ids = Array.from({ length: 700 }, (_, id) => new Array(id + 1).fill(id + 1)).flat();
  const chain = fromLabels({ data: Uint16Array.from(ids), width: ids.length, height: 1 });
  expect([...sieve(chain, { minArea: Infinity }).values]).toEqual([0, 700]);
});

test('says what is wrong with a request', () => {
  expectCode(() => sieve(classes('1')), 'INVALID_TYPE', /minArea/);
  expectCode(() => sieve(classes('1'), { minArea: -1 }), 'INVALID_VALUE', /minArea/);
  expectCode(() => sieve(classes('1'), { minArea: 1, connectivity: 6 }), 'INVALID_VALUE', /connectivity/);
});
