// The part of this topic that needs no addon, and that `islets/pure` exports too.
export { Adjacency, type Offset } from './adjacency.js';
export type { Bounds, Point } from './bounds.js';
export { Component, type ComponentSummary } from './component.js';
export type { Gap } from './gap.js';
export { Labeling } from './labeling.js';
export type { Connectivity, Join, LabelOptions, MeasureOptions, Wrap } from './options.js';
export type { Comparator, KeepLargestOptions, RemoveSmallOptions } from './selection.js';
export type { Stats } from './stats.js';
