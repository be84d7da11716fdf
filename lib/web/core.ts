import type { NativeArgument, NativeCall } from '../host/core.js';
import {
  ARRAY_CLASSES,
  allocate,
  isPixelArray,
  type PixelArray,
  SAMPLE_TYPES,
  sampleTypeOf,
} from '../image/pixel-array.js';
import { type ErrorCode, rangeError, withCode } from '../support/errors.js';
import { Kind, readSlot, SLOT_BYTES, type Slot, writeSlot } from './slots.js';

/** See native/web/exports.cpp. Addresses arrive as signed numbers. */
export interface CoreExports {
  memory: { buffer: ArrayBuffer };
  _initialize(): void;
  jobName(index: number): number;
  kernelName(index: number): number;
  useKernel(index: number): void;
  argumentSlots(): number;
  allocate(type: number, length: number): number;
  run(job: number, argumentCount: number): number;
  endCall(): void;
  dropHandle(id: number): void;
}

// In the order of Failure::Class.
const ERROR_CLASSES = [Error, TypeError, RangeError];

/** Runs jobs in the WebAssembly module. Arrays are copied in and out, so no view of its memory ever escapes. */
export class Core {
  readonly kernels: string[];
  readonly #exports: CoreExports;
  readonly #jobs: string[];
  readonly #texts = new Map<number, string>();
  readonly #handleIds = new WeakMap<object, number>();
  readonly #droppedHandles: FinalizationRegistry<number> | undefined;
  #kernel = 0;

  constructor(exports: CoreExports) {
    this.#exports = exports;
    exports._initialize();
    this.#jobs = this.#listNames(exports.jobName);
    this.kernels = this.#listNames(exports.kernelName);
    // Older edge runtimes lack it, and end their isolates soon.
    if (typeof FinalizationRegistry === 'function')
      this.#droppedHandles = new FinalizationRegistry(exports.dropHandle);
  }

  get kernel(): string {
    return this.kernels[this.#kernel];
  }

  get memoryBytes(): number {
    return this.#exports.memory.buffer.byteLength;
  }

  useKernel(index: number): void {
    this.#exports.useKernel(index);
    this.#kernel = index;
  }

  run<Result>({ name, args }: NativeCall<Result>): Result {
    const { argumentSlots, run, endCall } = this.#exports;
    const first = argumentSlots() >>> 0;
    try {
      const copies = new Map<PixelArray, number>();
      const slots = args.map((value) => this.#toSlot(value, copies));
      const before = this.#view();
      for (const [index, slot] of slots.entries()) writeSlot(before, first + index * SLOT_BYTES, slot);

      const result = this.#readResult(run(this.#jobs.indexOf(name), args.length) >>> 0);
      const after = this.#view();
      for (const [index, value] of args.entries()) {
        const slot = readSlot(after, first + index * SLOT_BYTES);
        if (slot.kind === Kind.writtenArray) (value as PixelArray).set(this.#arrayAt(slot));
      }
      return result as Result;
    } finally {
      endCall();
    }
  }

  #toSlot(value: NativeArgument, copies: Map<PixelArray, number>): Omit<Slot, 'name'> {
    const plain = (kind: number, number = 0) => ({ kind, number, type: 0, data: 0 });
    if (value === undefined) return plain(Kind.undefined);
    if (typeof value === 'number') return plain(Kind.number, value);
    if (typeof value === 'boolean') return plain(Kind.flag, Number(value));
    if (!isPixelArray(value)) {
      const id = this.#handleIds.get(value);
      return id === undefined ? plain(Kind.other) : plain(Kind.handle, id);
    }
    const type = SAMPLE_TYPES.indexOf(sampleTypeOf(value));
    const data = copies.get(value) ?? this.#exports.allocate(type, value.length) >>> 0;
    if (data === 0)
      throw rangeError('ERR_ISLETS_OUT_OF_MEMORY', 'There is not enough memory for this operation');
    const slot = { kind: Kind.array, number: value.length, type, data };
    if (!copies.has(value) && value.length > 0) this.#arrayAt(slot).set(value);
    copies.set(value, data);
    return slot;
  }

  #readResult(first: number): object {
    const memory = this.#view();
    const result: Record<string, unknown> = {};
    for (let at = first; ; at += SLOT_BYTES) {
      const slot = readSlot(memory, at);
      if (slot.name === 0) return result;
      const name = this.#literalAt(slot.name);
      if (slot.kind === Kind.failure)
        throw withCode(new ERROR_CLASSES[slot.type](this.#textAt(slot.data)), name as ErrorCode);
      result[name] = this.#toValue(slot);
    }
  }

  #toValue(slot: Slot): number | object {
    if (slot.kind === Kind.number) return slot.number;
    if (slot.kind === Kind.array) {
      const copy = allocate<PixelArray>(ARRAY_CLASSES[SAMPLE_TYPES[slot.type]], slot.number);
      copy.set(this.#arrayAt(slot));
      return copy;
    }
    const handle = {};
    this.#handleIds.set(handle, slot.number);
    this.#droppedHandles?.register(handle, slot.number);
    return handle;
  }

  // Growing the memory detaches its buffer, so no view is kept.
  #view(): DataView {
    return new DataView(this.#exports.memory.buffer);
  }

  #arrayAt({ type, data, number }: Omit<Slot, 'name'>): PixelArray {
    return new ARRAY_CLASSES[SAMPLE_TYPES[type]](this.#exports.memory.buffer, data, number);
  }

  #textAt(address: number): string {
    const bytes = new Uint8Array(this.#exports.memory.buffer, address);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  #literalAt(address: number): string {
    const text = this.#texts.get(address) ?? this.#textAt(address);
    this.#texts.set(address, text);
    return text;
  }

  #listNames(nameOf: (index: number) => number): string[] {
    const names: string[] = [];
    while (nameOf(names.length) !== 0) names.push(this.#textAt(nameOf(names.length)));
    return names;
  }
}
