// The example service in a process of its own, which reports its health whenever its parent asks.
const { monitorEventLoopDelay } = require('node:perf_hooks');
const { createService } = require('../../examples/server/service.cjs');

const delays = monitorEventLoopDelay({ resolution: 1 });
let failures = 0;
const server = createService({
  maxBytes: Number(process.argv[2]),
  log: (status) => (failures += Number(status >= 500)),
});

process.on('message', () => {
  const [p99, longest] = [delays.percentile(99) / 1e6, delays.max / 1e6];
  process.send?.({ rss: process.memoryUsage.rss() / 2 ** 20, p99, longest, failures });
  // The first report ends the warm-up.
  delays.enable();
});
process.on('disconnect', () => process.exit());
server.listen(0, '127.0.0.1', () => process.send?.(server.address()));
