export interface Settings {
  /** A corpus folder. Without one, a suite generates its images. */
  corpus?: string;
  /** A folder of micrographs with outlined nuclei, for the suite `detect`. */
  nuclei?: string;
  /** Fewer and smaller cases: enough to show that the suite runs, and no use for figures. */
  quick: boolean;
  /** The folder for charts, if not output/. */
  charts?: string;
}

/** What each file in bench/suites exports as `run`. It throws if a contender's answer is wrong. */
export type Suite = (settings: Settings) => Promise<void>;

function formatCell(cell: string | number | undefined): string {
  if (typeof cell !== 'number') return cell ?? '–';
  return Number.isInteger(cell) || cell >= 100 ? Math.round(cell).toLocaleString('en') : cell.toPrecision(3);
}

/** Prints Markdown, ready for docs/performance.md. */
export function printTable(title: string, header: string[], rows: (string | number | undefined)[][]): void {
  const cells = [header, ...rows.map((row) => row.map(formatCell))];
  const widths = header.map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  const line = (row: string[]): string =>
    `| ${row.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]))).join(' | ')} |`;
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column ? ':' : '-'));
  console.log(`\n### ${title}\n\n${[cells[0], rule, ...cells.slice(1)].map(line).join('\n')}`);
}
