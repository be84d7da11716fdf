import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { fromLabels, label, outlines } from '../../lib';
import { expectCode } from '../support/errors';
import { draw, generate, noise } from '../support/images';
import {
  cross,
  drawn,
  edgesOf,
  extentsByEdge,
  flatLabelings,
  pixelsOf,
  signedArea,
  squaresOf,
  sum,
  wrap,
} from './support';

/** How many times some rings wind round a point that is on none of them. */
function winding(rings, point) {
  const crossings = rings.flatMap(edgesOf).map(([a, b]) => {
    if (a[1] <= point[1] === b[1] <= point[1]) return 0;
    const direction = Math.sign(b[1] - a[1]);
    return Math.sign(cross(a, b, point)) === direction ? direction : 0;
  });
  return sum(crossings);
}

const fill = (rings, shape) => generate(shape, (x, y) => winding(rings, [x + 0.5, y + 0.5]), Int8Array);

function turnedBar(angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const isInBar = (x, y) => Math.abs(x * cos + y * sin) < 90 && Math.abs(y * cos - x * sin) < 10;
  return label(generate({ width: 200, height: 200 }, (x, y) => isInBar(x - 100, y - 100)));
}

function distanceToEdge([x, y], [a, b]) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const share = Math.max(0, Math.min(1, ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy)));
  return Math.hypot(a[0] + share * dx - x, a[1] + share * dy - y);
}

const straddles = ([a, b], [c, d]) => cross(a, b, c) * cross(a, b, d) < 0;
const isWithin = ([a, b], p) =>
  cross(a, b, p) === 0 && (p[0] - a[0]) * (p[0] - b[0]) + (p[1] - a[1]) * (p[1] - b[1]) < 0;
const clash = (e, f) => (straddles(e, f) && straddles(f, e)) || isWithin(e, f[0]);

/** Rings are simple and rightly wound, and edges meet only end to end. */
function expectValid(polygons) {
  for (const polygon of polygons) {
    expect(polygon.map((ring) => Math.sign(signedArea(ring)))).toEqual(
      polygon.map((_, index) => (index ? -1 : 1)),
    );
    for (const ring of polygon) expect(new Set(ring.map(String)).size).toBe(ring.length);
  }
  const edges = polygons.flat().flatMap(edgesOf);
  expect(edges.filter((e) => edges.some((f) => clash(e, f)))).toEqual([]);
  expect(new Set(edges.map((edge) => String(edge.toSorted()))).size).toBe(edges.length);
}

describe('exact outlines', () => {
  test('filling one gives back its component, with a polygon for each 4-connected piece', () => {
    fc.assert(
      fc.property(flatLabelings, (labeling) => {
        for (const { label: id, polygons } of outlines(labeling)) {
          const mask = { ...labeling.toMask(), data: labeling.labels.map((value) => value === id) };
          const pieces = label(mask, { connectivity: 4 });
          expect(polygons.length).toBe(pieces.count);
          polygons.forEach((polygon, index) => {
            const piece = Array.from(pieces.labels, (value) => Number(value === index + 1));
            expect(fill(polygon, labeling).data.join('')).toBe(piece.join(''));
          });
          expectValid(polygons);
        }
      }),
    );
  });

  test.each([
    ['a pixel', ['#'], 'M0 0H1V1H0Z'],
    ['a frame', ['###', '#.#', '###'], 'M0 0H3V3H0ZM1 2H2V1H1Z'],
    ['a diagonal contact', ['#.', '.#'], 'M0 0H1V1H0ZM1 1H2V2H1Z'],
    ['a hole that touches the outside', ['###', '#.#', '##.'], 'M0 0H3V2H2V3H0ZM1 2H2V1H1Z'],
  ])('%s has only its corners', (_, rows, path) => {
    expect(
      outlines(drawn(...rows))
        .get(1)
        .toSvgPath(),
    ).toBe(path);
  });

  test('an SVG renderer draws the mask', async () => {
    const image = noise({ width: 40, height: 30 }, 0.6, 1);
    const svg = Buffer.from(outlines(label(image)).toSvg());
    const alpha = await sharp(svg).extractChannel('alpha').raw().toBuffer();
    expect(new Uint8Array(alpha)).toEqual(image.data.map((value) => 255 * value));
  });
});

describe('simplify', () => {
  test('keeps some of the vertices, stays near the rest, and stays valid', () => {
    fc.assert(
      fc.property(flatLabelings, fc.constantFrom(0.5, 0.75, 1, 2.5, Infinity), (labeling, simplify) => {
        const exact = outlines(labeling);
        for (const { label: id, polygons } of outlines(labeling, { simplify })) {
          expectValid(polygons);
          const originals = exact.get(id).polygons;
          expect(polygons.map((polygon) => polygon.length)).toEqual(
            originals.map((polygon) => polygon.length),
          );
          originals.flat().forEach((original, index) => {
            const ring = polygons.flat()[index];
            const kept = original.filter((vertex) => ring.map(String).includes(String(vertex)));
            expect(edgesOf(kept).sort()).toEqual(edgesOf(ring).sort());
            const gaps = original.map((vertex) =>
              Math.min(...edgesOf(ring).map((edge) => distanceToEdge(vertex, edge))),
            );
            expect(Math.max(...gaps)).toBeLessThanOrEqual(simplify + 1e-9);
          });
        }
      }),
    );
  });

  test.each([0.1, 0.4, -0.7])('leaves four corners of a bar turned by %d', (angle) => {
    expect(outlines(turnedBar(angle), { simplify: 2 }).get(1).polygons.flat(2).length).toBe(4);
  });

  test('writes slanting edges into the path', () => {
    const triangle = label(generate({ width: 50, height: 50 }, (x, y) => x <= y));
    expect(outlines(triangle, { simplify: 1 }).get(1).toSvgPath()).toBe('M0 0H1L50 50H0Z');
  });

  test('does not cut a hole out of its polygon', () => {
    const bump = drawn('....###....', '....#.#....', ...new Array(12).fill('###########'));
    const [[shell, hole]] = outlines(bump, { simplify: 3 }).get(1).polygons;
    expect(hole.map((vertex) => winding([shell], vertex))).toEqual([1, 1, 1, 1]);
  });
});

describe('shared borders', () => {
  /** The background becomes a component too, so that the polygons must tile the image. */
  const tiled = ({ labels, width, height }) =>
    fromLabels({ data: labels.map((id) => id + 1), width, height });

  test('each inner edge is walked once each way, and no edges cross', () => {
    fc.assert(
      fc.property(flatLabelings, fc.constantFrom(0, 0.75, 1, 2.5, Infinity), (labeling, simplify) => {
        const { width, height } = labeling;
        const shapes = [...outlines(tiled(labeling), { simplify, shared: true })];
        for (const { polygons } of shapes) expectValid(polygons);
        const rings = shapes.flatMap(({ polygons }) => polygons.flat());
        const edges = rings.flatMap(edgesOf);
        const walked = new Set(edges.map(String));
        const isOnFrame = ([a, b]) =>
          (a[0] === b[0] && a[0] % width === 0) || (a[1] === b[1] && a[1] % height === 0);
        expect(walked.size).toBe(edges.length);
        expect(edges.filter((edge) => walked.has(String(edge.toReversed())) === isOnFrame(edge))).toEqual([]);
        expect(edges.filter((e) => edges.some((f) => clash(e, f)))).toEqual([]);
        expect(sum(rings.map(signedArea))).toBe(width * height);
      }),
      { numRuns: 60 },
    );
  });

  test('a border stays within the tolerance', () => {
    fc.assert(
      fc.property(flatLabelings, fc.constantFrom(0, 0.75, 1.5), (labeling, simplify) => {
        const ringsOf = (options) =>
          [...outlines(labeling, options)].flatMap(({ polygons }) => polygons.flat());
        const simple = ringsOf({ simplify, shared: true });
        const gaps = ringsOf().flatMap((ring, index) =>
          ring.map((vertex) =>
            Math.min(...edgesOf(simple[index]).map((edge) => distanceToEdge(vertex, edge))),
          ),
        );
        expect(Math.max(0, ...gaps)).toBeLessThanOrEqual(simplify + 1e-9);
      }),
    );
  });

  test('a staircase becomes one line, and a junction on a straight side stays', () => {
    const map = fromLabels(generate({ width: 20, height: 22 }, (x, y) => (y >= 20 ? 3 : 2 * x <= y ? 1 : 2)));
    const paths = Array.from(outlines(map, { simplify: 1, shared: true }), (shape) => shape.toSvgPath());
    expect(paths).toEqual(['M0 0H1L10 20H0Z', 'M1 0H20V20H10Z', 'M0 20H10H20V22H0Z']);
  });
});

describe('hull and rectangle', () => {
  test('equal those found by brute force', () => {
    fc.assert(
      fc.property(flatLabelings, (labeling) => {
        for (const { label: id, hull, rectangle } of outlines(labeling, { simplify: 2 })) {
          expect(hull).toEqual(wrap(squaresOf(pixelsOf(labeling, id))));
          const least = Math.min(...extentsByEdge(hull).map(([along, across]) => along * across));
          expect(rectangle.width * rectangle.height).toBeCloseTo(least, 8);
          expect(signedArea(rectangle.corners)).toBeCloseTo(least, 8);
          const margins = edgesOf(rectangle.corners).flatMap(([a, b]) =>
            hull.map((vertex) => cross(a, b, vertex)),
          );
          expect(Math.min(...margins)).toBeGreaterThan(-1e-9);
          expect(rectangle.angle > -Math.PI / 4 && rectangle.angle <= Math.PI / 4).toBe(true);
        }
      }),
    );
  });

  test('an upright box is its own rectangle', () => {
    expect(outlines(drawn('.##', '.##', '.##')).get(1).rectangle).toEqual({
      center: { x: 2, y: 1.5 },
      width: 2,
      height: 3,
      angle: 0,
      corners: [
        [1, 0],
        [3, 0],
        [3, 3],
        [1, 3],
      ],
    });
  });

  test.each([0.2, -0.5])('a bar turned by %d has that angle', (angle) => {
    expect(outlines(turnedBar(angle)).get(1).rectangle.angle).toBeCloseTo(angle, 2);
  });
});

describe('GeoJSON', () => {
  const square = (x, y) => [
    [x, y],
    [x + 1, y],
    [x + 1, y + 1],
    [x, y + 1],
    [x, y],
  ];

  test('has closed rings, and a MultiPolygon for pieces that meet at a corner', () => {
    expect(outlines(drawn('75', '.7')).toGeoJSON()).toEqual({
      type: 'FeatureCollection',
      features: [
        {
          type: 'Feature',
          properties: { label: 1, value: 5 },
          geometry: { type: 'Polygon', coordinates: [square(1, 0)] },
        },
        {
          type: 'Feature',
          properties: { label: 2, value: 7 },
          geometry: { type: 'MultiPolygon', coordinates: [[square(0, 0)], [square(1, 1)]] },
        },
      ],
    });
  });

  test('keeps its winding under a transform that turns y upwards', () => {
    const pixel = outlines(label(draw('.#'))).get(1);
    const { geometry } = pixel.toGeoJSON({ transform: [1, 0, 10, 0, -1, 50] });
    expect(geometry.coordinates).toEqual([
      [
        [11, 50],
        [11, 49],
        [12, 49],
        [12, 50],
        [11, 50],
      ],
    ]);
    expect(signedArea(geometry.coordinates[0])).toBe(1);
    expectCode(() => pixel.toGeoJSON({ transform: [1, 2, 0, 2, 4, 0] }), 'INVALID_VALUE', /invertible/);
    expectCode(() => pixel.toGeoJSON({ transform: [1, 2] }), 'INVALID_VALUE');
  });
});

describe('map coordinates', () => {
  const placed = (place) => outlines(label({ ...draw('.###', '.#.#', '.###'), ...place }));
  const mapCoordinates = true;

  test.each([
    ['north up', [500, 10, 0, 4000, 0, -10], [510, 4000], [540, 3970]],
    ['south up', [500, 10, 0, 4000, 0, 10], [510, 4000], [540, 4030]],
    ['sheared', [500, 10, 1, 4000, 2, -10], [510, 4002], [543, 3978]],
  ])('follow a transform that is %s, with outer rings anticlockwise', (_, transform, ...corners) => {
    const shapes = placed({ transform });
    const feature = shapes.get(1).toGeoJSON({ mapCoordinates });
    const [shell, hole] = feature.geometry.coordinates;
    expect([shell[0], shell[2]]).toEqual(corners);
    expect([shell, hole].map((ring) => Math.sign(signedArea(ring)))).toEqual([1, -1]);
    expect(shapes.toGeoJSON({ mapCoordinates })).toStrictEqual({
      type: 'FeatureCollection',
      features: [feature],
    });
  });

  test.each([
    ['EPSG:32633', 'urn:ogc:def:crs:EPSG::32633'],
    ['EPSG:4326', 'urn:ogc:def:crs:OGC:1.3:CRS84'],
    ['A grid of our own', undefined],
  ])('name %s', (crs, name) => {
    const shapes = placed({ transform: [0, 1, 0, 0, 0, -1], crs });
    expect(shapes.toGeoJSON({ mapCoordinates }).crs).toEqual(name && { type: 'name', properties: { name } });
    expect(shapes.toGeoJSON()).toEqual(placed({}).toGeoJSON());
  });

  test('need one transform', () => {
    expectCode(
      () => placed({ crs: 'EPSG:4326' }).geoJsonText({ mapCoordinates }),
      'UNSUPPORTED',
      /transform/,
    );
    const transform = [1, 2, 3, 4, 5, 6];
    expectCode(() => placed({ transform }).toGeoJSON({ mapCoordinates, transform }), 'INVALID_TYPE');
  });
});

describe('text in pieces', () => {
  const place = { transform: [0.1, 0.3, 0, 7, 0, -0.3], crs: 'EPSG:3857' };

  test('says what the objects do', () => {
    fc.assert(
      fc.property(flatLabelings, fc.boolean(), ({ labels, width, height }, mapCoordinates) => {
        const shapes = outlines(fromLabels({ data: labels, width, height, ...place }), { simplify: 1 });
        const text = [...shapes.geoJsonText({ mapCoordinates })].join('');
        expect(text.replaceAll('\n', '')).toBe(JSON.stringify(shapes.toGeoJSON({ mapCoordinates })));
        const paths = [...shapes.toSvg().matchAll(/ d="(.*)"/g)].map(([, path]) => path);
        expect(paths).toEqual(Array.from(shapes, (shape) => shape.toSvgPath()));
      }),
    );
  });

  test('no piece is long, though a component is', () => {
    const shapes = outlines(label(generate({ width: 300, height: 300 }, (x, y) => (x + y) % 2)));
    const [json, svg] = [[...shapes.geoJsonText()], [...shapes.svgText()]];
    expect(Math.max(...[...json, ...svg].map(({ length }) => length))).toBeLessThan(2 ** 17 + 100);
    expect(json.join('').replaceAll('\n', '') === JSON.stringify(shapes.toGeoJSON())).toBe(true);
    expect(svg.join('').includes(`d="${shapes.get(1).toSvgPath()}"`)).toBe(true);
  });
});

test('JSON has each outline', () => {
  const [outline] = JSON.parse(JSON.stringify(outlines(drawn('4'))));
  expect(Object.keys(outline).sort()).toEqual(['hull', 'label', 'polygons', 'rectangle', 'value']);
});

test('says what is wrong with a request', () => {
  expectCode(() => outlines(fromLabels({ ...draw('#', '#'), height: 1, depth: 2 })), 'UNSUPPORTED', /2D/);
  expectCode(() => outlines(drawn('#'), { simplify: -1 }), 'INVALID_VALUE');
  expectCode(() => outlines(drawn('#')).get(0), 'INVALID_VALUE');
});
