import { describeShape, type Image } from '../../../image/image.js';
import { displayName } from '../../input/paths.js';
import { brief, counted, printable } from '../../terminal/text.js';
import type { Cell, Column, Format, Report } from '../report.js';

const MOST_DECIMALS = 9;

/** Enough decimals for four digits of a column's largest value, and at least two. None if all are whole. */
function decimalsFor(cells: Cell[]): number {
  const numbers = cells.filter((cell): cell is number => Number.isFinite(cell));
  if (numbers.every(Number.isInteger)) return 0;
  const largest = numbers.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return Math.max(2, 3 - Math.floor(Math.log10(largest)));
}

function show(cell: Cell, decimals: number): string {
  if (typeof cell !== 'number') return cell?.join(',') ?? '-';
  return decimals > MOST_DECIMALS ? cell.toExponential(3) : cell.toFixed(decimals);
}

/** Lays out pieces of rows under one heading. A column widens when a later piece needs it to. */
export function tableLayout<Row>(columns: Column<Row>[]): (rows: Row[]) => string {
  const widths = columns.map(([name]) => name.length);
  const decimals = columns.map(() => 0);
  let hasHeading = false;
  const line = (texts: string[]) => `${texts.map((text, at) => text.padStart(widths[at])).join('  ')}\n`;
  return (rows) => {
    if (rows.length === 0) return '';
    const texts = columns.map(([, cellOf], at) => {
      const cells = rows.map(cellOf);
      decimals[at] = Math.max(decimals[at], decimalsFor(cells));
      const shown = cells.map((cell) => show(cell, decimals[at]));
      widths[at] = shown.reduce((most, { length }) => Math.max(most, length), widths[at]);
      return shown;
    });
    const heading = hasHeading ? '' : line(columns.map(([name]) => name));
    hasHeading = true;
    return heading + rows.map((_, row) => line(texts.map((column) => column[row]))).join('');
  };
}

/** "60 × 40, pixels of 10 × 10 m" */
function describeFrame(frame: Omit<Image, 'data'>): string {
  const { spacing, unit, depth } = frame;
  if (!spacing || (!unit && spacing.every((size) => size === 1))) return describeShape(frame);
  const size = [spacing.map((size) => brief(size)).join(' × '), unit && printable(unit)]
    .filter(Boolean)
    .join(' ');
  return `${describeShape(frame)}, ${depth === undefined ? 'pixels' : 'voxels'} of ${size}`;
}

export class TableFormat implements Format {
  #gap = '';

  async *write<Row extends object>({
    file,
    shape,
    noun,
    columns,
    pieces,
  }: Report<Row>): AsyncGenerator<string> {
    yield `${this.#gap}${printable(displayName(file))} (${describeFrame(shape)})\n`;
    this.#gap = '\n';
    const layOut = tableLayout(columns);
    let count = 0;
    for await (const rows of pieces) {
      count += rows.length;
      yield layOut(rows);
    }
    yield `${counted(count, noun)}\n`;
  }
}
