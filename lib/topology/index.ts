export { ConvexPeel, type PeelStats } from './convex-peel.js';
export { Landscape, type LandscapeStats } from './landscape.js';
export type { BirthsAndDeaths } from './pairs.js';
export { type Peak, type PeaksOptions, peaks, peaksAsync } from './peaks.js';
export {
  type PersistenceDiagram,
  type PersistenceOptions,
  persistence,
  persistenceAsync,
} from './persistence.js';
export {
  type Trajectories,
  type TrajectoriesOptions,
  type TrajectoryState,
  trajectories,
  trajectoriesAsync,
} from './trajectories.js';
