import type { NativeCall, NativeHandle } from '../host/core.js';
import { checkHeapRoom } from '../host/heap.js';
import { callNative } from '../host/job.js';
import type { Rule } from '../image/criteria.js';
import { toProgram } from '../image/criteria-program.js';
import { checkRuleFor } from '../image/foreground.js';
import { MAX_CHANNELS, MAX_PIXELS, pixelCount, type Shape } from '../image/image.js';
import {
  ARRAY_CLASSES,
  checkPixelArray,
  type PixelArray,
  SAMPLE_TYPES,
  type SampleType,
  sampleTypeOf,
} from '../image/pixel-array.js';
import { checkInteger, checkOneOf, checkOptions, checkThreads } from '../support/checks.js';
import { rangeError, unsupported, wrongType } from '../support/errors.js';
import type { Bounds, Point } from './bounds.js';
import { BYTES_PER_COMPONENT, type ComponentSummary, valueAt } from './component.js';
import { checkGap, gapAsBox } from './gap.js';
import { toNativeJoin, toNeighbourhood } from './native-arguments.js';
import { checkLinking, type Linking, type MeasureOptions } from './options.js';
import * as jobs from './scanner.jobs.js';

export interface ScannerOptions extends Pick<MeasureOptions, 'connectivity' | 'join' | 'gap' | 'wrap'> {
  /** The number of pixels in a row. */
  width: number;
  /** The height of a slice. Giving it makes the stream a volume; leave it out for a 2D image of any height. */
  height?: number;
  /** The samples in a pixel, from 1 to 4. Default: 1. */
  channels?: number;
  /** The type of the samples, for those that arrive as bytes. Default: that of the first chunk's array. */
  type?: SampleType;
  /** Which pixels count, as for `label`, but never a predicate. */
  criteria?: Rule;
  /** Pixels with this value in every colour are background, as an image's `nodata` is. Default: none. */
  nodata?: number;
  /** A limit, as everywhere. A scanner works on the caller's thread alone. */
  threads?: number;
}

const OPTIONS = [
  'width',
  'height',
  'channels',
  'type',
  'criteria',
  'nodata',
  'connectivity',
  'join',
  'gap',
  'wrap',
  'threads',
] as const;
// The fields of the records in native/jobs/scanner.cjs: the area, then these for each axis, then the value.
const FIELDS_PER_AXIS = 3;

function checkLayer(width: unknown, height: unknown, { connectivity, wrap }: Linking): Shape {
  const layer: Shape = { width: checkInteger('width', width, 1), height: 1 };
  if (height !== undefined) Object.assign(layer, { height: checkInteger('height', height, 1), depth: 1 });
  const axis = height === undefined ? 1 : 2;
  if (axis === 1 ? wrap.y : wrap.z) {
    throw unsupported(
      `A stream cannot wrap along ${'xyz'[axis]}: its first components are gone before its end arrives`,
    );
  }
  const offsets = typeof connectivity === 'number' ? [[1, 1, 1]] : connectivity.offsets;
  const layersHeld = 1 + offsets.reduce((most, offset) => Math.max(most, Math.abs(offset[axis])), 1);
  if (pixelCount(layer) * layersHeld > MAX_PIXELS) {
    const message = `Expected at most ${Math.floor(MAX_PIXELS / layersHeld)} pixels in a row or slice, but received ${pixelCount(layer)}`;
    throw rangeError('ERR_ISLETS_TOO_LARGE', message);
  }
  return layer;
}

/**
 * Labels an image that arrives row by row, or a volume that arrives slice by slice, in memory that does not grow
 * with its length. Components come in order of their last row or slice, then of their first pixel, and their
 * labels count them in that order.
 * @example
 * const scanner = new ComponentScanner({ width: 3 });
 * scanner.push(Uint8Array.of(1, 0, 1)); // []: both may still grow
 * scanner.end().length; // 2
 */
export class ComponentScanner {
  readonly #layer: Shape;
  readonly #channels: number;
  readonly #valueChannels: number;
  readonly #settings: Omit<Parameters<typeof jobs.openScanner>[0], 'type' | 'program'>;
  readonly #rule: Rule | undefined;
  readonly #nodata: number | undefined;
  #native: { handle: NativeHandle<'Scanner'>; type: SampleType; layerBytes: number } | undefined;
  #bytesOfNextLayer = 0;
  #layers = 0;
  #reported = 0;

  /**
   * Starts an empty image.
   * @throws `ERR_ISLETS_UNSUPPORTED` for a predicate, or a `wrap` along the direction of the stream.
   * @throws `ERR_ISLETS_TOO_LARGE` if the rows or slices that it must hold exceed 2³¹ − 1 pixels.
   */
  constructor(options: ScannerOptions) {
    const {
      width,
      height,
      channels = 1,
      type,
      criteria,
      nodata,
      gap,
      threads,
      ...rest
    } = checkOptions(options, OPTIONS);
    checkThreads(threads);
    if (typeof criteria === 'function') {
      throw unsupported('A stream has no whole image to show a predicate. Use a rule, such as above(128)');
    }
    if (nodata !== undefined && typeof nodata !== 'number') throw wrongType('nodata', 'a number', nodata);
    const endless = { width: Infinity, height: Infinity, depth: height === undefined ? undefined : Infinity };
    const linking = checkLinking(rest, endless);
    const bridged = checkGap(gap, endless, linking.connectivity);
    if (bridged) linking.connectivity = gapAsBox(bridged, endless);
    this.#layer = checkLayer(width, height, linking);
    this.#channels = checkInteger('channels', channels, 1, MAX_CHANNELS);
    this.#valueChannels = linking.join === 'equal' ? this.#channels : 0;
    this.#rule = checkRuleFor(criteria, this.#channels);
    this.#nodata = Number.isNaN(nodata) ? undefined : nodata;
    this.#settings = {
      layer: this.#layer,
      channels: this.#channels,
      neighbourhood: toNeighbourhood(linking.connectivity, linking.wrap),
      join: toNativeJoin(linking.join),
    };
    if (type !== undefined) this.#open(checkOneOf('type', type, SAMPLE_TYPES));
  }

  /**
   * Takes the next samples, as bytes or in an array of their own type, cut anywhere.
   * Returns the components that nothing still to come can join.
   * @throws `ERR_ISLETS_INVALID_TYPE` if `chunk` is neither bytes nor of the scanner's sample type.
   * @throws `ERR_ISLETS_TOO_LARGE` if the result would take too much of the heap. The scanner is then reset.
   */
  push(chunk: PixelArray): ComponentSummary[] {
    const chunkType = sampleTypeOf(checkPixelArray('chunk', chunk));
    if (chunk.length === 0) return [];
    const { handle, type, layerBytes } = this.#native ?? this.#open(chunkType);
    if (chunkType !== type && chunkType !== 'uint8')
      throw wrongType('chunk', `bytes or ${type} samples`, chunk);
    const records = this.#scan(jobs.pushToScanner({ scanner: handle, chunk }));
    const bytes = this.#bytesOfNextLayer + chunk.byteLength;
    this.#layers += Math.floor(bytes / layerBytes);
    this.#bytesOfNextLayer = bytes % layerBytes;
    return this.#toComponents(records, Infinity);
  }

  /**
   * Returns the remaining components, and leaves the scanner ready for another image.
   * @throws `ERR_ISLETS_INCOMPLETE_INPUT` in mid-row or mid-slice. Nothing changes, so the rest can still be pushed.
   */
  end(): ComponentSummary[] {
    if (!this.#native) return [];
    if (this.#bytesOfNextLayer > 0) {
      const layer = this.#layer.depth === undefined ? 'row' : 'slice';
      const got = `${this.#bytesOfNextLayer} of the ${this.#native.layerBytes} bytes of ${layer} ${this.#layers}`;
      throw rangeError(
        'ERR_ISLETS_INCOMPLETE_INPUT',
        `Expected whole ${layer}s, but the input ended after ${got}`,
      );
    }
    const components = this.#toComponents(
      this.#scan(jobs.endScanner({ scanner: this.#native.handle })),
      this.#layers,
    );
    this.reset();
    return components;
  }

  /** Forgets the image so far, and keeps the buffers and the sample type for the next. */
  reset(): void {
    if (this.#native) callNative(jobs.resetScanner({ scanner: this.#native.handle }));
    this.#bytesOfNextLayer = 0;
    this.#layers = 0;
    this.#reported = 0;
  }

  #open(type: SampleType): { handle: NativeHandle<'Scanner'>; type: SampleType; layerBytes: number } {
    const nodata = type === 'float32' && this.#nodata ? Math.fround(this.#nodata) : this.#nodata;
    const program = toProgram(this.#rule, this.#channels, nodata);
    const handle = callNative(jobs.openScanner({ ...this.#settings, type, program })).scanner;
    this.#native = {
      handle,
      type,
      layerBytes: pixelCount(this.#layer) * this.#channels * ARRAY_CLASSES[type].BYTES_PER_ELEMENT,
    };
    return this.#native;
  }

  #scan(call: NativeCall<{ records: Float64Array }>): Float64Array {
    try {
      const { records } = callNative(call);
      const axes = this.#layer.depth === undefined ? 2 : 3;
      const count = records.length / (1 + axes * FIELDS_PER_AXIS + this.#valueChannels);
      checkHeapRoom(count * BYTES_PER_COMPONENT, count, 'components', 'Start again, with smaller chunks');
      return records;
    } catch (error) {
      // Memory ran out part-way, and what is left no longer adds up.
      this.reset();
      throw error;
    }
  }

  #toComponents(records: Float64Array, length: number): ComponentSummary[] {
    const { width, height, depth } = this.#layer;
    const sides = depth === undefined ? [width, length] : [width, height, length];
    const components: ComponentSummary[] = [];
    for (let at = 0; at < records.length; at += this.#valueChannels) {
      const area = records[at++];
      const [x, y, z] = [at, at + FIELDS_PER_AXIS, at + 2 * FIELDS_PER_AXIS];
      const left = records[x];
      const top = records[y];
      const bounds: Bounds = {
        left,
        top,
        width: records[x + 1] - left + 1,
        height: records[y + 1] - top + 1,
      };
      const centroid: Point = { x: records[x + 2], y: records[y + 2] };
      if (depth !== undefined) {
        bounds.front = records[z];
        bounds.depth = records[z + 1] - records[z] + 1;
        centroid.z = records[z + 2];
      }
      let touchesBorder = false;
      for (let axis = 0; axis < sides.length; axis++) {
        const isOnlySlice = axis === 2 && length === 1;
        touchesBorder ||= !isOnlySlice && (records[at] === 0 || records[at + 1] === sides[axis] - 1);
        at += FIELDS_PER_AXIS;
      }
      const component: ComponentSummary = { label: ++this.#reported, area, bounds, centroid, touchesBorder };
      if (this.#valueChannels > 0) component.value = valueAt(records, at, this.#valueChannels);
      components.push(component);
    }
    return components;
  }
}
