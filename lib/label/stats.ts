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

/** A short table leaves the addon as one array, in the order of native/node/stats_columns.cpp. */
interface PackedStats {
  imageColumns?: Float64Array;
  volumeColumns?: Float64Array;
}

function unpack(packed: Float64Array, isVolume: boolean): Stats {
  const rows = packed.length / (isVolume ? 10 : 7);
  let next = 0;
  const fill = <Column extends Uint32Array | Float64Array>(column: Column): Column => {
    for (let row = 0; row < rows; row++) column[row] = packed[next++];
    return column;
  };
  const whole = (): Uint32Array => fill(new Uint32Array(rows));
  const real = (): Float64Array => fill(new Float64Array(rows));
  const stats = {
    area: whole(),
    minX: whole(),
    maxX: whole(),
    centroidX: real(),
    minY: whole(),
    maxY: whole(),
    centroidY: real(),
  };
  return isVolume ? { ...stats, minZ: whole(), maxZ: whole(), centroidZ: real() } : stats;
}

/** The columns among the fields of a native result. */
export function statsIn(result: Stats & PackedStats): Stats {
  const packed = result.imageColumns ?? result.volumeColumns;
  const fields = packed ? unpack(packed, packed === result.volumeColumns) : result;
  const { area, minX, minY, minZ, maxX, maxY, maxZ, centroidX, centroidY, centroidZ } = fields;
  if (minZ === undefined) return { area, minX, minY, maxX, maxY, centroidX, centroidY };
  return { area, minX, minY, minZ, maxX, maxY, maxZ, centroidX, centroidY, centroidZ };
}
