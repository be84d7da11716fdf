import type { Raster } from '../raster.js';
import type { Axis } from '../samples.js';
import { movedTo } from './geo.js';

/** Orientations 2 to 4 mirror the page, and 5 to 8 also swap its axes. */
export function orient(raster: Raster, orientation: number): Raster {
  if (orientation < 2 || orientation > 8) return raster;
  const { width, height, depth = 1, spacing, transform, isPlanar } = raster;
  const [planes, channels] = isPlanar ? [depth * raster.channels, 1] : [depth, raster.channels];
  const flipsX = [2, 3, 7, 8].includes(orientation);
  const flipsY = [3, 4, 6, 7].includes(orientation);
  const swaps = orientation > 4;
  const inOrder = <Item>(x: Item, y: Item): [Item, Item] => (swaps ? [y, x] : [x, y]);
  const row = width * channels;
  const [across, down] = inOrder<Axis>([width, flipsX ? -channels : channels], [height, flipsY ? -row : row]);
  const first = (flipsX ? row - channels : 0) + (flipsY ? (height - 1) * row : 0);
  const turned = (stored: number[]): number[] => {
    const [left, a, b, top, c, d] = movedTo(stored, flipsX ? width : 0, flipsY ? height : 0);
    const steps = (x: number, y: number) => inOrder(flipsX ? 0 - x : x, flipsY ? 0 - y : y);
    return [left, ...steps(a, b), top, ...steps(c, d)];
  };
  return {
    ...raster,
    width: across[0],
    height: down[0],
    spacing: spacing && [...inOrder(spacing[0], spacing[1]), ...spacing.slice(2)],
    transform: transform && turned(transform),
    views: [...(raster.views ?? []), { first, axes: [[planes, height * row], down, across, [channels, 1]] }],
    whyNotStreamed: 'it must be turned or mirrored as a whole',
  };
}
