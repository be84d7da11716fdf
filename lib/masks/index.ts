export { type BlurOptions, blur, blurAsync } from './blur.js';
export {
  type BorderPixelsOptions,
  borderPixels,
  borderPixelsAsync,
  type SurfaceBorderPixelsOptions,
  surfaceBorderPixels,
  surfaceBorderPixelsAsync,
} from './borders.js';
export { type DistanceTransformOptions, distanceTransform, distanceTransformAsync } from './distance.js';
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
export type { MaskOptions } from './mask-options.js';
export {
  closing,
  closingAsync,
  dilate,
  dilateAsync,
  erode,
  erodeAsync,
  type MorphologyOptions,
  opening,
  openingAsync,
} from './morphology.js';
export { type OtsuThresholdOptions, otsu, otsuAsync, otsuThreshold, otsuThresholdAsync } from './otsu.js';
export { mergeParts, mergePartsAsync, octants, octantsAsync, quadrants, quadrantsAsync } from './parts.js';
export { type SauvolaOptions, sauvola, sauvolaAsync } from './sauvola.js';
export {
  type SubtractBackgroundOptions,
  subtractBackground,
  subtractBackgroundAsync,
} from './subtract-background.js';
export {
  type HysteresisOptions,
  hysteresis,
  hysteresisAsync,
  threshold,
  thresholdAsync,
} from './threshold.js';
