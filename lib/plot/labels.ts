export { type ColorizeOptions, colorize, type OverlayOptions, overlay, type PaintOptions } from './paint.js';
