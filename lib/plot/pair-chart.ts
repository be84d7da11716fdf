// What both diagrams are: pairs as circles under some curves. Observable Plot puts titles and legends in HTML around
// its SVG, so ours are marks, and the SVG stands alone.
import type * as PlotLibrary from '@observablehq/plot';
import type { Point } from '../label/bounds.js';
import { checkInteger } from '../support/checks.js';
import { wrongType, wrongValue } from '../support/errors.js';
import type { Columns } from '../topology/pairs.js';
import { Figure } from './figure.js';

type Plot = typeof PlotLibrary;
type Range = [number, number];

export interface Layout {
  title: string;
  width: number;
  height: number;
}

export interface PairChart extends Layout {
  x: { label: string; range: Range };
  y: { label: string; range: Range };
  pairs: Columns;
  curves: { name: string; points: Point[] }[];
  hasDiagonal: boolean;
}

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
const MARGINS = { marginTop: 40, marginRight: 104, marginBottom: 44, marginLeft: 72 };
const INK = '#222';
const RADIUS = 2.5;
// Circles that are closer than this look like one, so a plot's size is bounded by its area.
const CELL = 3;
const MAX_CURVES = 24;
const LEGEND_ROW = 17;
const TITLE_SIZE = 15;
const NOT_IN_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export const LAYOUT_OPTIONS = ['title', 'width', 'height'] as const;

export function checkLayout(options: Partial<Record<keyof Layout, unknown>>, kind: string): Layout {
  const { title = kind, width = 480, height = 384 } = options;
  if (typeof title !== 'string') throw wrongType('title', 'a string', title);
  return {
    title: title.replace(NOT_IN_XML, '\ufffd').replace(/\s+/g, ' '),
    width: checkInteger('width', width, 240, 8192),
    height: checkInteger('height', height, 160, 8192),
  };
}

/** The distinct values that each get a curve. */
export function checkCurves(name: string, values: number[]): number[] {
  const distinct = [...new Set(values)];
  if (distinct.length > 0 && distinct.length <= MAX_CURVES) return distinct;
  throw wrongValue(name, `1 to ${MAX_CURVES} numbers`, values);
}

/** From the least to the greatest value, and never of zero length. */
export function rangeOf(...columns: Iterable<number>[]): Range {
  let [least, most] = [Infinity, -Infinity];
  for (const column of columns) {
    for (const value of column) {
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
  }
  if (least > most) return [0, 1];
  return [least, least < most ? most : least + Math.max(1, Math.abs(least) / 8)];
}

/** From dark red to amber. */
function curveColour(curve: number, count: number): string {
  const along = curve / Math.max(1, count - 1);
  return `rgb(${Math.round(165 + 80 * Math.sqrt(along))},${Math.round(10 + 160 * along ** 1.5)},30)`;
}

function withAttributes<Tag extends { setAttribute(name: string, value: string): void }>(
  element: Tag,
  attributes: Record<string, string>,
): Tag {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

/** One path for all the circles: an element for each would be slow to make and to open. */
function circles([xs, ys]: Columns): PlotLibrary.RenderFunction {
  return (_index, { x, y }, _values, { width }, { document }) => {
    const byCell = new Map<number, string>();
    for (let row = 0; row < xs.length; row++) {
      const left: number = x?.(xs[row]);
      const top: number = y?.(ys[row]);
      const cell = Math.floor(left / CELL) + width * Math.floor(top / CELL);
      if (byCell.has(cell)) continue;
      byCell.set(cell, `M${(left - RADIUS).toFixed(1)} ${top.toFixed(1)}a${RADIUS} ${RADIUS} 0 1 0 0-.1`);
    }
    const style = { 'aria-label': 'pairs', fill: 'none', stroke: INK, 'stroke-opacity': '0.6' };
    return withAttributes(document.createElementNS(SVG_NAMESPACE, 'path'), {
      ...style,
      d: [...byCell.values()].join(''),
    });
  };
}

/** Exponents, for values whose digits would not fit in the margin. */
function tickFormatFor([least, most]: Range): string | undefined {
  const size = Math.max(-least, most);
  return size >= 1e6 || size < 1e-3 ? '~e' : undefined;
}

function legend(plot: Plot, { curves, height }: PairChart): PlotLibrary.Markish[] {
  const entries = [
    { name: 'Pairs', swatch: { stroke: INK, strokeWidth: 1, r: RADIUS } },
    ...curves.map(({ name }, curve) => ({
      name,
      swatch: { fill: curveColour(curve, curves.length), symbol: 'square' as const, r: 5 },
    })),
  ];
  const rowHeight = Math.min(LEGEND_ROW, (height - MARGINS.marginTop - LEGEND_ROW) / entries.length);
  return entries.map(({ name, swatch }, row) => {
    const place = { frameAnchor: 'top-right' as const, dy: 6 + row * rowHeight };
    return [
      plot.dot([0], { ...place, ...swatch, dx: 16 }),
      plot.text([name], { ...place, dx: 26, textAnchor: 'start', lineAnchor: 'middle' }),
    ];
  });
}

function marks(plot: Plot, chart: PairChart): PlotLibrary.Markish[] {
  const { title, width, pairs, curves, hasDiagonal, x } = chart;
  const diagonal = x.range.map((end) => [end, end]);
  return [
    hasDiagonal ? plot.line(diagonal, { stroke: '#999', strokeWidth: 1, strokeDasharray: '4 3' }) : null,
    circles(pairs),
    curves.map(({ points }, curve) =>
      plot.line(points, { x: 'x', y: 'y', stroke: curveColour(curve, curves.length) }),
    ),
    legend(plot, chart),
    plot.text([title], {
      frameAnchor: 'top-left',
      dy: -28,
      fontSize: TITLE_SIZE,
      fontWeight: 'bold',
      lineWidth: (width - MARGINS.marginLeft) / TITLE_SIZE / 1.3,
      textOverflow: 'ellipsis',
    }),
  ];
}

export async function drawPairChart(chart: PairChart): Promise<Figure> {
  const [plot, { parseHTML }] = await Promise.all([import('@observablehq/plot'), import('linkedom')]);
  const { document } = parseHTML('<html></html>');
  const axis = ({ label, range }: PairChart['x'], length: number): PlotLibrary.ScaleOptions => ({
    label,
    domain: range,
    inset: 6,
    grid: true,
    ticks: Math.max(2, Math.round(length / 120)),
    tickFormat: tickFormatFor(range),
    labelAnchor: 'center',
    labelArrow: 'none',
  });
  const { width, height } = chart;
  const svg = plot.plot({
    document,
    width,
    height,
    ...MARGINS,
    x: axis(chart.x, width),
    y: axis(chart.y, height),
    marks: marks(plot, chart),
  });
  // Not a mark, which would cover the axes.
  const paper = document.createElementNS(SVG_NAMESPACE, 'rect');
  svg.prepend(withAttributes(paper, { width: '100%', height: '100%', fill: 'white' }));
  return new Figure(withAttributes(svg, { xmlns: SVG_NAMESPACE, color: INK, 'font-size': '11' }).outerHTML);
}
