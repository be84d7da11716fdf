import { MAX_PIXELS } from '../image/image.js';
import { allocate } from '../image/pixel-array.js';
import { type LabelImage, unknownLabel } from '../label/backend.js';
import { type Stats, statsIn } from '../label/stats.js';
import { ExactSums, LARGEST_ADDEND } from './exact-sums.js';

const LONGEST_RUN = Math.floor(LARGEST_ADDEND / MAX_PIXELS);

/** The bounds and the coordinate sum of each label along one axis. */
class AxisTotals {
  readonly min: Uint32Array;
  readonly max: Uint32Array;
  readonly sums: ExactSums;

  constructor(length: number) {
    this.min = allocate(Uint32Array, length).fill(MAX_PIXELS);
    this.max = allocate(Uint32Array, length);
    this.sums = new ExactSums(length);
  }

  /** Adds pixels that are spread evenly from `first` to `last`. */
  add(label: number, first: number, last: number, pixels: number): void {
    if (first < this.min[label]) this.min[label] = first;
    if (last > this.max[label]) this.max[label] = last;
    this.sums.add(label, ((first + last) * pixels) / 2);
  }

  columns(area: Uint32Array): [min: Uint32Array, max: Uint32Array, centroid: Float64Array] {
    for (let label = 0; label < area.length; label++) if (area[label] === 0) this.min[label] = 0;
    return [this.min, this.max, this.sums.means(area)];
  }
}

export function tabulate({ data, width, height, depth }: LabelImage, count: number): Stats {
  const area = allocate(Uint32Array, count + 1);
  const alongX = new AxisTotals(count + 1);
  const alongY = new AxisTotals(count + 1);
  const alongZ = depth === undefined ? undefined : new AxisTotals(count + 1);
  const addRow = (start: number, y: number, z: number): void => {
    for (let x = 0; x < width; ) {
      const first = x;
      const label = data[start + x];
      const end = Math.min(width, x + LONGEST_RUN);
      do x++;
      while (x < end && data[start + x] === label);
      if (label > count) throw unknownLabel(label, count);
      area[label] += x - first;
      alongX.add(label, first, x - 1, x - first);
      alongY.add(label, y, y, x - first);
      alongZ?.add(label, z, z, x - first);
    }
  };
  for (let row = 0; row * width < data.length; row++)
    addRow(row * width, row % height, Math.floor(row / height));

  const [minX, maxX, centroidX] = alongX.columns(area);
  const [minY, maxY, centroidY] = alongY.columns(area);
  const [minZ, maxZ, centroidZ] = alongZ?.columns(area) ?? [];
  return statsIn({ area, minX, minY, minZ, maxX, maxY, maxZ, centroidX, centroidY, centroidZ });
}
