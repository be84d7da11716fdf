import { checkInteger, checkOptions } from '../support/checks.js';
import { ConvexPeel, checkFractions } from '../topology/convex-peel.js';
import { checkDepths, Landscape } from '../topology/landscape.js';
import { ascendingPairs, type BirthsAndDeaths, closedPairs } from '../topology/pairs.js';
import type { Figure, FigureOptions } from './figure.js';
import { checkCurves, checkLayout, drawPairChart, LAYOUT_OPTIONS, rangeOf } from './pair-chart.js';

export interface PlotPersistenceOptions extends FigureOptions {
  /** Draws the hull that is left after peeling to each of these. Default: 0.99, 0.95 and 0.9. */
  fractions?: ArrayLike<number>;
}

export interface PlotLandscapeOptions extends FigureOptions {
  /** Draws the curve at each of these. Default: 0 to 4. */
  depths?: ArrayLike<number>;
  /** How many points each curve passes through, from 2 to 10,000. Default: 400. */
  samples?: number;
}

const MAX_SAMPLES = 10_000;

/**
 * Plots each pair's death against its birth, with convex peels. An infinite death is drawn at `extreme`.
 *
 * @throws `ERR_ISLETS_INVALID_VALUE` if an option is out of range, or `fractions` does not hold 1 to 24 numbers.
 * @throws `ERR_ISLETS_LENGTH_MISMATCH` if there are not as many deaths as births.
 * @example
 * const figure = await plotPersistence(persistence(image), { title: 'Stars' });
 * await figure.save('pairs.svg');
 */
export async function plotPersistence(
  diagram: BirthsAndDeaths,
  options?: PlotPersistenceOptions,
): Promise<Figure> {
  const { fractions = [0.99, 0.95, 0.9], ...layout } = checkOptions(options, [
    'fractions',
    ...LAYOUT_OPTIONS,
  ]);
  const descending = checkCurves('fractions', checkFractions(fractions)).sort((a, b) => b - a);
  const pairs = closedPairs(diagram);
  const peel = new ConvexPeel(...pairs);
  const range = rangeOf(...pairs);
  return drawPairChart({
    ...checkLayout(layout, 'Persistence diagram'),
    x: { label: 'Birth', range },
    y: { label: 'Death', range },
    pairs,
    curves: descending.map((fraction) => {
      const { hull } = peel.peelTo(fraction);
      return { name: `Peel ${Number(fraction.toPrecision(4))}`, points: [...hull, ...hull.slice(0, 1)] };
    }),
    hasDiagonal: true,
  });
}

/**
 * Plots the landscape's curves, with a circle at the tip of each pair's tent.
 *
 * @throws `ERR_ISLETS_INVALID_VALUE` if an option is out of range, or `depths` does not hold 1 to 24 numbers.
 * @throws `ERR_ISLETS_LENGTH_MISMATCH` if there are not as many deaths as births.
 * @example
 * const figure = await plotLandscape(persistence(image), { depths: [0, 1, 2] });
 * await figure.save('tents.png');
 */
export async function plotLandscape(
  diagram: BirthsAndDeaths,
  options?: PlotLandscapeOptions,
): Promise<Figure> {
  const given = checkOptions(options, ['depths', 'samples', ...LAYOUT_OPTIONS]);
  const { depths = [0, 1, 2, 3, 4], samples = 400, ...layout } = given;
  const ascending = checkCurves('depths', checkDepths(depths)).sort((a, b) => a - b);
  const [low, high] = ascendingPairs(diagram);
  const landscape = new Landscape(low, high);
  const places = landscape.samplePlaces(checkInteger('samples', samples, 2, MAX_SAMPLES));
  const heights = places.map((t) => landscape.evaluate(t, ascending));
  const tips = low.map((start, row) => (high[row] - start) / 2);
  return drawPairChart({
    ...checkLayout(layout, 'Landscape diagram'),
    x: { label: '(Birth + Death) / 2', range: rangeOf(low, high) },
    y: { label: '|Death − Birth| / 2', range: rangeOf([0], tips) },
    pairs: [low.map((start, row) => start + tips[row]), tips],
    curves: ascending.map((depth, curve) => ({
      name: `Depth ${depth}`,
      points: places.map((x, sample) => ({ x, y: heights[sample][curve] })),
    })),
    hasDiagonal: false,
  });
}
