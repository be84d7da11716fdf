import { valueAt } from '../label/component.js';
import type { Labeling } from '../label/labeling.js';
import { checkInteger } from '../support/checks.js';
import { checkHeapRoom } from '../support/heap.js';
import {
  featureMaker,
  type GeoJsonFeature,
  type GeoJsonFeatureCollection,
  type GeoJsonOptions,
} from './geojson.js';
import { type Polygon, type Ring, type RotatedRectangle, rotatedRectangle, type Vertex } from './geometry.js';
import { svgDocument, svgPath } from './svg.js';

/** Nested lists, flattened. Entry i of a `…Starts` array is where list i begins in the level below. */
export interface FlatOutlines {
  points: Uint32Array;
  ringStarts: Uint32Array;
  polygonStarts: Uint32Array;
  outlineStarts: Uint32Array;
  hullPoints: Uint32Array;
  hullStarts: Uint32Array;
  rectangles: Float64Array;
}

const RECTANGLE_FIELDS = 5;

// Roughly what each form takes of the heap. A vertex bears its share of the arrays around it.
const BYTES = {
  outline: { vertex: 100, component: 1200 },
  feature: { vertex: 128, component: 256 },
  path: { vertex: 24, component: 256 },
};

function checkRoomFor(form: keyof typeof BYTES, components: number, vertices: number): void {
  const bytes = components * BYTES[form].component + vertices * BYTES[form].vertex;
  checkHeapRoom(bytes, vertices, 'vertices', 'Use removeSmall, fillHoles or simplify first');
}

function verticesBefore(flat: FlatOutlines, label: number): number {
  return flat.ringStarts[flat.polygonStarts[flat.outlineStarts[label - 1]]];
}

function unflatten<Item>(starts: Uint32Array, list: number, itemAt: (index: number) => Item): Item[] {
  const first = starts[list];
  const items = new Array<Item>(starts[list + 1] - first);
  for (let place = 0; place < items.length; place++) items[place] = itemAt(first + place);
  return items;
}

function ringIn(points: Uint32Array, starts: Uint32Array, ring: number): Ring {
  return unflatten(starts, ring, (point): Vertex => [points[2 * point], points[2 * point + 1]]);
}

/** The shape of one component. */
export class Outline {
  readonly label: number;
  /** The component's `value`, if it has one. */
  declare readonly value?: number | number[];
  /** One for each piece whose pixels are joined by their sides. */
  readonly polygons: Polygon[];
  /** The convex hull of all its pixels, clockwise on the screen. Never simplified. */
  readonly hull: Ring;
  /** The rectangle of least area around `hull`. */
  readonly rectangle: RotatedRectangle;

  /** @internal */
  constructor(flat: FlatOutlines, label: number, value: number | number[] | undefined) {
    checkRoomFor('outline', 1, verticesBefore(flat, label + 1) - verticesBefore(flat, label));
    this.label = label;
    if (value !== undefined) this.value = value;
    this.polygons = unflatten(flat.outlineStarts, label - 1, (polygon) =>
      unflatten(flat.polygonStarts, polygon, (ring) => ringIn(flat.points, flat.ringStarts, ring)),
    );
    this.hull = ringIn(flat.hullPoints, flat.hullStarts, label - 1);
    this.rectangle = rotatedRectangle(
      flat.rectangles.subarray((label - 1) * RECTANGLE_FIELDS, label * RECTANGLE_FIELDS),
    );
  }

  /** Path data, for the `d` attribute or for `Path2D`. Either fill rule leaves the holes open. */
  toSvgPath(): string {
    return svgPath(this.polygons);
  }

  /** A feature with a valid Polygon or, if there are several pieces, MultiPolygon. */
  toGeoJSON(options?: GeoJsonOptions): GeoJsonFeature {
    const vertices = this.polygons.flat().reduce((sum, ring) => sum + ring.length, 0);
    checkRoomFor('feature', 1, vertices);
    return featureMaker(options)(this);
  }
}

/** The outlines of all components, kept in flat arrays. Each `Outline` is made on demand. */
export class Outlines implements Iterable<Outline> {
  readonly width: number;
  readonly height: number;
  /** The number of components. Their labels are 1 to `count`. */
  readonly count: number;
  readonly #flat: FlatOutlines;
  readonly #values: ArrayLike<number> | undefined;

  /** @internal */
  constructor(flat: FlatOutlines, table: Pick<Labeling, 'width' | 'height' | 'count' | 'values'>) {
    this.width = table.width;
    this.height = table.height;
    this.count = table.count;
    this.#flat = flat;
    this.#values = table.values;
  }

  /** The outline of the component with this label, from 1 to `count`. */
  get(label: number): Outline {
    checkInteger('label', label, 1, this.count);
    const channels = (this.#values?.length ?? 0) / (this.count + 1);
    return new Outline(this.#flat, label, this.#values && valueAt(this.#values, label * channels, channels));
  }

  *[Symbol.iterator](): IterableIterator<Outline> {
    for (let label = 1; label <= this.count; label++) yield this.get(label);
  }

  /** The outlines, in order of label. */
  toJSON(): Outline[] {
    this.#checkRoomForAll('outline');
    return [...this];
  }

  /** An SVG document the size of the image, with a `<path data-label="…">` for each component. */
  toSvg(): string {
    this.#checkRoomForAll('path');
    return svgDocument(
      this,
      Array.from(this, (outline) => outline.toSvgPath()),
    );
  }

  /** A collection with a feature for each component. */
  toGeoJSON(options?: GeoJsonOptions): GeoJsonFeatureCollection {
    const toFeature = featureMaker(options);
    this.#checkRoomForAll('feature');
    return { type: 'FeatureCollection', features: Array.from(this, toFeature) };
  }

  #checkRoomForAll(form: keyof typeof BYTES): void {
    checkRoomFor(form, this.count, this.#flat.points.length / 2);
  }
}
