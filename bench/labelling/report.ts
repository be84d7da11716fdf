import { printTable } from '../support/suite.js';
import { geometricMean } from '../support/timing.js';
import type { Times } from './compare.js';

/** The times of one race. */
export interface Row<Name extends string = string> {
  name: string;
  group: string;
  times: Times<Name>;
}

/** The geometric mean, unless a figure is missing. */
export function meanOf(values: (number | undefined)[]): number | undefined {
  const known = values.filter((value) => value !== undefined);
  return known.length > 0 && known.length === values.length ? geometricMean(known) : undefined;
}

export function ratio(dividend: number | undefined, divisor: number | undefined): number | undefined {
  return dividend === undefined || divisor === undefined ? undefined : dividend / divisor;
}

/** How many times as fast one contender is as another, over all the rows. */
export function speedUp(rows: Row[], ours: string, theirs: string): number | undefined {
  return meanOf(rows.map(({ times }) => ratio(times[theirs], times[ours])));
}

export const inGroup = <Item extends { group: string }>(items: Item[], ...groups: string[]): Item[] =>
  items.filter(({ group }) => groups.includes(group));

/** A column for each contender that ran, and last the geometric means of the `real` images. */
export function printTimes(title: string, rows: Row[], firstHeading = 'Image'): void {
  const names = [...new Set(rows.flatMap(({ times }) => Object.keys(times)))];
  const lines = rows.map(({ name, times }) => [name, ...names.map((contender) => times[contender])]);
  const real = inGroup(rows, 'real');
  if (real.length > 1) {
    lines.push(['mean of `real`', ...names.map((name) => meanOf(real.map(({ times }) => times[name])))]);
  }
  printTable(title, [firstHeading, ...names], lines);
}

export type Target = { what: string; measured: number | undefined } & (
  | { atLeast: number }
  | { under: number }
);

export function printTargets(title: string, targets: Target[]): void {
  const lines = targets.map((target) => {
    const { what, measured } = target;
    const bound = 'atLeast' in target ? `≥ ${target.atLeast}` : `< ${target.under}`;
    if (measured === undefined) return [what, measured, bound, 'not run'];
    const isMet = 'atLeast' in target ? measured >= target.atLeast : measured < target.under;
    return [what, measured, bound, isMet ? 'met' : 'MISSED'];
  });
  printTable(title, ['Measure', 'Measured', 'Target', 'Result'], lines);
}
