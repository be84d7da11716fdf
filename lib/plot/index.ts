export * from './diagrams.js';
export * from './labels.js';
