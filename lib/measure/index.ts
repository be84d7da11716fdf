export { type CocoRle, type CocoRleOptions, toCocoRle, toCocoRleAsync } from './coco-rle.js';
export { type Contacts, type ContactsOptions, contacts, contactsAsync } from './contacts.js';
export { type ClonedLabeling, fromLabels, fromLabelsAsync } from './from-labels.js';
export type { GeoJsonFeature, GeoJsonFeatureCollection, GeoJsonOptions } from './geojson.js';
export type { Polygon, Ring, RotatedRectangle, Vertex } from './geometry.js';
export type { Outline, Outlines } from './outline-table.js';
export { type OutlinesOptions, outlines, outlinesAsync } from './outlines.js';
export { type Properties, type PropertiesOptions, properties, propertiesAsync } from './properties.js';
export { PROPERTY_NAMES, type PropertyName } from './property-names.js';
