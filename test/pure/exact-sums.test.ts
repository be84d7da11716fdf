import { expect, test } from 'vitest';
import { ExactSums } from '../../lib/pure/exact-sums';

test('sums stay exact where a double would drop the small terms', () => {
  const sums = new ExactSums(3);
  for (let i = 0; i < 4; i++) sums.add(1, 2 ** 52);
  for (let i = 0; i < 1024; i++) sums.add(1, 1);
  sums.add(2, 7);
  expect([...sums.means(Uint32Array.of(0, 2048, 2))]).toEqual([Number.NaN, 2 ** 43 + 0.5, 3.5]);
});
