import type { NativeArgument } from '../addon/load.js';
import { Adjacency } from './adjacency.js';
import type { Connectivity, Join, WrappedAxes } from './options.js';

/** For `readNeighbourhood`. */
export function neighbourhoodArguments(connectivity: Connectivity, wrap?: WrappedAxes): NativeArgument[] {
  const axes = wrap ? Number(wrap.x) + 2 * Number(wrap.y) + 4 * Number(wrap.z) : 0;
  return typeof connectivity === 'number'
    ? [connectivity, axes]
    : [0, Adjacency.triplesOf(connectivity), axes];
}

/** For `readJoin`. */
export function joinArguments(join: Join): NativeArgument[] {
  if (typeof join === 'object') return [2, join.tolerance];
  return [join === 'equal' ? 1 : 0];
}
