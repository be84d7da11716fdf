export type { GridConnectivity } from '../label/grid-connectivity.js';
export { type BackgroundOptions, background, backgroundAsync } from './background.js';
export {
  type Detection,
  type DetectOptions,
  type DetectSettings,
  detectObjects,
  detectObjectsAsync,
} from './detect-objects.js';
export {
  type GeodesicStarOptions,
  orientedGeodesicStar,
  orientedGeodesicStarAsync,
} from './geodesic-star.js';
export type { PixelList } from './seeds.js';
export {
  minimumSpanningForest,
  minimumSpanningForestAsync,
  type SpanningForestOptions,
} from './spanning-forest.js';
export { type SplitTouchingOptions, splitTouching, splitTouchingAsync } from './split-touching.js';
export { type Basins, type WatershedOptions, watershed, watershedAsync } from './watershed.js';
