import { checkHeapRoom } from '../host/heap.js';
import type { Place } from '../image/place.js';
import { valueAt } from '../label/component.js';
import type { Labeling } from '../label/labeling.js';
import { checkInteger } from '../support/checks.js';
import {
  CHARACTERS_PER_PIECE,
  type FlatOutlines,
  ringIn,
  unflatten,
  verticesBefore,
} from './flat-outlines.js';
import {
  checkPlacement,
  collectionHead,
  featureOf,
  type GeoJsonFeature,
  type GeoJsonFeatureCollection,
  type GeoJsonOptions,
  geometryText,
  type Placement,
} from './geojson.js';
import { type Polygon, type Ring, type RotatedRectangle, rotatedRectangle } from './geometry.js';
import { svgPath, svgText } from './svg.js';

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
  readonly #place: Place;

  /** @internal */
  constructor(flat: FlatOutlines, label: number, value: number | number[] | undefined, place: Place) {
    checkRoomFor('outline', 1, verticesBefore(flat, label + 1) - verticesBefore(flat, label));
    this.#place = place;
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

  /**
   * A feature with a valid Polygon or, if there are several pieces, MultiPolygon.
   * @throws `ERR_ISLETS_INVALID_VALUE` if `transform` is not invertible.
   * @throws `ERR_ISLETS_UNSUPPORTED` for `mapCoordinates` if the labeling has no `transform`.
   * @throws `ERR_ISLETS_TOO_LARGE` if the result would take too much of the heap.
   */
  toGeoJSON(options?: GeoJsonOptions): GeoJsonFeature {
    const vertices = this.polygons.flat().reduce((sum, ring) => sum + ring.length, 0);
    checkRoomFor('feature', 1, vertices);
    return featureOf(this, checkPlacement(options, this.#place));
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
  readonly #place: Place;

  /** @internal */
  constructor(flat: FlatOutlines, table: Pick<Labeling, 'width' | 'height' | 'count' | 'values'> & Place) {
    this.width = table.width;
    this.height = table.height;
    this.count = table.count;
    this.#flat = flat;
    this.#values = table.values;
    this.#place = { transform: table.transform, crs: table.crs };
  }

  /**
   * The outline of the component with this label, from 1 to `count`.
   * @throws `ERR_ISLETS_INVALID_VALUE` if there is no such label.
   */
  get(label: number): Outline {
    checkInteger('label', label, 1, this.count);
    return new Outline(this.#flat, label, this.#valueOf(label), this.#place);
  }

  *[Symbol.iterator](): IterableIterator<Outline> {
    for (let label = 1; label <= this.count; label++) yield this.get(label);
  }

  /**
   * The outlines, in order of label.
   * @throws `ERR_ISLETS_TOO_LARGE` if the result would take too much of the heap.
   */
  toJSON(): Outline[] {
    this.#checkRoomForAll('outline');
    return [...this];
  }

  /**
   * An SVG document the size of the image, with a `<path data-label="…">` for each component.
   * @throws `ERR_ISLETS_TOO_LARGE` if the result would take too much of the heap.
   */
  toSvg(): string {
    this.#checkRoomForAll('path');
    return [...this.svgText()].join('');
  }

  /** The text of `toSvg`, in pieces, for a drawing of any size. */
  svgText(): Generator<string> {
    return svgText(this.#flat, this);
  }

  /**
   * A collection with a feature for each component.
   * @throws `ERR_ISLETS_INVALID_VALUE` if `transform` is not invertible.
   * @throws `ERR_ISLETS_UNSUPPORTED` for `mapCoordinates` if the labeling has no `transform`.
   * @throws `ERR_ISLETS_TOO_LARGE` if the result would take too much of the heap.
   */
  toGeoJSON(options?: GeoJsonOptions): GeoJsonFeatureCollection {
    const placement = checkPlacement(options, this.#place);
    this.#checkRoomForAll('feature');
    return {
      ...collectionHead(placement),
      features: Array.from(this, (outline) => featureOf(outline, placement)),
    };
  }

  /**
   * The JSON of `toGeoJSON`, in pieces, for a collection of any size.
   * @example
   * await writeFile('parcels.geojson', shapes.geoJsonText({ mapCoordinates: true }));
   */
  geoJsonText(options?: GeoJsonOptions): Generator<string> {
    return this.#collectionText(checkPlacement(options, this.#place));
  }

  /**
   * The JSON of one feature's `geometry`, in pieces.
   * @internal
   */
  geometryText(label: number, options?: GeoJsonOptions): Generator<string> {
    return geometryText(this.#flat, label, checkPlacement(options, this.#place));
  }

  *#collectionText(placement: Placement): Generator<string> {
    let text = `${JSON.stringify(collectionHead(placement)).slice(0, -1)},"features":[`;
    for (let label = 1; label <= this.count; label++) {
      const properties = JSON.stringify({ label, value: this.#valueOf(label) });
      text += `${label > 1 ? ',' : ''}\n{"type":"Feature","properties":${properties},"geometry":`;
      for (const piece of geometryText(this.#flat, label, placement)) {
        text += piece;
        if (text.length < CHARACTERS_PER_PIECE) continue;
        yield text;
        text = '';
      }
      text += '}';
    }
    yield `${text}\n]}\n`;
  }

  #valueOf(label: number): number | number[] | undefined {
    const channels = (this.#values?.length ?? 0) / (this.count + 1);
    return this.#values && valueAt(this.#values, label * channels, channels);
  }

  #checkRoomForAll(form: keyof typeof BYTES): void {
    checkRoomFor(form, this.count, this.#flat.points.length / 2);
  }
}
