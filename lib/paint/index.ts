export {
  type ColorizeOptions,
  colorize,
  colorizeAsync,
  type OverlayOptions,
  overlay,
  overlayAsync,
  type PaintOptions,
} from './paint.js';
