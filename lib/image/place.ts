/** What an image says of the world. Results of the same size inherit it. */
export interface Place {
  /** Of `spacing`: `'nm'`, `'µm'`, `'mm'`, `'m'`, `'degree'` and so on. */
  unit?: string;
  /**
   * From a GeoTIFF, in GDAL's order. The top left corner of pixel (x, y) lies at `t[0] + x * t[1] + y * t[2]`,
   * `t[3] + x * t[4] + y * t[5]`.
   */
  transform?: number[];
  /** The coordinate system of `transform`, such as `'EPSG:32633'`. */
  crs?: string;
  /** From NIfTI or NRRD: 4 × 4 numbers, row by row, that take a voxel's (x, y, z, 1) to its centre in RAS space. */
  affine?: number[];
}

function holdsNumbers(value: unknown, count: number): value is number[] {
  return Array.isArray(value) && value.length === count && value.every(Number.isFinite);
}

/** A field of another form is passed over: it is the caller's own, and only shares a name with ours. */
export function copyPlace<Target extends object>(source: object, target: Target): Target & Place {
  const { unit, transform, crs, affine } = source as Record<keyof Place, unknown>;
  const placed: Target & Place = target;
  if (typeof unit === 'string') placed.unit = unit;
  if (holdsNumbers(transform, 6)) placed.transform = [...transform];
  if (typeof crs === 'string') placed.crs = crs;
  if (holdsNumbers(affine, 16)) placed.affine = [...affine];
  return placed;
}

/** The place of the part of an image that starts at this pixel. */
export function placeFrom(image: Place, x: number, y: number, z: number): Place {
  const place = copyPlace(image, {});
  const { transform, affine } = place;
  if (transform) for (const row of [0, 3]) transform[row] += x * transform[row + 1] + y * transform[row + 2];
  if (affine) {
    for (const row of [0, 4, 8])
      affine[row + 3] += x * affine[row] + y * affine[row + 1] + z * affine[row + 2];
  }
  return place;
}
