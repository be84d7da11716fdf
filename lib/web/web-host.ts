// Takes the place of lib/host/node-host.ts when scripts/bundle-web.cjs makes islets/web.
import type { Host } from '../host/core.js';
import { abortError } from '../support/async.js';
import { checkOptions } from '../support/checks.js';
import { withCode } from '../support/errors.js';
import { builtInModule } from './built-in-module.js';
import { Core, type CoreExports } from './core.js';

// Only the DOM's types declare it, and this project is compiled without those.
declare const WebAssembly: {
  Module: new (bytes: never) => object;
  compile(bytes: unknown): Promise<object>;
  instantiate(module: object, imports: object): Promise<{ exports: CoreExports }>;
};

export interface InitOptions {
  /** `islets/web/islets.wasm`, as bytes or as a `WebAssembly.Module`. Default: the copy inside the script. */
  module?: object;
}

// A page cannot ask how much heap it has. This is what the smallest of current browsers allow.
const ASSUMED_HEAP = 2 ** 30;

// What the C library asks of a system. No job reads the clock or exits.
const IMPORTS = {
  env: { emscripten_notify_memory_growth() {} },
  wasi_snapshot_preview1: {
    clock_time_get: () => 0,
    proc_exit() {
      throw withCode(new Error('The WebAssembly module stopped'), 'ERR_ISLETS_INTERNAL');
    },
  },
};

let core: Core | undefined;
let loading: Promise<void> | undefined;

async function load(given: unknown): Promise<void> {
  try {
    const source = given ?? (await builtInModule());
    const module = source instanceof WebAssembly.Module ? source : await WebAssembly.compile(source);
    core = new Core((await WebAssembly.instantiate(module, IMPORTS)).exports);
  } catch (cause) {
    loading = undefined;
    const message = [
      'islets/web could not start its WebAssembly module.',
      '- It needs WebAssembly with SIMD and exceptions. Without them, import "islets/pure".',
      "- A Content-Security-Policy must allow 'wasm-unsafe-eval'.",
      `Cause: ${cause instanceof Error ? cause.message : cause}`,
    ].join('\n');
    throw withCode(new Error(message, { cause }), 'ERR_ISLETS_LOAD_FAILED');
  }
}

/**
 * Starts the WebAssembly module. Await it before any other call. Calling it again costs nothing.
 * @throws `ERR_ISLETS_LOAD_FAILED` if this runtime cannot run the module.
 * @example
 * await init();
 * const { count } = label(context.getImageData(0, 0, width, height), { criteria: above(128) });
 */
export async function init(options?: InitOptions): Promise<void> {
  const { module } = checkOptions(options, ['module']);
  loading ??= load(module);
  await loading;
}

export function startedCore(): Core {
  if (core) return core;
  const message =
    'islets/web has not started. Import init from "islets/web", and "await init()" before this call';
  throw withCode(new Error(message), 'ERR_ISLETS_LOAD_FAILED');
}

export const host: Host = {
  run: (call) => startedCore().run(call),
  // The async methods of a Labeling come here. There is no other thread, so they work at once.
  async start(call, _threads, signal) {
    const result = await startedCore().run(call);
    if (signal?.aborted) throw abortError(signal);
    return result;
  },
  nextTurn: () => new Promise((resolve) => setTimeout(resolve)),
  runtime: () => ({ kernel: startedCore().kernel, kernels: [...startedCore().kernels], threads: 1 }),
  freeHeap: () => ASSUMED_HEAP,
};
