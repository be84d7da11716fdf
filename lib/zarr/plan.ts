import { createHash } from 'node:crypto';
import type { Rule } from '../image/criteria.js';
import { pixelCount } from '../image/image.js';
import type { Volume } from '../io/zarr/volume.js';
import type { GridConnectivity } from '../label/grid-connectivity.js';
import type { Layout } from './grid.js';

/** Of the jobs and the working files. Runs and workers of different versions do not mix. */
export const RUN_VERSION = 1;

/** All that a run's result depends on, but for the samples. It is plain data, and holds no credential. */
export interface Plan extends Layout {
  input: string;
  volume: Volume;
  nodata?: number;
  criteria?: Rule;
  connectivity: GridConnectivity;
  join: 'foreground' | 'equal';
  minArea: number;
  writesLabels: boolean;
}

const PAGE_ROWS = { least: 64, most: 2 ** 18 };
const VOXELS_A_PAGE_ROW = 32;

export function valueChannelsOf({ join, volume }: Plan): number {
  return join === 'equal' ? volume.channels : 0;
}

/** The table is stored in pages. Those of a small volume are shorter, so that threads can share them. */
export function pageRowsOf({ volume }: Plan): number {
  const rows = Math.ceil(pixelCount(volume) / VOXELS_A_PAGE_ROW);
  return Math.min(PAGE_ROWS.most, Math.max(PAGE_ROWS.least, rows));
}

/** JSON that keeps NaN and the infinities, which a rule or `nodata` may hold. */
export function toJson(value: unknown): Uint8Array {
  const keep = (_: string, item: unknown) =>
    typeof item === 'number' && !Number.isFinite(item) ? { $number: String(item) } : item;
  return Buffer.from(JSON.stringify(value, keep));
}

/** Undefined for what is not JSON. */
export function fromJson<Value>(bytes: Uint8Array | undefined): Value | undefined {
  try {
    return JSON.parse(new TextDecoder().decode(bytes), (_, item) =>
      item?.$number ? Number(item.$number) : item,
    );
  } catch {
    return undefined;
  }
}

export function digestOf(value: unknown): string {
  return createHash('sha256').update(toJson(value)).digest('hex').slice(0, 32);
}
