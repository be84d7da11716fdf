import { test } from 'vitest';
import { label, labelAsync, measure } from '../../lib';
import { label as pureLabel } from '../../lib/pure';
import { expectSameLabeling, expectSameTable } from './support';

// Short tables leave the addon in two other ways, one of them through an array that every sync call shares.
test.each([undefined, 2])('a table is right at every length, and stays so, with depth %s', async (depth) => {
  const results = [];
  for (let count = 0; count < 30; count++) {
    const data = new Uint8Array(64 * (depth ?? 1)).map((_, x) => Number(x % 2 === 1 && x < 2 * count));
    const image = { data, width: 64, height: 1, depth };
    results.push([pureLabel(image), label(image), await labelAsync(image), measure(image)]);
  }
  for (const [wanted, sync, later, measured] of results) {
    expectSameLabeling(sync, wanted);
    expectSameLabeling(later, wanted);
    expectSameTable(measured, wanted);
  }
});
