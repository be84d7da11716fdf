import type { Mask } from '../../image/image.js';
import type { GridConnectivity } from '../../label/grid-connectivity.js';
import type { Labeling } from '../../label/labeling.js';
import { fillHolesAsync } from '../../masks/fill-holes.js';
import { fillLabelHolesAsync } from '../../measure/label-holes.js';
import { maskOf } from './foreground.js';
import type { Foreground } from './subject.js';

// A wall whose pixels meet only at corners holds nothing in, unless corners connect.
const BACKGROUND_CONNECTIVITY = { 4: 8, 8: 4, 6: 26, 18: 6, 26: 6 } as const;

/** `connectivity` is the foreground's, as everywhere in the command. */
export async function filledMaskOf(
  foreground: Foreground,
  connectivity: GridConnectivity | undefined,
  maxArea?: number,
): Promise<Mask> {
  const options = { connectivity: connectivity && BACKGROUND_CONNECTIVITY[connectivity], maxArea };
  return fillHolesAsync(await maskOf(foreground), options);
}

export function filledLabels(
  labeling: Labeling,
  connectivity: GridConnectivity | undefined,
): Promise<Labeling> {
  return fillLabelHolesAsync(labeling, {
    connectivity: connectivity && BACKGROUND_CONNECTIVITY[connectivity],
  });
}
