export * from '../paint/index.js';
export { type AnimateThresholdOptions, animateThreshold } from './animate-threshold.js';
export type { Figure, FigureOptions } from './figure.js';
export {
  type PlotLandscapeOptions,
  type PlotPersistenceOptions,
  plotLandscape,
  plotPersistence,
} from './persistence-plots.js';
