// The process that footprint.ts measures. It is plain JavaScript so that no TypeScript loader adds to the peak.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { deserialize } = require('node:v8');

const islets = require(join(__dirname, '..', '..', 'dist'));

// On Linux, maxRSS starts from the parent's size at the fork, whereas VmHWM starts afresh.
function peakBytes() {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

const [name, file] = process.argv.slice(2);
const bytes = readFileSync(file);
const args = deserialize(bytes);

const before = process.memoryUsage.rss();
const start = performance.now();
islets[name](...args);
const milliseconds = performance.now() - start;
console.log(JSON.stringify({ milliseconds, megabytes: (peakBytes() - before) / 1e6 }));
