export { type GreyOptions, toGrey } from './grey.js';
export { type ReadOptions, readImage } from './read.js';
export { type WriteFormat, type WriteOptions, writeImage } from './write.js';
