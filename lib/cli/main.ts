#!/usr/bin/env node
import { run } from './run.js';
import { processStreams } from './terminal/streams.js';
import { Terminal } from './terminal/terminal.js';

const terminal = new Terminal(processStreams());

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.once(signal, () => {
    const { discardDrafts }: typeof import('../io/atomic-write.js') = require('../io/atomic-write.js');
    terminal.progress.stop();
    discardDrafts();
    // Dying of the signal, and not with an exit code, is what stops a shell's loop.
    process.kill(process.pid, signal);
  });
}

run(process.argv.slice(2), terminal).then((status) => {
  process.exitCode = status;
});
