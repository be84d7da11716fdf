// A row for each file, where the other formats have one for each component.
import { displayName } from '../../input/paths.js';
import { printable } from '../../terminal/text.js';
import { fileCell, numberCell } from './csv.js';

type Numbers = Record<string, number>;

export interface Summary {
  row(file: string, numbers: Numbers): string;
  /** What follows several files. */
  total(numbers: Numbers): string;
}

/** It has no row of totals, which a program would take for a file. */
export function csvSummary(isForTerminal: boolean): Summary {
  let hasHeader = false;
  return {
    row(file, numbers) {
      const header = hasHeader ? '' : `file,${Object.keys(numbers).join(',')}\n`;
      hasHeader = true;
      return `${header}${fileCell(file, isForTerminal)},${Object.values(numbers).map(numberCell).join(',')}\n`;
    },
    total: () => '',
  };
}

const COLUMN_WIDTH = 5;
const DECIMALS = 3;

/** Names come last, so that rows line up though they are printed one by one. `shares` are the columns from 0 to 1. */
export function tableSummary(shares: string[] = []): Summary {
  let rows = 0;
  const show = (name: string, value: number) =>
    Number.isNaN(value) ? '-' : value.toFixed(shares.includes(name) ? DECIMALS : 0);
  const line = (numbers: Numbers, textOf: typeof show, last: string) => {
    const cells = Object.entries(numbers).map(([name, value]) =>
      textOf(name, value).padStart(Math.max(name.length, COLUMN_WIDTH)),
    );
    return `${[...cells, last].join('  ')}\n`;
  };
  return {
    row: (file, numbers) =>
      (rows++ === 0 ? line(numbers, (name) => name, 'file') : '') +
      line(numbers, show, printable(displayName(file))),
    total: (numbers) => (rows > 1 ? line(numbers, show, `in all ${rows} files`) : ''),
  };
}
