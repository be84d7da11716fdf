import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ConvexPeel, Landscape, persistence, trajectories } from '../../lib/index.js';
import { generate, random } from '../support/images.js';
import { corpus, peer } from './support.js';

const gudhi = peer('topology.py', 'gudhi');
const listed = ({ birth, death }) => Array.from(birth, (born, row) => `${born} ${death[row]}`).sort();

// GUDHI needs gigabytes for a whole head, so a volume is compared on the block at its centre.
function centreOf(volume, side) {
  const [left, top, front] = [volume.width, volume.height, volume.depth].map(
    (length) => (length - side) >> 1,
  );
  const at = (x, y, z) => volume.data[left + x + volume.width * (top + y + volume.height * (front + z))];
  return generate({ width: side, height: side, depth: side }, at);
}

describe('persistence equals GUDHI', () => {
  const next = random(8);
  const images = [
    ...corpus('grey', 'grey3d').map(({ name, image }) => ({
      name,
      image: image.depth ? centreOf(image, 48) : image,
    })),
    { name: 'float noise', image: generate({ width: 120, height: 90 }, () => next() - 0.5, Float64Array) },
  ];
  describe.each(['bright', 'dark'])('%s', (direction) => {
    test.each(images)('$name', async ({ image }) => {
      const wanted = await gudhi.call('diagram', image, direction);
      for (const dimension of image.depth ? [0] : [0, 1]) {
        expect(wanted[dimension].birth.length).toBeGreaterThan(1);
        expect(listed(persistence(image, { direction, dimension }))).toEqual(listed(wanted[dimension]));
      }
    });
  });
});

const casesFile = process.env.ISLETS_UPSTREAM_CASES;

describe.skipIf(!casesFile)("tda's own cases", () => {
  const casesOf = (kind) => {
    const cases = JSON.parse(readFileSync(casesFile, 'utf8'))[kind];
    expect(cases).not.toHaveLength(0);
    return cases;
  };
  const near = (value, digits) => expect.closeTo(value, digits);

  test('trajectories', () => {
    const asTda = ({ area, bounds: { left, top, width, height }, ...state }) => ({
      ...state,
      size: area,
      bbox: [left, top, left + width, top + height],
    });
    for (const { image: rows, steps, expected, expectedWithoutQuirk } of casesOf('persistence')) {
      const image = { data: Uint8Array.from(rows.flat()), width: rows[0].length, height: rows.length };
      const found = (clearBorder) =>
        trajectories(image, { steps, clearBorder }).trajectories.map((path) => path.map(asTda));
      expect(found(true)).toEqual(expected.trajectories);
      expect(found(false)).toEqual(expectedWithoutQuirk.trajectories);
    }
  });

  test('landscape', () => {
    for (const { birth, death, depths, t, npoints, expected } of casesOf('landscape')) {
      const landscape = new Landscape(birth, death);
      expect(t.map((place) => landscape.evaluate(place, depths))).toEqual(expected.values);
      expect(landscape.stats(depths, npoints)).toMatchObject(
        expected.stats.map(({ depth, area, perimeter }) => ({
          depth,
          area: near(area, 5),
          perimeter: near(perimeter, 5),
        })),
      );
    }
  });

  test('convex peel', () => {
    for (const { x, y, depths, expected } of casesOf('convexPeel')) {
      const peel = new ConvexPeel(x, y);
      for (const { numPoints, hull, area, perimeter } of expected.layers) {
        expect(peel.hull.map((corner) => [corner.x, corner.y])).toEqual(hull);
        expect([peel.count, peel.area, peel.perimeter]).toEqual([
          numPoints,
          near(area, 8),
          near(perimeter, 8),
        ]);
        peel.peel();
      }
      expect(peel.stats(depths)).toEqual(
        expected.stats.map(({ depth, area, perimeter, centroid }) => ({
          depth,
          area: near(area, 5),
          perimeter: near(perimeter, 5),
          centroid: { x: near(centroid[0], 5), y: near(centroid[1], 5) },
        })),
      );
    }
  });
});
