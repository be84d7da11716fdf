import type { Runtime } from './core.js';
import { host } from './node-host.js';

/** How the native code runs in this process. The environment is read once, when islets is loaded. */
export function runtime(): Runtime {
  return host.runtime();
}
