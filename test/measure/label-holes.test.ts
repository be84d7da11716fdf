import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fillLabelHoles, fromLabels } from '../../lib';
import { expectCode } from '../support/errors';
import { pixelComponents } from '../support/flood-fill';
import { show } from '../support/images';
import { drawn, neighboursOf, recount, withConnectivity } from './support';

function floodHoles(labeling, connectivity, maxArea) {
  const { labels } = labeling;
  const filled = labels.slice();
  for (const gap of pixelComponents(labeling, connectivity, (index) => labels[index] === 0)) {
    const around = gap.flatMap((index) => neighboursOf(labeling, index, connectivity));
    const walls = new Set(around.map((other) => labels[other]));
    walls.delete(0);
    const [wall] = walls;
    if (walls.size === 1 && wall && gap.length <= maxArea) for (const index of gap) filled[index] = wall;
  }
  return filled;
}

test('fills what one component encloses, and leaves what two do', () => {
  const filled = fillLabelHoles(drawn('44444477', '4.4..4.7', '44444777'));
  expect(show(filled)).toEqual(['11111122', '111111.2', '11111222']);
  expect([...filled.values]).toEqual([0, 4, 7]);
});

test('a diagonal wall holds, unless corners connect', () => {
  const ring = drawn('.1.', '1.1', '.1.');
  expect(show(fillLabelHoles(ring))).toEqual(['.1.', '111', '.1.']);
  expect(show(fillLabelHoles(ring, { connectivity: 8 }))).toEqual(['.1.', '1.1', '.1.']);
});

test('equals a flood from each gap', () => {
  fc.assert(
    fc.property(withConnectivity, fc.constantFrom(0, 1, 3, Infinity), ([labeling, connectivity], maxArea) => {
      const filled = fillLabelHoles(labeling, { connectivity, maxArea });
      expect(filled.labels).toEqual(floodHoles(labeling, connectivity, maxArea));
      expect(filled.stats).toEqual(recount(filled));
    }),
    { numRuns: 400 },
  );
});

test('fills a cavity, but not a tunnel', () => {
  const cube = (...empty) => {
    const data = new Uint8Array(27).map((_, index) => Number(!empty.includes(index)));
    return fillLabelHoles(fromLabels({ data, width: 3, height: 3, depth: 3 })).get(1).area;
  };
  expect([cube(13), cube(4, 13, 22)]).toEqual([27, 24]);
});

test('says what is wrong with a request', () => {
  expectCode(() => fillLabelHoles(drawn('1'), { maxArea: -1 }), 'INVALID_VALUE', /maxArea/);
  expectCode(() => fillLabelHoles(drawn('1'), { connectivity: 26 }), 'INVALID_VALUE', /connectivity/);
});
