import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contacts, fromLabels } from '../../lib';
import { expectCode } from '../support/errors';
import { generate } from '../support/images';
import { anyLabelings, drawn, labelAt, pixelsOf, sum } from './support';

const rowsOf = ({ count, a, b, faces, area }) =>
  Array.from({ length: count }, (_, i) => [a[i], b[i], faces[i], area[i]]);

const STEPS = Array.from({ length: 27 }, (_, i) => [
  (i % 3) - 1,
  (Math.floor(i / 3) % 3) - 1,
  Math.floor(i / 9) - 1,
]);

function byBruteForce(labeling, mostAxes, faceAreas) {
  const rows = new Map();
  for (let a = 1; a <= labeling.count; a++) {
    for (const [x, y, z] of pixelsOf(labeling, a)) {
      for (const step of STEPS) {
        const axes = sum(step.map(Math.abs));
        const b = labelAt(labeling, x + step[0], y + step[1], z + step[2]);
        if (b <= a || axes > mostAxes) continue;
        const [, , faces, area] = rows.get(`${a} ${b}`) ?? [a, b, 0, 0];
        const faceArea = axes === 1 ? faceAreas[step.findIndex(Boolean)] : 0;
        rows.set(`${a} ${b}`, [a, b, faces + Math.sign(faceArea), area + faceArea]);
      }
    }
  }
  return [...rows.values()].sort((p, q) => p[0] - q[0] || p[1] - q[1]);
}

test('equal those found pixel by pixel', () => {
  fc.assert(
    fc.property(anyLabelings, (labeling) => {
      const [connectivities, spacing, faceAreas] = labeling.depth
        ? [
            [6, 18, 26],
            [2, 3, 5],
            [15, 10, 6],
          ]
        : [
            [4, 8],
            [2, 3],
            [3, 2],
          ];
      connectivities.forEach((connectivity, index) => {
        expect(rowsOf(contacts(labeling, { connectivity, spacing }))).toEqual(
          byBruteForce(labeling, index + 1, faceAreas),
        );
      });
    }),
  );
});

test('the centre of a 3³ cube touches the rest over 6 faces', () => {
  const cube = fromLabels(
    generate({ width: 3, height: 3, depth: 3 }, (x, y, z) => (x * y * z === 1 ? 2 : 1)),
  );
  expect(rowsOf(contacts(cube, { connectivity: 6 }))).toEqual([[1, 2, 6, 6]]);
});

test('a corner counts only when asked for, and has no face', () => {
  expect(rowsOf(contacts(drawn('1.', '.2')))).toEqual([]);
  expect(rowsOf(contacts(drawn('1.', '.2'), { connectivity: 8 }))).toEqual([[1, 2, 0, 0]]);
  expectCode(() => contacts(drawn('1'), { connectivity: 6 }), 'INVALID_VALUE', /4, 8/);
});
