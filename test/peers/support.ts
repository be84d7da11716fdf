import { join } from 'node:path';
import { afterAll } from 'vitest';
import { readCorpus } from '../../bench/support/corpus.js';
import { findPython, PythonPeer } from '../../bench/support/python.js';

/** The corpus images with these names or in these groups. */
export function corpus(...wanted) {
  const folder = process.env.ISLETS_CORPUS;
  if (!folder) throw new Error('Set ISLETS_CORPUS to a corpus folder: see docs/development.md');
  const samples = readCorpus(folder, ...wanted);
  if (samples.length === 0) throw new Error(`The corpus has no ${wanted.join(' or ')}`);
  return samples;
}

/** The functions of a Python file in this folder, which needs these modules. */
export function peer(file, ...modules) {
  const python = findPython(...modules);
  if (!python) throw new Error(`No Python can import ${modules.join(', ')}: see docs/development.md`);
  const started = new PythonPeer(python, join(__dirname, file));
  afterAll(() => started.close());
  return started;
}
