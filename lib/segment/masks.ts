export {
  type BorderPixelsOptions,
  borderPixels,
  borderPixelsAsync,
  surfaceBorderPixels,
  surfaceBorderPixelsAsync,
} from './borders.js';
export { distanceTransform, distanceTransformAsync } from './distance.js';
export {
  type CannyOptions,
  canny,
  cannyAsync,
  type GradientOptions,
  gradient,
  gradientAsync,
} from './edges.js';
export { type FillHolesOptions, fillHoles, fillHolesAsync } from './fill-holes.js';
export { type HorizonOptions, type HorizonPoint, horizon, horizonAsync } from './horizon.js';
export { type OtsuThresholdOptions, otsu, otsuAsync, otsuThreshold, otsuThresholdAsync } from './otsu.js';
export { mergeParts, octants, quadrants } from './parts.js';
export { type SauvolaOptions, sauvola, sauvolaAsync } from './sauvola.js';
export { hysteresis, hysteresisAsync, threshold, thresholdAsync } from './threshold.js';
