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
export { type Graph, type GraphLabeling, labelGraph, labelGraphAsync } from './graph.js';
export { type GraphCursor, hoshenKopelman, NULL_LABEL } from './hoshen-kopelman.js';
