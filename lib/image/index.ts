export type { ThreadOptions } from '../support/checks.js';
export type { ErrorCode } from '../support/errors.js';
export type { Channel, ChannelOptions, Criteria, Predicate, Rule } from './criteria.js';
export { above, allOf, anyOf, below, between, equals, nearColor, not } from './criteria.js';
export type { Image, ImageInput, Mask, Shape, SharpImage } from './image.js';
export type { PixelArray, SampleType } from './pixel-array.js';
export type { Place } from './place.js';
