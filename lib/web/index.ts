// The synchronous part of islets. scripts/bundle-web.cjs puts web-host.ts in the place of the Node host.
export type * from '../graph/index.js';
export {
  blobFromColor,
  collectBlobs,
  colorFromBlob,
  EMPTY_BLOB,
  hoshenKopelman,
  labelGraph,
  labelRgba,
  NULL_LABEL,
  visualizeBlobs,
} from '../graph/index.js';
export type { Runtime } from '../host/core.js';
export { runtime } from '../host/runtime.js';
export { toGrey } from '../image/grey.js';
export type * from '../image/index.js';
export { above, allOf, anyOf, below, between, equals, nearColor, not } from '../image/index.js';
export type * from '../label/index.js';
export { Adjacency, argmax, Component, ComponentScanner, Labeling, label, measure } from '../label/index.js';
export type * from '../masks/index.js';
export {
  blur,
  borderPixels,
  canny,
  closing,
  dilate,
  distanceTransform,
  erode,
  fillHoles,
  gradient,
  horizon,
  hysteresis,
  mergeParts,
  octants,
  opening,
  otsu,
  otsuThreshold,
  quadrants,
  sauvola,
  subtractBackground,
  surfaceBorderPixels,
  threshold,
} from '../masks/index.js';
export type * from '../measure/index.js';
export {
  contacts,
  expandLabels,
  fillLabelHoles,
  fromCocoRle,
  fromLabels,
  match,
  outlines,
  overlaps,
  PROPERTY_NAMES,
  properties,
  sieve,
  toCocoRle,
} from '../measure/index.js';
export type * from '../paint/index.js';
export { colorize, overlay } from '../paint/index.js';
export type * from '../regions/index.js';
export {
  background,
  detectObjects,
  minimumSpanningForest,
  orientedGeodesicStar,
  splitTouching,
  watershed,
} from '../regions/index.js';
export type * from '../topology/index.js';
export { ConvexPeel, Landscape, peaks, persistence, trajectories } from '../topology/index.js';
export { type InitOptions, init } from './web-host.js';
