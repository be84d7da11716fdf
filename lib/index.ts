export type { AsyncOptions } from './addon/job.js';
export { type Runtime, runtime } from './addon/runtime.js';
export * from './image/index.js';
export * from './label/index.js';
export * from './measure/index.js';
export * from './segment/index.js';
export * from './topology/index.js';
