/**
 * Columns indexed by label. Entry 0 describes the background; if there is none, its area and bounds are 0 and its
 * centroid is NaN. Bounds are inclusive. Only a volume has the Z columns.
 */
export interface Stats {
  area: Uint32Array;
  minX: Uint32Array;
  minY: Uint32Array;
  minZ?: Uint32Array;
  maxX: Uint32Array;
  maxY: Uint32Array;
  maxZ?: Uint32Array;
  centroidX: Float64Array;
  centroidY: Float64Array;
  centroidZ?: Float64Array;
}

/** A short table leaves the addon as one array, in the order of native/jobs/stats_columns.h. */
interface PackedStats {
  imageColumns?: Float64Array;
  volumeColumns?: Float64Array;
}

/** From whole columns that follow each other. */
export function unpackStats(packed: Float64Array, rows: number, isVolume: boolean): Stats {
  let next = 0;
  const fill = <Column extends Uint32Array | Float64Array>(column: Column): Column => {
    for (let row = 0; row < rows; row++) column[row] = packed[next++];
    return column;
  };
  const whole = (): Uint32Array => fill(new Uint32Array(rows));
  const real = (): Float64Array => fill(new Float64Array(rows));
  const area = whole();
  const [minX, maxX, centroidX] = [whole(), whole(), real()];
  const [minY, maxY, centroidY] = [whole(), whole(), real()];
  if (!isVolume) return { area, minX, minY, maxX, maxY, centroidX, centroidY };
  const [minZ, maxZ, centroidZ] = [whole(), whole(), real()];
  return { area, minX, minY, minZ, maxX, maxY, maxZ, centroidX, centroidY, centroidZ };
}

/** The columns among the fields of a native result. */
export function statsIn(result: Partial<Stats> & PackedStats): Stats {
  const { imageColumns, volumeColumns } = result;
  if (imageColumns) return unpackStats(imageColumns, imageColumns.length / 7, false);
  if (volumeColumns) return unpackStats(volumeColumns, volumeColumns.length / 10, true);
  const { area, minX, minY, minZ, maxX, maxY, maxZ, centroidX, centroidY, centroidZ } = result as Stats;
  if (minZ === undefined) return { area, minX, minY, maxX, maxY, centroidX, centroidY };
  return { area, minX, minY, minZ, maxX, maxY, maxZ, centroidX, centroidY, centroidZ };
}
