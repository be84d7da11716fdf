import { test, vi } from 'vitest';
import { scratchFolder } from '../io/support.js';
import { noise } from '../support/images.js';
import { expectExact, labelZarr, rejection, writeZarr } from '../zarr/support.js';
import { s3 } from './support.js';

const image = noise({ width: 24, height: 24, depth: 16 }, 0.1, 2);

async function setUp() {
  const store = await s3();
  return {
    store,
    input: await store.upload(writeZarr(scratchFolder()('in.zarr'), image, [8, 12, 12]), 'in'),
  };
}

test.each(['out', 'a b+ü(c)=!'])('every request of a run to %s is signed as it is sent', async (name) => {
  const { store, input } = await setUp();
  const table = await labelZarr(input, { output: `s3://data/${name}`, block: [12, 12, 8] });
  await expectExact(table, await store.download(name), image);
});

test('a wrong secret is an error that gives the answer of the server', async () => {
  const { input } = await setUp();
  vi.stubEnv('AWS_SECRET_ACCESS_KEY', 'guess');
  await rejection(labelZarr(input), 'FILE_ACCESS', /^(?!.*guess).*403 \(SignatureDoesNotMatch\)/);
});
