// The boundary between the wrappers and whichever host runs the C++ core.

/** State that lives in the core between calls. */
export type NativeHandle<Kind extends string = string> = { readonly nativeHandle: Kind };

export type NativeArgument = number | boolean | undefined | ArrayBufferView | NativeHandle;

/** A job with its arguments. Only the functions generated from native/jobs/*.cjs make one. */
export interface NativeCall<Result> {
  readonly name: string;
  readonly args: NativeArgument[];
  /** Never set: it carries the type. */
  readonly result?: Result;
}

export interface Runtime {
  /** The vector kernel in use: `'avx512'`, `'avx2'`, `'neon'` or `'portable'`. `ISLETS_KERNEL` chooses another. */
  kernel: string;
  /** The kernels that this CPU can run, best first. */
  kernels: string[];
  /** The most threads that work at once: the CPUs that the process may use, or `ISLETS_THREADS`. */
  threads: number;
}

/** `threads` is a limit, or 0 for as many as pay off. */
export interface Host {
  run<Result>(call: NativeCall<Result>, threads: number): Result;
  /** Copies the call's input before it returns. */
  start<Result>(call: NativeCall<Result>, threads: number, signal: AbortSignal | undefined): Promise<Result>;
  /** Resolves once the event loop has served what waits. */
  nextTurn(): Promise<void>;
  runtime(): Runtime;
  /** The bytes that JavaScript's heap can still take. */
  freeHeap(): number;
}
