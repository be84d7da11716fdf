// Nothing here may lead to the addon or to a Node built-in: this entry point runs in browsers.
export * from '../image/index.js';
export * from '../label/shared.js';
export type { AsyncOptions } from '../support/async.js';
export { label } from './label.js';
