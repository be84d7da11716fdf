// Files spell units in many ways, and may give each axis its own.

/** A pixel's side as a file states it. */
export interface Side {
  size?: unknown;
  unit?: string;
}

export interface Scale {
  spacing?: number[];
  unit?: string;
}

// Our name, the length in metres, and the spellings besides our name.
const LENGTHS: [unit: string, metres: number, spellings: RegExp][] = [
  ['pm', 1e-12, /^picomet(er|re)s?$/i],
  // The second letter is the ångström sign.
  ['Å', 1e-10, /^(A|\u212b|[aå]ngstr[oö]ms?)$/i],
  ['nm', 1e-9, /^nanomet(er|re)s?$/i],
  ['µm', 1e-6, /^([uµμ]m|microns?|micromet(er|re)s?)$/i],
  ['mm', 1e-3, /^millimet(er|re)s?$/i],
  ['cm', 1e-2, /^centimet(er|re)s?$/i],
  ['dm', 1e-1, /^decimet(er|re)s?$/i],
  ['m', 1, /^met(er|re)s?$/i],
  ['km', 1e3, /^kilomet(er|re)s?$/i],
  ['in', 0.0254, /^inch(es)?$/i],
  ['ft', 0.3048, /^f(oo|ee)t$/i],
  ['us-ft', 1200 / 3937, /^US survey foot$/i],
  ['yd', 0.9144, /^yards?$/i],
  ['mi', 1609.344, /^miles?$/i],
];
const NO_UNIT = /^(pixels?|px|reference frame|)$/i;

function unitNamed(spelling = ''): string | undefined {
  const text = spelling.trim();
  if (NO_UNIT.test(text)) return undefined;
  return LENGTHS.find(([, , spellings]) => spellings.test(text))?.[0] ?? text;
}

/** Undefined for what is not a known length. */
export function metresIn(unit: string | undefined): number | undefined {
  const name = unitNamed(unit);
  return LENGTHS.find(([known]) => known === name)?.[1];
}

/** Leaves the size as it is unless both units are known. */
export function convertLength(size: number, from: string | undefined, to: string | undefined): number {
  const ratio = (metresIn(from) ?? Number.NaN) / (metresIn(to) ?? Number.NaN);
  // Rounding makes 2 µm 2000 nm, and not a hair less.
  return ratio === 1 || Number.isNaN(ratio) ? size : Number((size * ratio).toPrecision(15));
}

/** The sides along x, y and perhaps z, in the unit of x. There is no scale without x and y. A missing z is 1. */
export function scaleOf(sides: readonly Side[]): Scale {
  const unit = unitNamed(sides[0]?.unit);
  const spacing = sides.map((side, axis) => {
    const size = typeof side.size === 'number' ? Math.abs(convertLength(side.size, side.unit, unit)) : 0;
    if (size > 0 && size < Infinity) return size;
    return axis === 2 ? 1 : 0;
  });
  if (spacing.includes(0)) return {};
  return unit === undefined ? { spacing } : { spacing, unit };
}
