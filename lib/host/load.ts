// Imports no built-in: in an ES module bundle that would fail first, and hide the advice below.
import { withCode } from '../support/errors.js';
import type { NativeArgument } from './core.js';

/** `progress` is a Progress of native/node/job_queue.h. */
export type Callback = (error: Error | undefined, result: unknown, progress: number) => void;

/** See native/node/addon.cpp. */
export interface Addon {
  kernels: string[];
  jobs: Record<
    string,
    {
      run(threads: number, ...args: NativeArgument[]): unknown;
      start(threads: number, callback: Callback, ...args: NativeArgument[]): number;
    }
  >;
  configure(kernel: number, threads: number): void;
  cancel(ticket: number): void;
}

function loadFailure(cause: unknown): Error {
  const message = [
    `islets could not load its native addon on ${process.platform}-${process.arch}, Node ${process.version}.`,
    '- If there is no prebuilt binary for this platform, compile one, which needs a C++20 compiler:',
    '  "npm rebuild islets --ignore-scripts=false" or, with pnpm or yarn, "npm run install --prefix node_modules/islets".',
    '- If you use a bundler, mark islets as external (esbuild: --external:islets).',
    '- In a checkout of islets, run "npm run build".',
    '- Where native code cannot run, import "islets/web", the same engine in WebAssembly, or "islets/pure".',
    `Cause: ${cause instanceof Error ? cause.message.trim() : cause}`,
  ].join('\n');
  return withCode(new Error(message, { cause }), 'ERR_ISLETS_LOAD_FAILED');
}

function load(): Addon {
  try {
    const found: Partial<Addon> = require('node-gyp-build')(`${__dirname}/../..`);
    // From inside a bundle, the path above can lead to some other package's addon.
    if (!found.jobs?.label) throw new Error('The addon found is not that of islets');
    return found as Addon;
  } catch (cause) {
    throw loadFailure(cause);
  }
}

export const addon = load();
