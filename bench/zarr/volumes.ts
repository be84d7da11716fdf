import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { reportMissing } from '../labelling/missing.js';
import { samples } from '../labelling/samples.js';
import type { Sample } from '../support/corpus.js';
import { findPython, PythonPeer } from '../support/python.js';
import type { Settings } from '../support/suite.js';

export const CHUNK_SIDE = 128;

export interface Volumes {
  python: PythonPeer;
  /** A path that nothing has used, in a folder that goes when the suite ends. */
  newPath(): string;
}

export async function withVolumes(work: (volumes: Volumes) => Promise<void>): Promise<void> {
  const found = findPython('zarr', 'dask', 'scipy');
  if (!found) return reportMissing('Python with Zarr', 'apt install python3-zarr python3-dask python3-scipy');
  const python = new PythonPeer(found, join(__dirname, '../peers/zarr_volumes.py'));
  const folder = mkdtempSync(join(tmpdir(), 'islets-bench-'));
  let paths = 0;
  try {
    await work({ python, newPath: () => join(folder, `${paths++}.zarr`) });
  } finally {
    python.close();
    rmSync(folder, { recursive: true });
  }
}

/** The largest real volume. */
export function realVolume(settings: Settings): Sample {
  return samples(settings, 'real3d').reduce((a, b) => (b.image.data.length > a.image.data.length ? b : a));
}

export async function writeTiled({ python, newPath }: Volumes, { image }: Sample, repeats: number[]) {
  const path = newPath();
  await python.call('write_tiled', path, image, repeats, CHUNK_SIDE);
  return { path, voxels: repeats.reduce((all, times) => all * times, image.data.length) };
}

export async function writeNoise({ python, newPath }: Volumes, chunks: number[]) {
  const [path, shape] = [newPath(), chunks.map((count) => count * CHUNK_SIDE)];
  await python.call('write_noise', path, shape, 0.2, CHUNK_SIDE);
  return { path, voxels: shape[0] * shape[1] * shape[2] };
}
