export { type GreyOptions, toGrey, toGreyAsync } from '../image/grey.js';
export { readImage } from './read-image.js';
export type { ReadOptions } from './settings.js';
export { type WriteFormat, type WriteOptions, writeImage } from './write.js';
