import { printTable, type Settings } from '../support/suite.js';
import { compare } from './compare.js';
import type { Task } from './contender.js';
import { reusing } from './islets.js';
import { printTargets, ratio } from './report.js';

export const nanosecondsPerPixel = (milliseconds: number | undefined, side: number): number | undefined =>
  ratio(milliseconds, side ** 2 / 1e6);

/** Times islets on each kind of task at three sizes, and says whether the time for a pixel holds steady. */
export async function reportGrowth(
  settings: Settings,
  title: string,
  kinds: Record<string, (side: number) => Task>,
): Promise<void> {
  const sides = settings.quick ? [64, 128, 512] : [512, 2048, 8192];
  const rows = [];
  for (const [name, taskAt] of Object.entries(kinds)) {
    const contenders = Object.fromEntries(sides.map((side) => [side, reusing(taskAt(side))]));
    const times = await compare(settings, contenders, 3);
    rows.push({ name, costs: sides.map((side) => nanosecondsPerPixel(times[side], side)) });
  }
  printTable(
    `${title}: islets, labels only, one thread (ns a pixel)`,
    ['Image', ...sides.map((side) => `${side}²`)],
    rows.map(({ name, costs }) => [name, ...costs]),
  );
  printTargets(
    `Targets: time a pixel at ${sides[2]}², as a multiple of that at ${sides[1]}²`,
    rows.map(({ name, costs }) => ({ what: name, measured: ratio(costs[2], costs[1]), under: 2 })),
  );
}
