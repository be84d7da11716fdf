import { expect, test } from 'vitest';
import { Adjacency, label } from '../../lib';
import { label as pureLabel } from '../../lib/pure';
import { expectCode } from '../support/errors';
import { draw, generate } from '../support/images';

const listed = ({ offsets }) => offsets.join(' ');

test('discs and balls have the standard numbers of neighbours', () => {
  const neighbours = ({ offsets }) => offsets.length - 1;
  expect([0, 0.9, 1, Math.SQRT2, 1.5, 1.9, 2].map(Adjacency.circular).map(neighbours)).toEqual([
    0, 0, 4, 8, 8, 8, 12,
  ]);
  expect([1, 1.5, Math.sqrt(3), 1.9, 2].map(Adjacency.spheric).map(neighbours)).toEqual([6, 18, 26, 26, 32]);
});

test('discs and ellipses list the centre, then raster order', () => {
  expect(listed(Adjacency.circular(1))).toBe('0,0 0,-1 -1,0 1,0 0,1');
  expect(listed(Adjacency.elliptic(2, 1))).toBe('0,0 0,-1 -2,0 -1,0 1,0 2,0 0,1');
  expect(listed(Adjacency.elliptic([0.5, 0.5, 1]))).toBe('0,0,0 0,0,-1 0,0,1');
});

test('an ellipse keeps fractional radii', () => {
  expect(Adjacency.elliptic(2.9, 1.4).offsets).toContainEqual([2, 1]);
  expect(Adjacency.elliptic(2.8, 1.4).offsets).not.toContainEqual([2, 1]);
});

test('a ring is the rim of a disc', () => {
  expect(listed(Adjacency.ring(2))).toBe('0,-2 -1,-1 1,-1 -2,0 2,0 -1,1 1,1 0,2');
});

test('a box takes its corners in either order', () => {
  expect(listed(Adjacency.box([1, -1], [-1, 0]))).toBe('-1,-1 0,-1 1,-1 -1,0 0,0 1,0');
  expect(listed(Adjacency.box([0, 0, 2], [0, 0, 1]))).toBe('0,0,1 0,0,2');
});

test('a mask is centred on half its size, rounded down', () => {
  expect(listed(Adjacency.fromMask(draw('#..#', '..#.', '.#..')))).toBe('-2,-1 1,-1 0,0 -1,1');
  expect(listed(Adjacency.fromMask(generate({ width: 1, height: 1, depth: 2 }, () => 1)))).toBe(
    '0,0,-1 0,0,0',
  );
});

test('an adjacency cannot be changed after it is made', () => {
  const offsets = [[1, 0]];
  const adjacency = Adjacency.fromOffsets(offsets);
  offsets[0][0] = 9;
  expect(listed(adjacency)).toBe('1,0');
  expect([adjacency, adjacency.offsets, adjacency.offsets[0]].every(Object.isFrozen)).toBe(true);
});

test('the limits are 65,536 offsets and a reach of 255', () => {
  expect(Adjacency.box([0, 0], [255, 255]).offsets).toHaveLength(65_536);
  expectCode(() => Adjacency.box([-1, 0], [255, 255]), 'TOO_LARGE');
  expectCode(() => Adjacency.fromOffsets([[0, -256]]), 'TOO_LARGE');
  expectCode(() => Adjacency.spheric(1e9), 'TOO_LARGE');
  expectCode(() => Adjacency.fromMask(generate({ width: 512, height: 1 }, () => 1)), 'TOO_LARGE');
});

test.each([
  ['circular', [-1], 'INVALID_VALUE'],
  ['circular', [Number.NaN], 'INVALID_VALUE'],
  ['circular', ['2'], 'INVALID_TYPE'],
  ['elliptic', [0, 1], 'INVALID_VALUE'],
  ['elliptic', [2], 'INVALID_TYPE'],
  ['ring', [0.5], 'INVALID_VALUE'],
  [
    'box',
    [
      [0, 0],
      [1, 1, 1],
    ],
    'INVALID_VALUE',
  ],
  ['fromMask', [draw('..')], 'INVALID_VALUE'],
  ['fromOffsets', [[]], 'INVALID_VALUE'],
  ['fromOffsets', [[1, 0]], 'INVALID_TYPE'],
  ['fromOffsets', [[[0.5, 0]]], 'INVALID_VALUE'],
  [
    'fromOffsets',
    [
      [
        [1, 0],
        [1, 0, 0],
      ],
    ],
    'INVALID_VALUE',
  ],
])('%s refuses %j', (method, args, code) => {
  expectCode(() => Adjacency[method](...args), code);
});

test('a volume of one slice takes a 2D Adjacency', () => {
  const slice = { data: Uint8Array.of(1, 1, 1, 1), width: 2, height: 2, depth: 1 };
  const connectivity = Adjacency.fromOffsets([[1, 0]]);
  for (const labelWith of [label, pureLabel])
    expect([...labelWith(slice, { connectivity, wrap: true }).labels]).toEqual([1, 1, 2, 2]);
  expect(() => label({ ...slice, height: 1, depth: 2 }, { connectivity })).toThrow(/2D Adjacency/);
});
