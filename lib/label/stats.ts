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

/** The columns among the fields of a native result. */
export function statsIn(fields: Stats): Stats {
  const { area, minX, minY, minZ, maxX, maxY, maxZ, centroidX, centroidY, centroidZ } = fields;
  if (minZ === undefined) return { area, minX, minY, maxX, maxY, centroidX, centroidY };
  return { area, minX, minY, minZ, maxX, maxY, maxZ, centroidX, centroidY, centroidZ };
}
