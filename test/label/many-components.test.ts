import { expect, test } from 'vitest';
import { label, labelAsync, measure } from '../../lib';
import { label as pureLabel } from '../../lib/pure';
import { random } from '../support/images';
import { expectSameLabeling, expectSameTable } from './support';

// With nearly as many components as pixels, the table is summed in place.
test.each([
  { width: 400, height: 300 },
  { width: 60, height: 50, depth: 40 },
  { width: 1, height: 120_000 },
  { width: 1, height: 400, depth: 300 },
])('the table of a component for most pixels is right in %j', async (shape) => {
  const next = random(7);
  const image = { ...shape, data: new Uint8Array(120_000).map(() => next() * 40) };
  const options = { join: 'equal', wrap: { y: true } };
  const wanted = pureLabel(image, options);
  expect(wanted.count).toBeGreaterThan(2 ** 16);
  expectSameLabeling(label(image, { ...options, threads: 1 }), wanted);
  expectSameLabeling(await labelAsync(image, { ...options, threads: 3 }), wanted);
  expectSameTable(measure(image, { ...options, threads: 3 }), wanted);
});
