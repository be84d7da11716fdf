import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromLabels, label, PROPERTY_NAMES, properties } from '../../lib';
import { needsOf } from '../../lib/measure/property-names';
import { expectCode } from '../support/errors';
import { ARRAY_CLASSES, draw, generate, noise, random } from '../support/images';
import {
  anyLabelings,
  cross,
  drawn,
  edgesOf,
  extentsByEdge,
  flatLabelings,
  labelAt,
  pixelsOf,
  solidLabelings,
  squaresOf,
  sum,
  wrap,
} from './support';

const namesFor = (dimensions) =>
  PROPERTY_NAMES.filter((name) => (needsOf(name).dimensions ?? dimensions) === dimensions);

/** The properties of component 1, as numbers. */
function first(labeling, names, options?) {
  const columns = properties(labeling, names, options);
  return Object.fromEntries(names.map((name) => [name, columns[name][1]]));
}

const near = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, 6)]));

/** Checks what `define(pixels, spacing, labeling, label)` returns, for every component of random labelings. */
function expectDefinition(labelings, define) {
  const spacings = fc.constantFrom([1, 1, 1], [0.5, 3, 1.25], [7, 0.1, 2]);
  fc.assert(
    fc.property(labelings, spacings, (labeling, spacing) => {
      let columns;
      for (let id = 1; id <= labeling.count; id++) {
        const wanted = define(pixelsOf(labeling, id), spacing, labeling, id);
        const names = Object.keys(wanted);
        columns ??= properties(labeling, names, { spacing: spacing.slice(0, labeling.depth ? 3 : 2) });
        expect(Object.fromEntries(names.map((name) => [name, columns[name][id]]))).toEqual(near(wanted));
      }
    }),
  );
}

const midpointsOf = (pixels) =>
  pixels.flatMap(([x, y]) => [
    [x - 0.5, y],
    [x + 0.5, y],
    [x, y - 0.5],
    [x, y + 0.5],
  ]);

function convexByBruteForce(pixels, [sx, sy], { width, height }) {
  const edges = edgesOf(wrap(midpointsOf(pixels)));
  const inside = [];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      if (edges.every(([a, b]) => cross(a, b, [x, y]) >= 0)) inside.push([x, y]);
  }
  const stretched = (ring) => ring.map(([x, y]) => [x * sx, y * sy]);
  const ends = stretched(wrap(midpointsOf(inside)));
  return {
    convexArea: inside.length * sx * sy,
    solidity: pixels.length / inside.length,
    maxFeret: Math.max(...ends.flatMap((a) => ends.map((b) => Math.hypot(a[0] - b[0], a[1] - b[1])))),
    minFeret: Math.min(...extentsByEdge(stretched(wrap(squaresOf(pixels)))).map(([, across]) => across)),
  };
}

/** Corners less edges plus faces less cubes, of the union of closed cubes. */
function eulerByCells(pixels) {
  const cells = new Map();
  for (const [x, y, z] of pixels) {
    for (let part = 0; part < 27; part++) {
      const steps = [part % 3, Math.floor(part / 3) % 3, Math.floor(part / 9)];
      cells.set(2 * x + steps[0] + 100 * (2 * y + steps[1] + 100 * (2 * z + steps[2])), (-1) ** sum(steps));
    }
  }
  return sum([...cells.values()]);
}

function covarianceOf(pixels, spacing) {
  const means = [0, 1, 2].map((axis) => sum(pixels.map((pixel) => pixel[axis])) / pixels.length);
  const offset = (pixel, axis) => (pixel[axis] - means[axis]) * spacing[axis];
  return (i, j) => sum(pixels.map((pixel) => offset(pixel, i) * offset(pixel, j))) / pixels.length;
}

describe('against their definitions', () => {
  test('sizes', () => {
    expectDefinition(anyLabelings, (pixels, [sx, sy, sz], labeling, id) => {
      const { width, height, depth = 1 } = labeling.get(id).bounds;
      const extent = pixels.length / (width * height * depth);
      const area = pixels.length * sx * sy;
      return labeling.depth
        ? { extent, volume: area * sz, equivalentDiameter: 2 * Math.cbrt((area * sz) / ((4 / 3) * Math.PI)) }
        : { extent, area, equivalentDiameter: 2 * Math.sqrt(area / Math.PI) };
    });
  });

  test('convex area and Feret diameters', () => expectDefinition(flatLabelings, convexByBruteForce));

  test('the same, of a few pixels far apart', () => {
    const sparse = fc.integer().map((seed) => fromLabels(noise({ width: 70, height: 110 }, 0.0006, seed)));
    expectDefinition(sparse, convexByBruteForce);
  });

  test('Euler number', () => expectDefinition(anyLabelings, (pixels) => ({ euler: eulerByCells(pixels) })));

  test('holes', () => {
    expectDefinition(flatLabelings, (_, __, labeling, id) => {
      const padded = { width: labeling.width + 2, height: labeling.height + 2 };
      const rest = generate(padded, (x, y) => labelAt(labeling, x - 1, y - 1) !== id);
      return { holes: label(rest, { connectivity: 4 }).count - 1 };
    });
  });

  test('surface area', () => {
    expectDefinition(solidLabelings, (pixels, [sx, sy, sz], labeling, id) => {
      const open = (dx, dy, dz) =>
        pixels.filter(([x, y, z]) => labelAt(labeling, x + dx, y + dy, z + dz) !== id).length;
      const both = (dx, dy, dz) => open(dx, dy, dz) + open(-dx, -dy, -dz);
      return { surfaceArea: both(1, 0, 0) * sy * sz + both(0, 1, 0) * sx * sz + both(0, 0, 1) * sx * sy };
    });
  });

  test("the ellipse has the component's covariance", () => {
    const spacing = [0.5, 3];
    fc.assert(
      fc.property(flatLabelings, (labeling) => {
        fc.pre(labeling.count > 0);
        const got = first(labeling, ['majorAxis', 'minorAxis', 'orientation', 'eccentricity'], { spacing });
        const [major, minor] = [got.majorAxis ** 2 / 16, got.minorAxis ** 2 / 16];
        const [sin, cos] = [Math.sin(got.orientation), Math.cos(got.orientation)];
        const covariance = covarianceOf(pixelsOf(labeling, 1), spacing);
        expect(major * sin * sin + minor * cos * cos).toBeCloseTo(covariance(0, 0), 8);
        expect(major * cos * cos + minor * sin * sin).toBeCloseTo(covariance(1, 1), 8);
        expect((major - minor) * sin * cos).toBeCloseTo(covariance(0, 1), 8);
        expect(major * got.eccentricity ** 2).toBeCloseTo(major - minor, 8);
      }),
    );
  });

  test("the ellipsoid has the invariants of the component's covariance", () => {
    const spacing = [0.5, 1, 1.25];
    const axes = [0, 1, 2];
    fc.assert(
      fc.property(solidLabelings, (labeling) => {
        fc.pre(labeling.count > 0);
        const lengths = Object.values(first(labeling, ['minorAxis', 'middleAxis', 'majorAxis'], { spacing }));
        expect(lengths).toEqual(lengths.toSorted((a, b) => a - b));
        const covariance = covarianceOf(pixelsOf(labeling, 1), spacing);
        let power = axes.map((i) => axes.map((j) => Number(i === j)));
        for (const exponent of [1, 2, 3]) {
          power = power.map((row) => axes.map((j) => sum(axes.map((k) => row[k] * covariance(k, j)))));
          const trace = sum(axes.map((i) => power[i][i]));
          expect(sum(lengths.map((length) => (length ** 2 / 20) ** exponent))).toBeCloseTo(trace, 7);
        }
      }),
    );
  });
});

describe('perimeter', () => {
  test.each([
    [['#'], 0],
    [['##'], 0],
    [['#####'], 3],
    [['####', '####', '####'], 10],
    [['.#.', '###', '.#.'], 4 * Math.SQRT2],
    [['.##.', '####', '####', '.##.'], 4 + 4 * Math.SQRT2],
    [['#######', '#######', '#######', '###.###', '#######', '#######', '#######'], 24 + 4 * Math.SQRT2],
  ])('of %j', (rows, perimeter) => {
    const area = sum(draw(...rows).data);
    const circularity = perimeter && (4 * Math.PI * area) / perimeter ** 2;
    expect(first(drawn(...rows), ['perimeter', 'circularity'])).toEqual(near({ perimeter, circularity }));
  });

  test('follows oblong pixels', () => {
    const spacing = [3, 4];
    expect(first(drawn('####', '####', '####'), ['perimeter'], { spacing })).toEqual({ perimeter: 34 });
    expect(first(drawn('.##.', '####', '####', '.##.'), ['perimeter'], { spacing })).toEqual({
      perimeter: 34,
    });
    expect(first(drawn('.#.', '###', '.#.'), ['perimeter'], { spacing })).toEqual({ perimeter: 20 });
  });

  test('does not depend on the neighbours, or on the way the image is turned', () => {
    expectDefinition(flatLabelings, (_, [sx, sy], labeling, id) => {
      const padded = { width: labeling.height + 2, height: labeling.width + 2 };
      const alone = fromLabels(generate(padded, (x, y) => labelAt(labeling, y - 1, x - 1) === id));
      return first(alone, ['perimeter'], { spacing: [sy, sx] });
    });
  });
});

describe('thin shapes', () => {
  const diagonal = (isExtra) =>
    fromLabels(generate({ width: 20, height: 20 }, (x, y) => x === y || isExtra(x, y)));
  const orientation = (labeling) => first(labeling, ['orientation']).orientation;

  test('orientation does not flip at 45°', () => {
    expect(orientation(diagonal(() => false))).toBe(Math.PI / 4);
    expect(orientation(diagonal((x, y) => x === 1 && y === 0))).toBeCloseTo(Math.PI / 4, 1);
    expect(orientation(diagonal((x, y) => x === 0 && y === 1))).toBeCloseTo(Math.PI / 4, 1);
    expect(orientation(drawn('..#', '.#.', '#..'))).toBe(-Math.PI / 4);
  });

  test('orientation is 0 upright or round, and π/2 level', () => {
    const shapes = [drawn('#', '#'), drawn('#'), drawn('##', '##'), drawn('##'), drawn('#####', '..#..')];
    expect(shapes.map(orientation)).toEqual([0, 0, 0, Math.PI / 2, Math.PI / 2]);
  });

  test.each([
    ['a pixel', drawn('#')],
    ['a 2 × 1 line', drawn('##')],
    ['a diagonal', diagonal(() => false)],
    ['a voxel', label({ ...draw('#'), depth: 1 })],
    ['a blob one slice thick', label({ ...draw('##.', '###', '.##'), depth: 1 })],
    ['a slanting sheet', label(generate({ width: 9, height: 9, depth: 9 }, (x, y, z) => x + y === z))],
  ])('%s has no NaN and no negative length', (_, labeling) => {
    const [dimensions, spacing] = labeling.depth ? [3, [0.1, 0.7, 0.3]] : [2, [0.1, 0.7]];
    const got = first(labeling, namesFor(dimensions), { intensity: labeling, spacing });
    for (const [name, value] of Object.entries(got)) expect(value, name).toBeGreaterThanOrEqual(0);
    expect(got.minorAxis).toBeCloseTo(0, 6);
  });
});

describe('intensity', () => {
  const names = ['min', 'max', 'sum', 'mean', 'median', 'std', 'weightedCentroidX', 'weightedCentroidY'];

  test.each(ARRAY_CLASSES)('in a %o', (ArrayClass) => {
    const shape = { width: 600, height: 2, depth: 2 };
    const labeling = fromLabels({ ...noise(shape, 0.998, 1), spacing: [2, 3, 4] });
    const next = random(2);
    const intensity = generate(shape, () => next() * 120 - 20, ArrayClass);
    const pixels = pixelsOf(labeling, 1);
    const values = Array.from(labeling.get(1).pixels(), (index) => intensity.data[index]);
    const mean = sum(values) / values.length;
    const sorted = values.toSorted((a, b) => a - b);
    const centroid = (axis) => sum(values.map((value, i) => value * pixels[i][axis])) / sum(values);
    expect(first(labeling, [...names, 'weightedCentroidZ'], { intensity })).toEqual(
      near({
        min: Math.min(...values),
        max: Math.max(...values),
        sum: sum(values),
        mean,
        median: (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2,
        std: Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / values.length),
        weightedCentroidX: 2 * centroid(0),
        weightedCentroidY: 3 * centroid(1),
        weightedCentroidZ: 4 * centroid(2),
      }),
    );
  });

  const pair = (...values) => ({
    data: Float64Array.from(values),
    width: 2,
    height: 1,
    channels: values.length / 2,
  });

  test('a large offset does not disturb std', () => {
    expect(first(drawn('##'), ['std'], { intensity: pair(1e12 - 1, 1e12 + 1) })).toEqual({ std: 1 });
  });

  test('a NaN spoils only its own component', () => {
    const intensity = { data: Float32Array.of(1, Number.NaN, 2), width: 3, height: 1 };
    for (const column of Object.values(properties(drawn('112'), names, { intensity }))) {
      expect([...column].map(Number.isNaN)).toEqual([true, true, false]);
    }
  });

  test('the median is the middle sample, or between the two', () => {
    const { median } = properties(drawn('1112222'), ['median'], { intensity: draw('9152841') });
    expect([...median.subarray(1)]).toEqual([5, 3]);
  });

  test.each([
    [Int16Array, -9999],
    [Uint8Array, 0],
    [Float32Array, -3.4e38],
    [Float32Array, Number.NaN],
  ])('nodata in a %o, %d, is left out', (ArrayClass, nodata) => {
    const row = (...values) => ({ data: ArrayClass.from(values), width: values.length, height: 1 });
    const intensity = { ...row(nodata, 2, nodata, 7, 3, nodata, nodata), nodata };
    const without = first(drawn('.1.11..'), names, { intensity: row(1, 2, 1, 7, 3, 1, 1) });
    const columns = properties(drawn('1111112'), names, { intensity });
    for (const name of names)
      expect([...columns[name].subarray(1)], name).toEqual([without[name], name === 'sum' ? 0 : Number.NaN]);
  });

  test('weights that add up to 0 have no centroid', () => {
    expect(first(drawn('##'), names, { intensity: pair(-1, 1) }).weightedCentroidX).toBeNaN();
  });

  test('colour needs a channel', () => {
    const intensity = pair(1, 2, 3, 5, 8, 13);
    expect(first(drawn('##'), ['mean'], { intensity, channel: 2 })).toEqual({ mean: 8 });
    expect(first(drawn('##'), ['sum'], { intensity, channel: 'mean' })).toEqual(near({ sum: 32 / 3 }));
    expect(first(drawn('##'), ['sum'], { intensity, channel: 'luma' })).toEqual(
      near({ sum: 0.299 * 6 + 0.587 * 10 + 0.114 * 16 }),
    );
    expectCode(() => properties(drawn('##'), ['mean'], { intensity }), 'UNSUPPORTED', /channel/);
    expectCode(() => properties(drawn('##'), ['mean'], { intensity, channel: 3 }), 'INVALID_VALUE');
  });
});

describe('smooth surfaces', () => {
  function solid(spacing, isInside) {
    const [width, height, depth] = spacing.map((side) => Math.ceil(64 / side));
    const at = (...place) => isInside(...place.map((step, axis) => step * spacing[axis] - 31.7));
    return fromLabels({ ...generate({ width, height, depth }, at), spacing });
  }

  test.each([[[1, 1, 1]], [[0.7, 0.7, 2]], [[1, 1, 4]], [[3, 1, 1.5]]])(
    'a ball in voxels of %j',
    (spacing) => {
      const ball = solid(spacing, (x, y, z) => x * x + y * y + z * z <= 400);
      const { smoothSurfaceArea, sphericity } = first(ball, ['smoothSurfaceArea', 'sphericity']);
      expect(Math.abs(smoothSurfaceArea / (4 * Math.PI * 400) - 1)).toBeLessThan(0.015);
      expect(Math.abs(sphericity - 1)).toBeLessThan(0.015);
    },
  );

  test.each([
    [
      'a slanting spheroid',
      (x, y, z) => (x + y) ** 2 / 2 / 900 + ((x - y) ** 2 / 2 + z * z) / 100 <= 1,
      3089.37,
    ],
    ['a torus', (x, y, z) => (Math.hypot(x, y) - 20) ** 2 + z * z <= 64, 4 * Math.PI ** 2 * 20 * 8],
  ])('%s', (_, isInside, area) => {
    const { smoothSurfaceArea } = first(solid([1, 1, 1], isInside), ['smoothSurfaceArea']);
    expect(Math.abs(smoothSurfaceArea / area - 1)).toBeLessThan(0.02);
  });
});

test('a volume of one slice has the properties of an image too, and takes its intensity from one', () => {
  const image = draw('12.', '345', '6.7');
  const slice = { ...image, depth: 1 };
  const names = [...PROPERTY_NAMES.filter((name) => needsOf(name).dimensions === 2), 'mean'];
  expect(properties(label(slice), names, { intensity: image, spacing: [2, 3] })).toEqual(
    properties(label(image), names, { intensity: slice, spacing: [2, 3] }),
  );
});

test('gives the columns asked for, in that order, with NaN for the background', () => {
  const columns = properties(drawn('11.2'), ['euler', 'area', 'euler']);
  expect(Object.entries(columns)).toEqual([
    ['euler', Float64Array.of(Number.NaN, 1, 1)],
    ['area', Float64Array.of(Number.NaN, 2, 1)],
  ]);
});

test.each([
  [2, { width: 12, height: 12 }],
  [3, { width: 6, height: 6, depth: 6 }],
])('each %dD property is the same alone as among the others', (dimensions, shape) => {
  const labeling = label(noise(shape, 0.4, 3));
  const options = { intensity: labeling };
  const all = properties(labeling, namesFor(dimensions), options);
  for (const name of namesFor(dimensions))
    expect(properties(labeling, [name], options)).toEqual({ [name]: all[name] });
});

test('says what is wrong with a request', () => {
  const flat = drawn('##');
  const solid = label({ ...draw('##', '##'), height: 1, depth: 2 });
  expectCode(() => properties(flat, 'area'), 'INVALID_TYPE', /array/);
  expectCode(() => properties(flat, ['toString']), 'INVALID_VALUE', /"perimeter"/);
  expectCode(() => properties(flat, ['volume']), 'UNSUPPORTED', /3D labeling for volume/);
  expectCode(() => properties(solid, ['perimeter']), 'UNSUPPORTED', /2D labeling for perimeter/);
  expectCode(() => properties(flat, ['mean']), 'INVALID_TYPE', /intensity/);
  expectCode(() => properties(flat, ['mean'], { intensity: draw('#') }), 'SHAPE_MISMATCH');
  expectCode(() => properties(flat, ['area'], { spacing: [1, 1, 1] }), 'INVALID_VALUE');
  expectCode(() => properties(flat, ['area'], { spacing: [1, 0] }), 'INVALID_VALUE');
});
