// The part of this topic that needs no addon, and that `islets/pure` exports too.
export { Adjacency, type Offset } from './adjacency.js';
export { type Bounds, Component, type ComponentSummary, type Point } from './component.js';
export { Labeling } from './labeling.js';
export type { Connectivity, Join, LabelOptions, MeasureOptions, Wrap } from './options.js';
export type { RemoveSmallOptions } from './selection.js';
export type { Stats } from './stats.js';
