// What the axes of a NRRD file mean, and where it lies.
import { type AxisName, type NamedAxis, nameOfFourthAxis } from '../axes.js';
import { damaged } from '../errors.js';
import type { Choice } from '../settings.js';
import { type Scale, scaleOf } from '../units.js';
import { type Header, itemsOf, required } from './header.js';

const MAX_AXES = 16;
const SPATIAL: AxisName[] = ['x', 'y', 'z'];
// What turns the first two coordinates of a patient's space to the right and to the front.
const SIGNS_TO_RAS: [space: RegExp, signs: number[]][] = [
  [/^(ras|right.anterior.superior)/i, [1, 1, 1]],
  [/^(las|left.anterior.superior)/i, [-1, 1, 1]],
  [/^(lps|left.posterior.superior)/i, [-1, -1, 1]],
];

function vectorsOf(header: Header, field: string): (number[] | undefined)[] {
  return itemsOf(header, field).map((item) => {
    if (item.toLowerCase() === 'none') return undefined;
    return item.split(',').map(Number);
  });
}

/** Undefined for an axis that may run through space. */
function nameOfKind(kind: string, length: number, hasNoDirection: boolean): AxisName | undefined {
  if (kind === 'time') return 'time';
  if (/^(rgba?|[34])-color$/.test(kind) && length <= 4) return 'sample';
  return /^(domain|space|none|\?\?\?)$/.test(kind) && !hasNoDirection ? undefined : 'channel';
}

/** Fastest first, as the header lists them. */
export function axesOf(header: Header, choice: Choice): NamedAxis[] {
  const sizes = required(header, 'sizes').split(/\s+/).map(Number);
  const isValid = sizes.every((size) => Number.isSafeInteger(size) && size > 0);
  if (!isValid || sizes.length > MAX_AXES || sizes.length !== Number(required(header, 'dimension')))
    throw damaged('its NRRD sizes are invalid, or do not match its dimension');
  const kinds = itemsOf(header, 'kinds');
  const directions = vectorsOf(header, 'spacedirections');
  const names = sizes.map((size, axis) =>
    nameOfKind(kinds[axis]?.toLowerCase() ?? 'none', size, axis < directions.length && !directions[axis]),
  );
  // By custom, a short first axis of four holds a voxel's values.
  if (names.length === 4 && !names.some(Boolean) && sizes[0] <= 4) names[0] = 'channel';
  const unnamed = [...SPATIAL, nameOfFourthAxis(choice)];
  // A list is as often of times as of channels.
  const isListOfTimes = choice.time !== undefined && !names.includes('time') && sizes.length <= 4;
  return names.map((name, axis) => ({
    name: name === 'channel' && isListOfTimes ? 'time' : (name ?? unnamed.shift() ?? 'series'),
    length: sizes[axis],
  }));
}

function affineOf(header: Header, columns: (number[] | undefined)[]): number[] | undefined {
  const signs = SIGNS_TO_RAS.find(([space]) => space.test(header.get('space') ?? ''))?.[1];
  const [x, y] = columns;
  if (!signs || !x || !y) return undefined;
  const normal = [0, 1, 2].map((at) => x[(at + 1) % 3] * y[(at + 2) % 3] - x[(at + 2) % 3] * y[(at + 1) % 3]);
  const z = columns[2] ?? normal.map((part) => part / Math.hypot(...normal));
  const [origin = [0, 0, 0]] = vectorsOf(header, 'spaceorigin');
  return [
    ...signs.flatMap((sign, row) => [x, y, z, origin].map((column) => sign * column[row] + 0)),
    0,
    0,
    0,
    1,
  ];
}

export function placeOf(header: Header, axes: NamedAxis[], isVolume: boolean): Scale & { affine?: number[] } {
  const places = SPATIAL.map((spatial) => axes.findIndex(({ name }) => name === spatial));
  const directions = vectorsOf(header, 'spacedirections');
  const [spacings, units, spaceUnits] = ['spacings', 'units', 'spaceunits'].map((field) =>
    itemsOf(header, field),
  );
  const sides = places.slice(0, isVolume ? 3 : 2).map((axis) => {
    const direction = directions[axis];
    if (!direction) return { size: Number(spacings[axis]), unit: units[axis] };
    // Rounding undoes the error of a turned axis.
    return { size: Number(Math.hypot(...direction.slice(0, 3)).toPrecision(14)), unit: spaceUnits[0] };
  });
  return {
    ...scaleOf(sides),
    affine: affineOf(
      header,
      places.map((axis) => directions[axis]),
    ),
  };
}
