import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Image } from '../../lib/index.js';
import type { Settings } from '../support/suite.js';
import { blobs } from './images.js';

const FILE = 'neurons-256x256x128.u32.gz';

/** A dense uint32 segmentation: the file in the corpus folder or beside it, or else generated layers. */
export function neuronMap({ corpus, quick }: Settings): { name: string; image: Image<Uint32Array> } {
  const file = (corpus && !quick ? [join(corpus, FILE), join(corpus, '..', FILE)] : []).find(existsSync);
  if (file) {
    const data = new Uint32Array(new Uint8Array(gunzipSync(readFileSync(file))).buffer);
    return { name: 'neurons', image: { data, width: 256, height: 256, depth: 128 } };
  }
  const layers = blobs(quick ? 48 : 200, 64, (level) => 1 + Math.floor(level * 8), true);
  return { name: 'generated layers', image: { ...layers, data: new Uint32Array(layers.data) } };
}
