import { expect, test } from 'vitest';
import { readImage } from '../../lib/io/index.js';
import { islets } from '../cli/support.js';
import { haveSameSamples, scratchFolder } from '../io/support.js';
import { peer } from './support.js';

const python = peer('io.py', 'PIL', 'tifffile', 'nibabel', 'scipy');

test("with no flags, the command finds SciPy's components in every form of one picture", async () => {
  const path = scratchFolder();
  const { files, labels } = await python.call('one_picture', path());
  expect(Object.keys(files).length).toBeGreaterThan(150);
  for (const [form, file] of Object.entries(files)) {
    const { status, stderr } = await islets(['label', file, '--labels', path('found.npy')]);
    const isRight = status === 0 && haveSameSamples((await readImage(path('found.npy'))).data, labels);
    expect.soft(isRight, `${form}: ${stderr}`).toBe(true);
  }
});
