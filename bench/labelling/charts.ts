import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PlotOptions } from '@observablehq/plot' with { 'resolution-mode': 'import' };
import type { Settings } from '../support/suite.js';

type Plot = typeof import('@observablehq/plot', { with: { 'resolution-mode': 'import' }});

const OURS = '#0f766e';
const THEIRS = '#b45309';
const MUTED = '#94a3b8';

async function save(settings: Settings, name: string, design: (plot: Plot) => PlotOptions): Promise<void> {
  const plot = await import('@observablehq/plot');
  const { document } = (await import('linkedom')).parseHTML('<html></html>');
  const svg = plot.plot({ document, style: { fontSize: '13px' }, ...design(plot) });
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  // Its own colours keep it legible on a dark page.
  svg.setAttribute('color', '#1e293b');
  const ground = document.createElementNS('http://www.w3.org/2000/svg', 'rect');
  for (const [key, value] of Object.entries({ width: '100%', height: '100%', fill: 'white' })) {
    ground.setAttribute(key, value);
  }
  svg.prepend(ground);

  const folder = settings.charts ?? join(__dirname, '../../output');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), `${svg.outerHTML}\n`);
  console.log(`\nChart: ${join(folder, name)}`);
}

export interface Speed {
  name: string;
  megapixelsPerSecond: number;
}

export function drawSpeeds(settings: Settings, speeds: Speed[], caption: string): Promise<void> {
  const position = { x: 'megapixelsPerSecond', y: 'name' };
  return save(settings, 'speed.svg', (plot) => ({
    width: 760,
    height: 60 + 28 * speeds.length,
    marginLeft: 150,
    marginRight: 60,
    marginBottom: 48,
    x: { label: `Million pixels a second: ${caption}`, labelAnchor: 'center', labelArrow: false, grid: true },
    y: { label: null, tickSize: 0, padding: 0.25 },
    marks: [
      plot.barX(speeds, {
        ...position,
        fill: ({ name }: Speed) => (name.startsWith('islets') ? OURS : MUTED),
        sort: { y: '-x' },
      }),
      plot.text(speeds, {
        ...position,
        text: ({ megapixelsPerSecond }: Speed) => Math.round(megapixelsPerSecond).toLocaleString('en'),
        textAnchor: 'start',
        dx: 5,
      }),
    ],
  }));
}

export interface SweepPoint {
  contender: string;
  connectivity: number;
  grain: number;
  percent: number;
  milliseconds: number;
}

export function drawSweep(settings: Settings, points: SweepPoint[], caption: string): Promise<void> {
  const contenders = [...new Set(points.map(({ contender }) => contender))];
  const { grain, connectivity } = points[points.length - 1];
  // Plot's own legend is HTML, so the names are written in one panel.
  const lastPanel = { fx: () => grain, fy: () => connectivity };
  return save(settings, 'sweep.svg', (plot) => ({
    width: 760,
    height: 460,
    marginTop: 44,
    marginRight: 96,
    marginBottom: 48,
    x: { label: `Foreground (%): ${caption}`, labelAnchor: 'center', labelArrow: false, ticks: [0, 50, 100] },
    y: { label: 'Milliseconds', labelArrow: false, grid: true, zero: true, nice: true },
    fx: { label: null, tickFormat: (value) => `Grain ${value}`, padding: 0.14 },
    fy: { label: null, tickFormat: (value) => `${value}-connected`, reverse: true },
    color: { domain: contenders, range: [OURS, THEIRS] },
    marks: [
      plot.line(points, {
        x: 'percent',
        y: 'milliseconds',
        fx: 'grain',
        fy: 'connectivity',
        stroke: 'contender',
        marker: 'dot',
      }),
      ...contenders.map((name, line) =>
        plot.text([name], {
          ...lastPanel,
          fill: () => name,
          stroke: 'white',
          strokeWidth: 6,
          frameAnchor: 'top-right',
          dy: 6 + 18 * line,
        }),
      ),
    ],
  }));
}
