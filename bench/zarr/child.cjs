// One run in a process of its own, which then reads its whole table. Its arguments are the input, and options as JSON.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

const { labelZarr } = require(join(__dirname, '..', '..', 'dist', 'zarr'));

async function main() {
  const start = performance.now();
  const table = await labelZarr(process.argv[2], JSON.parse(process.argv[3]));
  const seconds = (performance.now() - start) / 1000;
  let area = 0;
  for await (const page of table.pages()) for (const own of page.area) area += own;
  // On Linux, maxRSS starts from the parent's size at the fork, whereas VmHWM starts afresh.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  const kilobytes = Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
  console.log(JSON.stringify({ seconds, megabytes: (1024 * kilobytes) / 1e6, count: table.count, area }));
}

main();
