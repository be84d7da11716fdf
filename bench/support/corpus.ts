import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

export interface Sample {
  name: string;
  group: string;
  image: { data: Uint8Array; width: number; height: number; depth?: number };
}

type Entry = Omit<Sample, 'image'> & Omit<Sample['image'], 'data'>;

/** Reads the images of a corpus folder whose name or group is listed, or all of them. */
export function readCorpus(folder: string, ...wanted: string[]): Sample[] {
  const entries: Entry[] = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
  return entries
    .filter(({ name, group }) => wanted.length === 0 || wanted.includes(name) || wanted.includes(group))
    .map(({ name, group, width, height, depth }) => {
      const data = new Uint8Array(gunzipSync(readFileSync(join(folder, `${name}.u8.gz`))));
      return { name, group, image: depth ? { data, width, height, depth } : { data, width, height } };
    });
}
