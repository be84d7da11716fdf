// Where a volume lies in the scanner's space. A header may say so twice: by a rotation as a quaternion (the qform), and
// by a matrix (the sform), which readers prefer.
import type { Image } from '../../image/image.js';
import { convertLength, metresIn, type Scale, scaleOf } from '../units.js';
import type { Header } from './header.js';

export type Placement = Pick<Header, 'pixdim' | 'units' | 'formCodes' | 'forms'>;

const UNITS = [undefined, 'm', 'mm', 'µm'];
const SPATIAL_UNIT_BITS = 7;
const QFORM_NUMBERS = 6;
const ALIGNED = 2;
const AXES = [0, 1, 2];
// Well above the rounding of 32-bit floats.
const TOLERANCE = 1e-5;

// A 32-bit 1.2 widens to 1.2000000476837158, which is not what its writer meant.
function asWritten(value: number): number {
  const short = Number(value.toPrecision(7));
  return Math.fround(short) === value ? short : value;
}

/** The first of `pixdim` is −1 where z is mirrored. */
function rowsOfQform([b, c, d, ...origin]: number[], [handedness, ...sides]: number[]): number[] {
  const rest = 1 - (b * b + c * c + d * d);
  const a = rest < 1e-7 ? 0 : Math.sqrt(rest);
  const rotation = [
    [a * a + b * b - c * c - d * d, 2 * (b * c - a * d), 2 * (b * d + a * c)],
    [2 * (b * c + a * d), a * a + c * c - b * b - d * d, 2 * (c * d - a * b)],
    [2 * (b * d - a * c), 2 * (c * d + a * b), a * a + d * d - b * b - c * c],
  ];
  const norm = a * a + b * b + c * c + d * d;
  const steps = AXES.map(
    (axis) => ((Math.abs(sides[axis]) || 1) * (axis === 2 && handedness < 0 ? -1 : 1)) / norm,
  );
  return rotation.flatMap((row, y) => [...row.map((item, x) => item * steps[x] + 0), origin[y]]);
}

export function placeOf(
  { pixdim, units, formCodes, forms }: Placement,
  axes: number,
): Scale & { affine?: number[] } {
  const unit = UNITS[units[0] & SPATIAL_UNIT_BITS];
  const sides = pixdim.map(asWritten);
  const scale = scaleOf(sides.slice(1, 1 + axes).map((size) => ({ size, unit })));
  if (formCodes.every((code) => code <= 0)) return scale;
  const numbers = forms.map(asWritten);
  const rows = formCodes[1] > 0 ? numbers.slice(QFORM_NUMBERS) : rowsOfQform(numbers, sides);
  return { ...scale, affine: [...rows, 0, 0, 0, 1] };
}

/** The qform of an affine whose columns have the lengths `sides`, unless it shears. */
function qformOf(affine: number[], sides: number[]): { handedness: number; numbers: number[] } | undefined {
  for (const handedness of [1, -1]) {
    const at = (y: number, x: number) => (affine[4 * y + x] / sides[x]) * (x === 2 ? handedness : 1);
    const [xx, yy, zz] = AXES.map((axis) => at(axis, axis));
    const [ab, ac, ad] = [at(2, 1) - at(1, 2), at(0, 2) - at(2, 0), at(1, 0) - at(0, 1)];
    const [bc, bd, cd] = [at(0, 1) + at(1, 0), at(0, 2) + at(2, 0), at(1, 2) + at(2, 1)];
    // Each row is a multiple of the quaternion, and the longest is the most exact (Shepperd, 1978).
    const [best] = [
      [1 + xx + yy + zz, ab, ac, ad],
      [ab, 1 + xx - yy - zz, bc, bd],
      [ac, bc, 1 - xx + yy - zz, cd],
      [ad, bd, cd, 1 - xx - yy + zz],
    ].sort((first, second) => Math.hypot(...second) - Math.hypot(...first));
    const length = Math.hypot(...best) * (best[0] < 0 ? -1 : 1);
    const numbers = [...best.slice(1).map((part) => part / length), ...AXES.map((y) => affine[4 * y + 3])];
    const rows = rowsOfQform(numbers, [handedness, ...sides]);
    if (rows.every((item, index) => Math.abs(item - affine[index]) <= TOLERANCE * (sides[index % 4] ?? 1)))
      return { handedness, numbers };
  }
  return undefined;
}

/** A length in a unit that NIfTI lacks is converted to the next that it has. */
export function placementOf({ spacing, unit, affine }: Image): Placement {
  const metres = metresIn(unit);
  const code = metres === undefined ? 0 : metres >= 1 ? 1 : metres >= 1e-3 ? 2 : 3;
  const converted = (length: number) => convertLength(length, unit, UNITS[code]);
  const rows = affine?.slice(0, 12).map(converted);
  const sides = AXES.map((x) =>
    spacing?.[x] ? converted(spacing[x]) : (rows && Math.hypot(...AXES.map((y) => rows[4 * y + x]))) || 1,
  );
  const qform = rows && qformOf(rows, sides);
  return {
    pixdim: [qform?.handedness ?? 1, ...sides, 1, 1, 1, 1],
    units: [code],
    formCodes: [qform ? ALIGNED : 0, rows ? ALIGNED : 0],
    forms: [...(qform?.numbers ?? Array(QFORM_NUMBERS).fill(0)), ...(rows ?? [])],
  };
}
