export { startWorker, type WorkerOptions, type ZarrWorker } from './engines/worker.js';
export { labelZarr } from './label-zarr.js';
export type { LabelZarrOptions } from './options.js';
export type { ZarrProgress } from './progress.js';
export { openZarrTable, type TablePage, ZarrTable } from './table.js';
