export {
  type BlobSize,
  blobFromColor,
  collectBlobs,
  collectBlobsAsync,
  colorFromBlob,
  EMPTY_BLOB,
  labelRgba,
  visualizeBlobs,
} from './blobs.js';
export { createComponentStream } from './component-stream.js';
export { type Graph, type GraphLabeling, labelGraph, labelGraphAsync } from './graph.js';
export { type GraphCursor, hoshenKopelman, NULL_LABEL } from './hoshen-kopelman.js';
export { label, labelAsync, measure, measureAsync } from './label.js';
export type { Measurement } from './measurement.js';
export { ComponentScanner, type ScannerOptions } from './scanner.js';
export * from './shared.js';
