export { type ArgmaxOptions, argmax, argmaxAsync, type Scores } from './argmax.js';
export { label, labelAsync, measure, measureAsync } from './label.js';
export type { Measurement } from './measurement.js';
export { ComponentScanner, type ScannerOptions } from './scanner.js';
export * from './shared.js';
