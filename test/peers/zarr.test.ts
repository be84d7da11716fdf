import { statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../io/support.js';
import { noise } from '../support/images.js';
import { expectExact, filesIn, interrupt, labelZarr, readImage, rejection } from '../zarr/support.js';
import { corpus, peer } from './support.js';

const python = peer('zarr_arrays.py', 'zarr', 'scipy');

function cutLastByte(file) {
  truncateSync(file, statSync(file).size - 1);
}

test('what zarr-python writes is read and labelled, and refused once a chunk is cut', async () => {
  const forms = await python.call('write_forms', scratchFolder()());
  expect(Object.keys(forms).length).toBeGreaterThan(20);
  for (const [name, { path, values }] of Object.entries(forms)) {
    expect.soft(await readImage(path).then(({ data }) => [...data], String), name).toEqual([...values]);
    const image = { data: values, width: 11, height: 14, depth: 9 };
    await expectExact(await labelZarr(path, { join: 'equal', block: [6, 14, 9] }), undefined, image, {
      join: 'equal',
    });
    cutLastByte(join(path, filesIn(path).at(-1)));
    await rejection(readImage(path), 'DAMAGED_FILE', /2.2.1/);
  }
});

test.each([
  ['white-matter', [100, 128, 64], 26, 3],
  ['noise3d-d30-g1', [32, 50, 64], 6, 1],
  ['gravel', [300, 256], 8, 2],
])(
  "zarr-python reads SciPy's labels and table from the output for %s",
  async (name, chunks, connectivity, rank) => {
    const [[{ image }], at] = [corpus(name), scratchFolder()];
    await python.call('write', at('in.zarr'), image, chunks);
    await labelZarr(at('in.zarr'), { output: at('out.zarr'), connectivity, block: chunks.toReversed() });
    expect(await python.call('differences_from_scipy', at('out.zarr'), image, rank)).toEqual([]);
  },
);

test('zarr-python opens no unfinished output, and notices a cut chunk', async () => {
  const at = scratchFolder();
  await python.call('write', at('in.zarr'), noise({ width: 20, height: 20 }, 0.3, 1), [10, 10]);
  const options = { output: at('out.zarr'), block: [10, 10] };
  await interrupt(at('in.zarr'), options, 'tabulate', 1);
  for (const path of ['out.zarr', 'out.zarr/0', 'out.zarr/table'])
    expect(await python.call('opens', at(path))).toBe(false);
  await labelZarr(at('in.zarr'), options);
  expect(await python.call('reads_whole', at('out.zarr/0'))).toBe(true);
  cutLastByte(at('out.zarr/0/1/0'));
  expect(await python.call('reads_whole', at('out.zarr/0'))).toBe(false);
});
