import { Adjacency } from './adjacency.js';
import type { Connectivity, Join, WrappedAxes } from './options.js';

/** For a job's `neighbourhood`. */
export function toNeighbourhood(
  connectivity: Connectivity,
  wrap?: WrappedAxes,
): { connectivity: number; triples?: Int32Array; wrap?: WrappedAxes } {
  const wrapped = wrap && (wrap.x || wrap.y || wrap.z) ? wrap : undefined;
  return typeof connectivity === 'number'
    ? { connectivity, triples: undefined, wrap: wrapped }
    : { connectivity: 0, triples: Adjacency.triplesOf(connectivity), wrap: wrapped };
}

/** For a job's `join`. */
export function toNativeJoin(join: Join): { kind: 'foreground' | 'equal' | 'tolerance'; tolerance: number } {
  return typeof join === 'object'
    ? { kind: 'tolerance', tolerance: join.tolerance }
    : { kind: join, tolerance: 0 };
}
