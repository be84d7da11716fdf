import { expect, test } from 'vitest';
import { runProgram } from './support.js';

test('the heap is trimmed after a collection, once much has been made and no call runs', async () => {
  expect(await runProgram('idle-trim.cjs')).toEqual({ afterLittle: 0, whileBusy: 0, whenIdle: 1 });
});
