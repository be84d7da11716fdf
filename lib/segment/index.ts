export * from './masks.js';
export * from './regions.js';
