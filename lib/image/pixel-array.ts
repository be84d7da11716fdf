import { rangeError, withCode, wrongType } from '../support/errors.js';

/** The typed arrays that can hold samples. A `Buffer` is one. */
export type PixelArray =
  | Uint8Array
  | Uint8ClampedArray
  | Int8Array
  | Uint16Array
  | Int16Array
  | Uint32Array
  | Int32Array
  | Float32Array
  | Float64Array;

export interface PixelArrayClass<Samples extends PixelArray = PixelArray> {
  new (length: number): Samples;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Samples;
  readonly BYTES_PER_ELEMENT: number;
}

/** The element type of a `PixelArray`. A `Uint8ClampedArray` counts as `'uint8'`. */
export type SampleType = 'uint8' | 'int8' | 'uint16' | 'int16' | 'uint32' | 'int32' | 'float32' | 'float64';

export const ARRAY_CLASSES: Readonly<Record<SampleType, PixelArrayClass>> = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

export const SAMPLE_TYPES = Object.keys(ARRAY_CLASSES) as readonly SampleType[];

const TYPES_BY_CLASS_NAME = new Map<string | undefined, SampleType>([
  ...SAMPLE_TYPES.map((type) => [(ARRAY_CLASSES[type] as unknown as { name: string }).name, type] as const),
  ['Uint8ClampedArray', 'uint8'],
]);

const classNameGetter = Object.getOwnPropertyDescriptor(
  Object.getPrototypeOf(Int8Array.prototype),
  Symbol.toStringTag,
)?.get as (this: unknown) => string | undefined;

/** The built-in class of a typed array. Unlike `instanceof`, this sees arrays from other realms, such as Jest's. */
export function typedArrayName(value: unknown): string | undefined {
  return classNameGetter.call(value);
}

export function isPixelArray(value: unknown): value is PixelArray {
  return TYPES_BY_CLASS_NAME.has(typedArrayName(value));
}

export function sampleTypeOf(samples: PixelArray): SampleType {
  return TYPES_BY_CLASS_NAME.get(typedArrayName(samples)) as SampleType;
}

export function checkPixelArray(name: string, value: unknown): PixelArray {
  if (!isPixelArray(value)) {
    throw wrongType(name, 'a typed array of 8, 16 or 32-bit integers or 32 or 64-bit floats', value);
  }
  checkAttached(name, value);
  return value;
}

export function checkAttached(name: string, samples: PixelArray): void {
  if (samples.length > 0) return;
  try {
    samples.at(0);
  } catch {
    const message = `Expected ${name} to have its memory, but its buffer has been transferred, detached or shrunk`;
    throw withCode(new TypeError(message), 'ERR_ISLETS_DETACHED');
  }
}

/** A zeroed array, or a coded error if there is no memory for it. */
export function allocate<Samples extends PixelArray>(
  Class: new (length: number) => Samples,
  length: number,
): Samples {
  try {
    return new Class(length);
  } catch {
    throw rangeError(
      'ERR_ISLETS_OUT_OF_MEMORY',
      `There is not enough memory for an array of ${length} elements`,
    );
  }
}
