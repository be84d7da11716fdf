import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromLabels, label } from '../../lib';
import { expectCode } from '../support/errors';
import { ARRAY_CLASSES, draw, generate, show } from '../support/images';
import { anyLabelings, drawn } from './support';

const row = (data) => ({ data, width: data.length, height: 1 });
const valuesOf = (labeling) => [...labeling].map(({ value }) => value);

test('an id is one component, whether or not it is connected', () => {
  const labeling = drawn('9.94', '2..4');
  expect(show(labeling)).toEqual(['3.32', '1..2']);
  expect(valuesOf(labeling)).toEqual([2, 4, 9]);
  expect(labeling.get(3)).toMatchObject({ area: 2, bounds: { left: 0, width: 3 }, centroid: { x: 1, y: 0 } });
});

test.each(ARRAY_CLASSES)('labels follow the ids of a %o in ascending order', (ArrayClass) => {
  const ids = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.maxSafeInteger());
  fc.assert(
    fc.property(fc.array(ids, { maxLength: 600, size: 'max' }), (values) => {
      const data = ArrayClass.from(values);
      const sorted = [...new Set(data)].filter((id) => id !== 0).sort((a, b) => a - b);
      const labeling = fromLabels(row(data));
      expect(valuesOf(labeling)).toEqual(sorted);
      expect(labeling.labels).toEqual(Uint32Array.from(data, (id) => sorted.indexOf(id) + 1));
    }),
    { numRuns: 15 },
  );
});

test('NaN and -0 are background, and other floats must be whole', () => {
  expect([...fromLabels(row(Float32Array.of(Number.NaN, -0, 5, Number.NaN))).labels]).toEqual([0, 0, 1, 0]);
  expectCode(() => fromLabels(row(Float32Array.of(1, 0.5))), 'INVALID_VALUE', /pixel 1 holds 0.5/);
  expectCode(() => fromLabels(row(Float64Array.of(Infinity))), 'INVALID_VALUE');
});

test('colour is refused', () => {
  expectCode(() => fromLabels({ data: new Uint8Array(3), width: 1, height: 1, channels: 3 }), 'UNSUPPORTED');
});

test('a Labeling comes back from another thread as it was', () => {
  fc.assert(
    fc.property(anyLabelings, (labeling) => {
      const sorted = labeling.sortBySize();
      const revived = fromLabels(structuredClone(sorted));
      expect(revived).toStrictEqual(sorted);
      expect([...revived].map((one) => one.pixels())).toEqual([...sorted].map((one) => one.pixels()));
    }),
    { numRuns: 30 },
  );
});

test('a Labeling comes back with its spacing, and with a table that it never had', () => {
  const sent = label({ ...draw('#.##'), spacing: [2, 3] }, { stats: false });
  const revived = fromLabels(structuredClone(sent, { transfer: [sent.labels.buffer] }));
  expect(revived.spacing).toEqual([2, 3]);
  expect(revived.largest()).toMatchObject({ label: 2, area: 2 });
});

test('a clone whose values do not fit is refused', () => {
  expectCode(() => fromLabels({ ...drawn('12'), values: new Uint8Array(4) }), 'INVALID_VALUE');
});

test('labels merged by hand are counted afresh', () => {
  const labeling = drawn('55.7.999');
  labeling.labels.fill(1, 3, 4);
  const merged = fromLabels(labeling);
  expect([...merged].map(({ value, area, centroid }) => [value, area, centroid.x])).toEqual([
    [1, 3, 4 / 3],
    [3, 3, 6],
  ]);
});

test('a cube in a 512³ volume has an exact centroid', () => {
  const { width, height, depth } = { width: 512, height: 512, depth: 512 };
  const data = new Uint8Array(width * height * depth);
  for (let z = 100; z < 200; z++) {
    for (let y = 100; y < 200; y++)
      data.fill(7, 100 + width * (y + height * z), 200 + width * (y + height * z));
  }
  const cube = fromLabels({ data, width, height, depth }).get(1);
  expect(cube).toMatchObject({ area: 1e6, centroid: { x: 149.5, y: 149.5, z: 149.5 } });
});

test('a million ids, spread over 32 bits, stay apart', () => {
  const image = generate(
    { width: 1000, height: 1000 },
    (x, y) => 2 ** 32 - 1 - 4096 * (x + 1000 * y),
    Uint32Array,
  );
  const labeling = fromLabels(image);
  expect(labeling.count).toBe(1e6);
  expect(labeling.at(0, 0)).toMatchObject({ label: 1e6, value: 2 ** 32 - 1 });
});

test('nodata is background, and the values keep their type', () => {
  const labeling = fromLabels({ ...row(Int16Array.of(-9999, 7, -2, -9999)), nodata: -9999 });
  expect([...labeling.labels]).toEqual([0, 2, 1, 0]);
  expect(labeling.toValues().data).toEqual(Int16Array.of(0, 7, -2, 0));
});

test('channel chooses where the ids are', () => {
  const image = { data: Uint8Array.of(1, 9, 0, 1, 4, 0), width: 2, height: 1, channels: 3 };
  expect(valuesOf(fromLabels(image, { channel: 1 }))).toEqual([4, 9]);
});

test('the place is inherited, also from a clone', () => {
  const place = { unit: 'm', transform: [5, 2, 0, 9, 0, -3], crs: 'EPSG:32633' };
  expect(fromLabels(structuredClone(fromLabels({ ...draw('1.2'), ...place })))).toMatchObject(place);
});
