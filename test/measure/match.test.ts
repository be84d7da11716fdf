import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromLabels, label, match, matchAsync, measure, overlaps, overlapsAsync } from '../../lib';
import { expectCode } from '../support/errors';
import { draw, generate, random } from '../support/images';
import { drawn, sum } from './support';

const rowsOf = ({ count, a, b, area, iou }) =>
  Array.from({ length: count }, (_, row) => [a[row], b[row], area[row], iou[row]]);

/** Two labelings of runs, from few large components to many small ones. The widest cross the core's blocks. */
const pairsOfLabelings = fc
  .record({
    shape: fc.constantFrom(
      { width: 9, height: 5 },
      { width: 4, height: 3, depth: 5 },
      { width: 1500, height: 3 },
    ),
    ids: fc.integer({ min: 1, max: 30 }),
    change: fc.constantFrom(0.02, 0.3, 1),
    seed: fc.integer(),
  })
  .map(({ shape, ids, change, seed }) => {
    const next = random(seed);
    let id = 0;
    const nextId = () => {
      if (next() < change) id = Math.floor(next() * (ids + 1));
      return id;
    };
    return [0, 1].map(() => fromLabels(generate(shape, nextId)));
  });

function countedPairs(first, second) {
  const shared = new Map();
  first.labels.forEach((a, pixel) => {
    const key = `${a} ${second.labels[pixel]}`;
    if (a && second.labels[pixel]) shared.set(key, (shared.get(key) ?? 0) + 1);
  });
  const rows = [...shared].map(([key, area]) => {
    const [a, b] = key.split(' ').map(Number);
    return [a, b, area, area / (first.stats.area[a] + second.stats.area[b] - area)];
  });
  return rows.sort((one, other) => one[0] - other[0] || one[1] - other[1]);
}

/** Kuhn's depth-first search. */
function largestMatchingSize(rows) {
  const partners = new Map();
  const place = (a, seen) =>
    rows.some(([from, b]) => {
      if (from !== a || seen.has(b)) return false;
      seen.add(b);
      return (!partners.has(b) || place(partners.get(b), seen)) && partners.set(b, a);
    });
  for (const a of new Set(rows.map(([from]) => from))) place(a, new Set());
  return partners.size;
}

test('overlaps equal a count of the pixels', () => {
  fc.assert(
    fc.property(pairsOfLabelings, ([a, b]) => {
      expect(rowsOf(overlaps(a, b))).toEqual(countedPairs(a, b));
    }),
    { numRuns: 60 },
  );
});

test('match finds a largest one-to-one matching at any IoU', () => {
  fc.assert(
    fc.property(pairsOfLabelings, fc.constantFrom(0, 0.02, 0.1, 0.25, 0.5), ([truth, found], minIoU) => {
      const allowed = countedPairs(truth, found).filter((row) => row[3] >= minIoU);
      const result = match(truth, found, { minIoU });
      const { count, a, b, iou, missed, spurious } = result;
      expect(count).toBe(largestMatchingSize(allowed));
      expect(allowed.map(String)).toEqual(expect.arrayContaining(rowsOf(result).map(String)));
      const labelsOf = (labeling) => Uint32Array.from(labeling, (one) => one.label);
      expect(Uint32Array.of(...a, ...missed).sort()).toEqual(labelsOf(truth));
      expect(Uint32Array.of(...b, ...spurious).sort()).toEqual(labelsOf(found));
      if (count === 0) return;
      expect([result.precision, result.recall]).toEqual([count / found.count, count / truth.count]);
      expect(result.f1).toBeCloseTo((2 * count) / (truth.count + found.count), 12);
      expect(result.meanIoU).toBeCloseTo(sum(iou) / count, 12);
    }),
    { numRuns: 150 },
  );
});

test('the better pair wins, unless giving it up makes room for another', () => {
  expect([...match(drawn('11111'), drawn('12222'), { minIoU: 0 }).b]).toEqual([2]);
  expect([...match(drawn('111112'), drawn('122222'), { minIoU: 0 }).b]).toEqual([1, 2]);
});

test('an IoU of exactly a half matches, once', () => {
  expect(match(drawn('1111'), drawn('1122'))).toMatchObject({ count: 1, precision: 0.5, recall: 1 });
});

test('one augmenting path may run through every component', () => {
  // Each true run overlaps the next found one most, which leaves the first and the last without a partner.
  const shape = { width: 400_000, height: 1 };
  const truth = fromLabels(generate(shape, (x) => 1 + (x >> 2), Uint32Array));
  const found = fromLabels(generate(shape, (x) => Math.min(100_000, 1 + ((x + 3) >> 2)), Uint32Array));
  expect(match(truth, found, { minIoU: 0.1 }).f1).toBe(1);
});

test('with nothing to find or nothing found, the scores say so', () => {
  const scores = (truth, found) => {
    const { precision, recall, f1, meanIoU } = match(drawn(truth), drawn(found));
    return [precision, recall, f1, meanIoU];
  };
  expect(scores('..', '..')).toEqual([1, 1, 1, Number.NaN]);
  expect(scores('1.', '..')).toEqual([1, 0, 0, Number.NaN]);
  expect(scores('..', '1.')).toEqual([0, 1, 0, Number.NaN]);
  expect(scores('1.', '.1')).toEqual([0, 0, 0, Number.NaN]);
  const empty = label({ data: new Uint8Array(0), width: 0, height: 3 });
  expect(overlaps(empty, empty).count).toBe(0);
});

test('a volume of one slice compares with an image', () => {
  expect(match(label({ ...draw('#.#'), depth: 1 }), label(draw('#.#'))).f1).toBe(1);
});

test('the async twins see the labels as they were', async () => {
  const [a, b] = [drawn('1122.'), drawn('.1122')];
  const wanted = [overlaps(a, b), match(a, b, { minIoU: 0.3 })];
  const pending = [overlapsAsync(a, b), matchAsync(a, b, { minIoU: 0.3, threads: 2 })];
  a.labels.fill(0);
  expect(await Promise.all(pending)).toEqual(wanted);
});

test.each([overlaps, match])('%o refuses what it cannot compare', (compare) => {
  const one = drawn('1.2');
  expectCode(() => compare(one, drawn('1', '.', '2')), 'SHAPE_MISMATCH', /3 × 1/);
  expectCode(() => compare(one, draw('1.2')), 'INVALID_TYPE', /plain image.*fromLabels/);
  expectCode(() => compare(structuredClone(one), one), 'INVALID_TYPE', /copy.*fromLabels/);
  expectCode(() => compare(measure(one), one), 'INVALID_TYPE', /no label image/);
  expectCode(() => compare(one), 'INVALID_TYPE', /undefined/);
  expectCode(() => compare(one, one, { iou: 0.5 }), 'UNKNOWN_OPTION');
  one.labels[1] = 3;
  expectCode(() => compare(drawn('1.2'), one), 'STALE_LABELS');
});

test('minIoU is a share', () => {
  expectCode(() => match(drawn('1'), drawn('1'), { minIoU: 50 }), 'INVALID_VALUE', /from 0 to 1/);
});
